//! The curve `x^c · y = k`, per unit of liquidity.
//!
//! Liquidity `L` holds `L·u` cash and `L·v` lots, where `u^c · v = 1`. A price therefore fixes `u` and `v`
//! whoever is in the pool, and providers can leave and return without moving it.

use core::ops::{Add, Sub};

use bytemuck::{Pod, Zeroable};

use crate::encoding::Encode;
use crate::limits::BILLION;
use crate::math::{Fixed, Log, Scaled};
use crate::units::{Exponent, Price};

/// Cash atoms and lots, with their fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Holdings {
    pub cash: Fixed,
    pub lots: Fixed,
}

impl Holdings {
    pub const ZERO: Self = Self { cash: Fixed::ZERO, lots: Fixed::ZERO };

    pub fn is_zero(&self) -> bool {
        self.cash.is_zero() && self.lots.is_zero()
    }

    pub(crate) fn share(&self, share: Scaled) -> Self {
        Self { cash: (self.cash.scaled() * share).fixed(), lots: (self.lots.scaled() * share).fixed() }
    }
}

impl Add for Holdings {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { cash: self.cash + other.cash, lots: self.lots + other.lots }
    }
}

impl Sub for Holdings {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { cash: self.cash - other.cash, lots: self.lots - other.lots }
    }
}

/// A place on the curve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Point {
    /// `u`: cash atoms per unit of liquidity.
    pub cash_rate: Scaled,
    /// `v`: lots per unit of liquidity.
    pub lot_rate: Scaled,
    /// Cash atoms per lot at the margin, before the fee.
    pub spot: Scaled,
}

impl Point {
    pub fn holdings(&self, liquidity: Fixed) -> Holdings {
        let liquidity = liquidity.scaled();
        Holdings { cash: (liquidity * self.cash_rate).fixed(), lots: (liquidity * self.lot_rate).fixed() }
    }

    /// The most liquidity that `holdings` can fund here.
    pub(crate) fn fit(&self, holdings: &Holdings) -> Fixed {
        (holdings.cash.scaled() / self.cash_rate).min(holdings.lots.scaled() / self.lot_rate).fixed()
    }

    /// `x / y`: the cash that goes with one lot.
    pub fn ratio(&self) -> Scaled {
        self.cash_rate / self.lot_rate
    }

    /// Whether spot is at least `price`. It allows for a pool that has traded back to [`Curve::at_floor`].
    pub fn meets(&self, price: Price) -> bool {
        self.spot >= just_under::<51>(price)
    }
}

/// `price` less 2^-BITS of itself. That is more than the error in any spot, so an exact tie with a floor counts
/// as meeting it, and no more than the margin on any trade, so nobody gains by it.
fn just_under<const BITS: u32>(price: Price) -> Scaled {
    Scaled::from_whole(price.0) * const { Scaled::ratio((1 << BITS) - 1, 1 << BITS) }
}

/// The exponent, with the forms of it that trades would otherwise divide for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Curve {
    pub c: Exponent,
    /// `c` as a plain number.
    pub exponent: Scaled,
    /// `1 / c`.
    pub inverse: Scaled,
    /// `c / (1 + c)`: the share of the pool's value that is cash.
    pub cash_weight: Scaled,
}

impl Curve {
    pub fn new(c: Exponent) -> Self {
        Self {
            c,
            exponent: Scaled::ratio(c.0, BILLION),
            inverse: Scaled::ratio(BILLION, c.0),
            cash_weight: Scaled::ratio(c.0, BILLION + c.0),
        }
    }

    /// Where trades end. Cash depends on the lots held and not on the way there, so errors never add up.
    pub fn at_lot_rate(&self, lot_rate: Scaled) -> Point {
        let cash_rate = inverse_power(lot_rate, self.inverse);
        Point { cash_rate, lot_rate, spot: cash_rate * self.inverse / lot_rate }
    }

    pub fn at_ratio(&self, ratio: Scaled) -> Point {
        let lot_rate = inverse_power(ratio, self.cash_weight);
        Point { cash_rate: ratio * lot_rate, lot_rate, spot: ratio * self.inverse }
    }

    pub fn at_spot(&self, spot: Scaled) -> Point {
        Point { spot, ..self.at_ratio(spot * self.exponent) }
    }

    /// Where providers with this floor freeze and thaw. A floor of zero is nowhere, and below every spot.
    pub(crate) fn at_floor(&self, floor: Price) -> Point {
        if floor.is_zero() { Point::zeroed() } else { self.at_spot(just_under::<52>(floor)) }
    }

    pub(crate) fn lot_rate_at(&self, cash_rate: Scaled) -> Scaled {
        inverse_power(cash_rate, self.exponent)
    }

    pub(crate) fn lot_rate_at_spot(&self, spot: Scaled) -> Scaled {
        inverse_power(spot * self.exponent, self.cash_weight)
    }

    /// At most this many lots would move spot by all of itself, at the rate at which it now moves. Never zero.
    pub(crate) fn depth(&self, lots: Fixed) -> u64 {
        // Nothing wraps: `c` has 37 bits at most, and lots have 32.
        let weight = (self.c.0 << 16) / BILLION.wrapping_add(self.c.0) + 1;
        (lots.whole.wrapping_add(1).wrapping_mul(weight) >> 16) + 1
    }
}

/// `base^-power`.
#[inline(never)]
fn inverse_power(base: Scaled, power: Scaled) -> Scaled {
    (-Log::of(base)).times(power).exp()
}
