//! Arithmetic that LLVM cannot lower for BPF, or lowers badly, written in operations that it can.
//!
//! Each export takes its result and its operands by reference, so that its signature does not depend
//! on an ABI. The references vanish when it is inlined. An export may use operations that other
//! exports replace: the rewriting repeats until none is left.

mod add;
mod bits;
mod divide;
mod float;
mod multiply;

use solana_compiler_builtins as _;

/// The low half, then the high half.
#[inline(always)]
fn split(value: u128) -> (u64, u64) {
    (value as u64, (value >> 64) as u64)
}

#[inline(always)]
fn join(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}
