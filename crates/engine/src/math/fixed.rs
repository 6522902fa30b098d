use core::cmp::Ordering;
use core::ops::{Add, AddAssign, Sub, SubAssign};

use bytemuck::{Pod, Zeroable};

use super::{Scaled, high_mul, narrow_mul, wide_mul};
use crate::encoding::{Decode, Encode};

/// An amount with 64 bits after the point: `whole + fraction / 2^64`.
///
/// Sums stop at the maximum, which is far above every limit of a market, and differences stop at zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Encode, Decode)]
#[repr(C)]
pub struct Fixed {
    pub fraction: u64,
    pub whole: u64,
}

impl Fixed {
    pub const ZERO: Self = Self::from_bits(0);
    pub const EPSILON: Self = Self::from_bits(1);
    pub const MAX: Self = Self::from_bits(u128::MAX);
    pub const MILLIONTH: Self = Self::from_bits((1 << 64) / 1_000_000);

    pub const fn from_bits(bits: u128) -> Self {
        Self { fraction: bits as u64, whole: (bits >> 64) as u64 }
    }

    pub const fn from_whole(whole: u64) -> Self {
        Self { fraction: 0, whole }
    }

    pub const fn from_fraction(fraction: u64) -> Self {
        Self { fraction, whole: 0 }
    }

    pub const fn bits(self) -> u128 {
        (self.whole as u128) << 64 | self.fraction as u128
    }

    pub const fn is_zero(self) -> bool {
        self.whole | self.fraction == 0
    }

    pub const fn ceil(self) -> u64 {
        self.whole.saturating_add((self.fraction != 0) as u64)
    }

    /// The nearest whole number. A half rounds up.
    pub const fn rounded(self) -> u64 {
        self.whole.saturating_add(self.fraction >> 63)
    }

    /// Divides by `2^bits`.
    pub const fn shifted_down(self, bits: u32) -> Self {
        Self::from_bits(self.bits() >> bits)
    }

    pub fn times(self, count: u64) -> Self {
        match self.whole.checked_mul(count) {
            Some(whole) if self.fraction == 0 => Self::from_whole(whole),
            Some(whole) => Self::from_whole(whole) + Self::from_bits(wide_mul(self.fraction, count)),
            None => Self::MAX,
        }
    }

    /// Multiplies by `fraction / 2^64`.
    pub fn part(self, fraction: u64) -> Self {
        // The VM multiplies wide numbers in halves, and most amounts need only one.
        let of_whole = match u32::try_from(self.whole) {
            Ok(whole) => narrow_mul(whole, fraction),
            Err(_) => wide_mul(self.whole, fraction),
        };
        Self::from_bits(of_whole.wrapping_add(high_mul(self.fraction, fraction).into()))
    }

    /// The nearest whole number, if only rounding can have kept this amount from it.
    ///
    /// Without this, a provider's 100 tickets would come back as 99.999…, which pays 99. The tolerance follows
    /// the amount, as rounding errors do, and never passes a millionth.
    pub fn snapped(self) -> Self {
        let tolerance = (self.whole.min(1 << 24) << 20).max(1 << 32);
        if self.fraction <= tolerance {
            Self::from_whole(self.whole)
        } else if self.fraction.wrapping_neg() <= tolerance {
            Self::from_whole(self.ceil())
        } else {
            self
        }
    }

    pub fn scaled(self) -> Scaled {
        Scaled::from_limbs(self.whole, self.fraction, -64)
    }
}

impl Add for Fixed {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::from_bits(self.bits().saturating_add(other.bits()))
    }
}

impl Sub for Fixed {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::from_bits(self.bits().saturating_sub(other.bits()))
    }
}

impl AddAssign for Fixed {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Fixed {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Ord for Fixed {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        self.bits().cmp(&other.bits())
    }
}

impl PartialOrd for Fixed {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
