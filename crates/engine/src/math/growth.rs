use core::ops::{Add, Sub};

use bytemuck::{Pod, Zeroable};

use super::Scaled;
use crate::encoding::Encode;

/// Cash moved along the curve per unit of liquidity, with 128 bits before the point and 64 after it.
///
/// It is an odometer: it may wrap, and only the difference between two readings means anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Growth {
    pub fraction: u64,
    pub low: u64,
    pub high: u64,
}

impl Growth {
    pub const ZERO: Self = Self { fraction: 0, low: 0, high: 0 };

    const fn new(whole: u128, fraction: u64) -> Self {
        Self { fraction, low: whole as u64, high: (whole >> 64) as u64 }
    }

    const fn whole(self) -> u128 {
        (self.high as u128) << 64 | self.low as u128
    }

    pub fn from_scaled(value: Scaled) -> Self {
        if value.shift > 0 {
            Self::new(value.shifted(-64).fixed().bits(), 0)
        } else {
            let fixed = value.fixed();
            Self::new(fixed.whole.into(), fixed.fraction)
        }
    }

    pub fn scaled(self) -> Scaled {
        if self.high == 0 {
            Scaled::from_limbs(self.low, self.fraction, -64)
        } else {
            Scaled::from_limbs(self.high, self.low, 0)
        }
    }
}

impl Add for Growth {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (fraction, carry) = self.fraction.overflowing_add(other.fraction);
        Self::new(self.whole().wrapping_add(other.whole()).wrapping_add(carry.into()), fraction)
    }
}

impl Sub for Growth {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        let (fraction, borrow) = self.fraction.overflowing_sub(other.fraction);
        Self::new(self.whole().wrapping_sub(other.whole()).wrapping_sub(borrow.into()), fraction)
    }
}
