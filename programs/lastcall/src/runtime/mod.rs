//! All of the program's `unsafe`: leaner forms of two things that Solana's libraries do for every instruction.
//!
//! They take about a quarter off a swap. Every test of the compiled program goes through both.

#[cfg(all(target_os = "solana", feature = "lean-entrypoint", not(feature = "cpi")))]
mod entrypoint;
#[cfg(any(test, all(target_os = "solana", feature = "lean-entrypoint", not(feature = "cpi"))))]
mod input;
mod invoke;

pub(crate) use invoke::{Role, invoke, invoke_rarely};

#[cfg(all(target_os = "solana", feature = "lean-entrypoint", not(feature = "cpi")))]
pub(crate) use entrypoint::free_heap;

/// Another allocator does not say how much is free, so all of it is taken to be.
#[cfg(not(all(target_os = "solana", feature = "lean-entrypoint", not(feature = "cpi"))))]
pub(crate) fn free_heap() -> usize {
    anchor_lang::solana_program::entrypoint::HEAP_LENGTH
}
