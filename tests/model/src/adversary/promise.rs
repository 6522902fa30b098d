//! The least that an honest user may be left with, worked out from the rules and not by the engine.

use std::ops::{Add, Mul, Sub};

use super::FAIR_PRICE;

const FAIR: f64 = FAIR_PRICE as f64;
/// In atoms. The curve declines a lot that would take spot lower.
const LEAST_SPOT: f64 = 1e-6;

/// Cash atoms and tickets.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Goods {
    pub cash: f64,
    pub tickets: f64,
}

impl Goods {
    pub fn worth(self) -> f64 {
        self.cash + FAIR * self.tickets
    }
}

impl Add for Goods {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { cash: self.cash + other.cash, tickets: self.tickets + other.tickets }
    }
}

impl Sub for Goods {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + other * -1.0
    }
}

impl Mul<f64> for Goods {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { cash: self.cash * factor, tickets: self.tickets * factor }
    }
}

/// A provider's own curve `x^c · y = k`, which ends at its floor, and what it holds beside that.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct OwnCurve {
    c: f64,
    /// The curve's tickets at the fair price, if it had no floor.
    size: f64,
    floor: f64,
    /// What has left the pool, less what has been paid in since play began.
    aside: Goods,
    /// How many of the tickets aside may be sold, and the least that each must fetch.
    for_sale: f64,
    limit: f64,
}

impl OwnCurve {
    pub fn new(c: f64, tickets: f64, spot: f64, floor: f64) -> Self {
        Self { c, size: tickets * (spot / FAIR).powf(c / (1.0 + c)), floor, ..Self::default() }
    }

    /// What is in the pool, or frozen, at this spot.
    fn at(&self, spot: f64) -> Goods {
        let spot = spot.max(self.floor).max(LEAST_SPOT);
        let tickets = self.size * (FAIR / spot).powf(self.c / (1.0 + self.c));
        Goods { cash: self.c * spot * tickets, tickets }
    }

    /// What it would cost, at the fair price, to bring `held` up to the curve. Not above zero if it is there.
    pub fn shortfall(&self, held: Goods) -> f64 {
        let mut held = held - self.aside;
        if self.for_sale > 0.0 {
            // Undoes the part of the sale that brings the holdings closest to the curve.
            let sold = (self.at(self.limit).tickets - held.tickets).clamp(0.0, self.for_sale);
            held = held + Goods { cash: -self.limit, tickets: 1.0 } * sold;
        }
        let cheapest = self.at(FAIR);
        if held.tickets > cheapest.tickets {
            let on_curve = cheapest.cash * (cheapest.tickets / held.tickets).powf(1.0 / self.c);
            on_curve.max(self.at(0.0).cash) - held.cash
        } else if held.cash > cheapest.cash {
            FAIR * (cheapest.tickets * (cheapest.cash / held.cash).powf(self.c) - held.tickets)
        } else {
            (cheapest - held).worth()
        }
    }

    /// The worth of the poorest holdings that are not under the curve.
    pub fn least_worth(&self) -> f64 {
        (self.at(FAIR) + self.aside).worth() - self.for_sale * (FAIR - self.limit).max(0.0)
    }

    pub fn after_deposit(&self, tickets: f64, spot: f64) -> Self {
        let spot = spot.max(self.floor).max(LEAST_SPOT);
        let size = self.size + Self::new(self.c, tickets, spot, self.floor).size;
        Self { size, aside: self.aside - Goods { cash: self.c * spot * tickets, tickets }, ..*self }
    }

    /// Under its old floor, a provider thaws with all its tickets, and the cash that does not fit is set aside.
    pub fn after_lowering(&self, floor: f64, spot: f64) -> Self {
        let spot = spot.clamp(floor, self.floor).max(LEAST_SPOT);
        let frozen = self.at(self.floor);
        let thawed = Self::new(self.c, frozen.tickets, spot, floor);
        Self { aside: self.aside + frozen - thawed.at(spot), ..thawed }
    }

    /// A floor above spot freezes the provider where it stands.
    pub fn after_raising(&self, floor: f64, spot: f64) -> Self {
        Self { floor: spot.clamp(self.floor, floor), ..*self }
    }

    pub fn after_vote(&self, c: f64, spot: f64) -> Self {
        let spot = spot.max(LEAST_SPOT);
        Self { aside: self.aside, ..Self::new(c, self.at(spot).tickets, spot * self.c / c, self.floor) }
    }

    pub fn after_liquidation(&self, portion: f64, spot: f64, limit: f64) -> Self {
        let taken = self.at(spot) * portion;
        let size = self.size * (1.0 - portion);
        Self { size, aside: self.aside + taken, for_sale: taken.tickets, limit, ..*self }
    }

    /// The spot from which an exit of this portion would leave under a ticket, and so takes everything.
    pub fn spot_leaving_dust(&self, portion: f64) -> f64 {
        FAIR * (self.size * (1.0 - portion)).powf((1.0 + self.c) / self.c)
    }
}
