use core::cmp::Ordering;
use core::ops::{Add, Neg, Sub};

use bytemuck::{Pod, Zeroable};

use super::log_tables::{EXP_SERIES, LOG_SERIES, POWERS, REDUCTIONS};
use super::{Fixed, Scaled, wide_mul};
use crate::encoding::Encode;

/// A base-2 logarithm with 64 bits after the point: `whole + fraction / 2^64`.
///
/// [`Log::of`] and [`Log::exp`] each look up the leading 8 bits in a table and finish with a short series.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Log {
    pub fraction: u64,
    pub whole: i64,
}

impl Log {
    pub const ZERO: Self = Self::from_bits(0);

    pub const fn from_bits(bits: i128) -> Self {
        Self { fraction: bits as u64, whole: (bits >> 64) as i64 }
    }

    pub const fn bits(self) -> i128 {
        (self.whole as i128) << 64 | self.fraction as i128
    }

    /// The logarithm of a value above zero.
    pub fn of(value: Scaled) -> Self {
        let (reciprocal, coarse) = REDUCTIONS[usize::from((value.digits >> 55) as u8)];
        // The product is 1 + rest with 94 bits after the point. The cast drops the 1, and leaves rest · 2^71.
        let rest = (wide_mul(value.digits, reciprocal.into()) >> 23) as u64;
        let series = horner(&LOG_SERIES, rest >> 7, u64::wrapping_sub);
        let fine = short_mul(series, rest) >> 6;
        Self { fraction: coarse.saturating_add(fine), whole: value.shift.wrapping_add(63) }
    }

    /// Two to this power.
    pub fn exp(self) -> Scaled {
        let coarse = POWERS[usize::from((self.fraction >> 56) as u8)];
        let rest = self.fraction << 8;
        let series = horner(&EXP_SERIES, rest >> 8, u64::wrapping_add);
        let fine = short_mul(coarse, short_mul(series, rest)) >> 8;
        Scaled { digits: coarse.saturating_add(fine), shift: self.whole.wrapping_sub(63) }
    }

    /// The logarithm of the value raised to `power`, an exponent of the curve or its like. Rounds toward zero.
    pub fn times(self, power: Scaled) -> Self {
        let size = Fixed::from_bits(self.bits().unsigned_abs()).part(power.digits).bits();
        let shift = power.shift.wrapping_add(64);
        let size = if shift >= 0 { size << shift } else { size >> -shift } as i128;
        Self::from_bits(if self.whole < 0 { size.wrapping_neg() } else { size })
    }

    /// Exact, for the sum of a logarithm over seconds.
    pub fn repeated(self, count: u32) -> Self {
        Self::from_bits(self.bits().wrapping_mul(count.into()))
    }

    /// The inverse of [`Log::repeated`]. Rounds toward zero.
    pub fn divided_by(self, count: u64) -> Self {
        let size = (self.bits().unsigned_abs() / u128::from(count)) as i128;
        Self::from_bits(if self.whole < 0 { -size } else { size })
    }

    /// A logarithm that is not negative, as a plain number.
    pub(crate) fn scaled(self) -> Scaled {
        Scaled::from_limbs(self.whole as u64, self.fraction, -64)
    }

    pub(crate) fn from_scaled(value: Scaled) -> Self {
        Self::from_bits(value.fixed().bits() as i128)
    }
}

/// Evaluates a series, given highest term first, at `x / 2^64`, which is about 2^-8 at most.
///
/// Each later step shrinks an error by that much, so the steps before the last three need only 32 bits.
#[inline(always)]
fn horner<const TERMS: usize>(series: &[u64; TERMS], x: u64, combine: fn(u64, u64) -> u64) -> u64 {
    let (rough, fine) = series[1..].split_at(TERMS - 4);
    let sum =
        rough.iter().fold(series[0], |sum, &term| combine(term, (sum >> 32).wrapping_mul(x >> 25) >> 7));
    fine.iter().fold(sum, |sum, &term| combine(term, short_mul(sum, x)))
}

/// The high word of a product, up to 2 too low. Every use has at least six bits to spare.
#[inline(always)]
fn short_mul(a: u64, b: u64) -> u64 {
    let (a_high, b_high) = (a >> 32, b >> 32);
    let crosses = ((a_high * (b & 0xffff_ffff)) >> 32) + ((b_high * (a & 0xffff_ffff)) >> 32);
    (a_high * b_high).wrapping_add(crosses)
}

impl Add for Log {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::from_bits(self.bits() + other.bits())
    }
}

impl Sub for Log {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::from_bits(self.bits() - other.bits())
    }
}

impl Neg for Log {
    type Output = Self;
    fn neg(self) -> Self {
        Self::from_bits(self.bits().wrapping_neg())
    }
}

impl Ord for Log {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bits().cmp(&other.bits())
    }
}

impl PartialOrd for Log {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
