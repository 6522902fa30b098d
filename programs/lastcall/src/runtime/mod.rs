//! All of the program's `unsafe`: leaner forms of two things that Solana's libraries do for every instruction.
//!
//! They take about a quarter off a swap. Every test of the compiled program goes through both.

#[cfg(all(target_os = "solana", feature = "lean-entrypoint", not(feature = "cpi")))]
mod entrypoint;
#[cfg(any(test, all(target_os = "solana", feature = "lean-entrypoint", not(feature = "cpi"))))]
mod input;
mod invoke;

pub(crate) use invoke::{Role, invoke, invoke_rarely};
