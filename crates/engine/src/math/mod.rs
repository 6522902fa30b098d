//! Integer arithmetic, the same on every machine. Everything rounds down unless its name says otherwise.
//!
//! Amounts are [`Fixed`]. Rates, which span a hundred binary orders of magnitude, are [`Scaled`]. Both are
//! stored as `u64` limbs, because compilers for Solana disagree on the alignment of `u128`.

mod fixed;
mod growth;
mod log;
mod log_tables;
mod scaled;

pub use fixed::Fixed;
pub use growth::Growth;
pub use log::Log;
pub use scaled::Scaled;

#[inline(always)]
const fn wide_mul(a: u64, b: u64) -> u128 {
    (a as u128).wrapping_mul(b as u128)
}

#[inline(always)]
const fn high_mul(a: u64, b: u64) -> u64 {
    (wide_mul(a, b) >> 64) as u64
}

#[inline(always)]
const fn narrow_mul(a: u32, b: u64) -> u128 {
    let (a, b_low) = (a as u64, b as u32 as u64);
    let high = (a * (b >> 32)).wrapping_add((a * b_low) >> 32) >> 32;
    (high as u128) << 64 | a.wrapping_mul(b) as u128
}
