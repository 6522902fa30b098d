use core::cmp::Ordering;
use core::ops::{Add, AddAssign, Div, Mul, Sub};

use bytemuck::{Pod, Zeroable};

use super::{Fixed, wide_mul};
use crate::encoding::{Decode, Encode};

/// A rate or a weight with 64 significant bits at any size: `digits · 2^shift`. Never a balance.
///
/// The top bit of `digits` is set, except in zero, whose bytes are all zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Encode, Decode)]
#[repr(C)]
pub struct Scaled {
    pub digits: u64,
    pub shift: i64,
}

const TOP_BIT: u64 = 1 << 63;

// Shifts stay within a few thousand of zero, so their sums wrap nowhere and skip the overflow checks.
impl Scaled {
    pub const ZERO: Self = Self { digits: 0, shift: 0 };
    pub const ONE: Self = Self::from_whole(1);

    pub const fn from_whole(whole: u64) -> Self {
        Self::from_limbs(0, whole, 0)
    }

    pub const fn ratio(numerator: u64, denominator: u64) -> Self {
        Self::from_whole(numerator).divided_by(Self::from_whole(denominator))
    }

    /// `(high · 2^64 + low) · 2^shift`.
    pub(super) const fn from_limbs(high: u64, low: u64, shift: i64) -> Self {
        let (high, low, shift) = match (high, low) {
            (0, 0) => return Self::ZERO,
            (0, _) => (low, 0, shift),
            _ => (high, low, shift.wrapping_add(64)),
        };
        let zeros = high.leading_zeros();
        Self { digits: high << zeros | (low >> 1) >> (63 - zeros), shift: shift.wrapping_sub(zeros as i64) }
    }

    pub const fn is_zero(self) -> bool {
        self.digits == 0
    }

    /// Multiplies by `2^bits`.
    pub const fn shifted(self, bits: i64) -> Self {
        if self.is_zero() { self } else { Self { shift: self.shift.wrapping_add(bits), ..self } }
    }

    /// Stops at [`Fixed::MAX`].
    pub const fn fixed(self) -> Fixed {
        let Self { digits, shift } = self;
        match shift {
            1.. => Fixed::MAX,
            0 => Fixed::from_whole(digits),
            -63..0 => Fixed { whole: digits >> -shift, fraction: digits << (64 + shift) },
            -127..=-64 => Fixed::from_fraction(digits >> (-64 - shift)),
            _ => Fixed::ZERO,
        }
    }

    /// A sum that is never below the exact one.
    pub fn add_rounding_up(self, other: Self) -> Self {
        let sum = self + other;
        if self.is_zero() || other.is_zero() {
            sum
        } else {
            sum + Self { digits: TOP_BIT, shift: sum.shift - 63 }
        }
    }

    /// One word that orders values as their leading 53 bits do.
    pub(crate) fn sort_key(self) -> u64 {
        if self.is_zero() { 0 } else { ((self.shift + 2048) as u64) << 52 | (self.digits << 1) >> 12 }
    }

    const fn divided_by(self, divisor: Self) -> Self {
        if self.is_zero() {
            return self;
        }
        // Halving a dividend that is not below the divisor keeps the quotient in one word.
        let halved = self.digits >= divisor.digits;
        let (high, low) = if halved { (self.digits >> 1, (self.digits & 1) << 31) } else { (self.digits, 0) };
        let (upper, remainder) = quotient_half(high, low, divisor.digits);
        let (lower, _) = quotient_half(remainder, 0, divisor.digits);
        Self {
            digits: upper << 32 | lower,
            shift: self.shift.wrapping_sub(divisor.shift).wrapping_sub(64 - halved as i64),
        }
    }

    /// `other`, which is not larger, in units of `2^-64` of this value's last digit.
    fn aligned(self, other: Self) -> u128 {
        let gap = self.shift.wrapping_sub(other.shift);
        if gap < 128 { (u128::from(other.digits) << 64) >> gap } else { 0 }
    }
}

/// One 32-bit digit of long division (Knuth's algorithm D): `high · 2^32 + low` over a divisor that has its top
/// bit set and exceeds `high`. The VM divides words in one instruction, so this beats a general `u128` division.
#[inline(always)]
const fn quotient_half(high: u64, low: u64, divisor: u64) -> (u64, u64) {
    let (divisor_high, divisor_low) = (divisor >> 32, divisor & 0xffff_ffff);
    let mut digit = high / divisor_high;
    let mut rest = high % divisor_high;
    while rest >> 32 == 0 && digit.wrapping_mul(divisor_low) > (rest << 32 | low) {
        digit = digit.wrapping_sub(1);
        rest = rest.wrapping_add(divisor_high);
    }
    (digit, (high << 32 | low).wrapping_sub(digit.wrapping_mul(divisor)))
}

impl Mul for Scaled {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let product = wide_mul(self.digits, other.digits);
        let (high, shift) = ((product >> 64) as u64, self.shift.wrapping_add(other.shift));
        match high {
            TOP_BIT.. => Self { digits: high, shift: shift.wrapping_add(64) },
            0 => Self::ZERO,
            _ => Self { digits: (product >> 63) as u64, shift: shift.wrapping_add(63) },
        }
    }
}

impl Div for Scaled {
    type Output = Self;
    fn div(self, divisor: Self) -> Self {
        self.divided_by(divisor)
    }
}

impl Add for Scaled {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        let (large, small) = if self.shift >= other.shift { (self, other) } else { (other, self) };
        let gap = large.shift.wrapping_sub(small.shift);
        if gap >= 64 {
            return large;
        }
        match large.digits.overflowing_add(small.digits >> gap) {
            (digits, false) => Self { digits, ..large },
            (digits, true) => Self { digits: TOP_BIT | digits >> 1, shift: large.shift.wrapping_add(1) },
        }
    }
}

impl AddAssign for Scaled {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Scaled {
    type Output = Self;

    /// Stops at zero.
    fn sub(self, other: Self) -> Self {
        if other.is_zero() {
            return self;
        }
        if self <= other {
            return Self::ZERO;
        }
        let difference = (u128::from(self.digits) << 64).wrapping_sub(self.aligned(other));
        Self::from_limbs((difference >> 64) as u64, difference as u64, self.shift.wrapping_sub(64))
    }
}

impl Ord for Scaled {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.shift == other.shift || self.is_zero() || other.is_zero() {
            self.digits.cmp(&other.digits)
        } else {
            self.shift.cmp(&other.shift)
        }
    }
}

impl PartialOrd for Scaled {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
