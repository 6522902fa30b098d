//! One lot along `x^c · y = k`, in stretches from floor to floor.

use super::action::Side;
use super::params::WHOLE_BPS;
use super::pool::{Holdings, Pool};
use super::ties::{Decision, Judge};
use crate::real::Real;

const MOST_FLOORS_IN_A_LOT: usize = 256;

/// The least that the curve keeps, in lots, and its lowest spot, in cash atoms.
fn millionth() -> Real {
    Real::ratio(1, 1_000_000)
}

/// What the next lot costs or fetches, fee included, and the pool as it would leave it.
pub(super) struct Quote {
    pub price: Real,
    pub pool: Pool,
}

/// `None` if the curve declines the lot.
pub(super) fn quote(pool: &Pool, side: Side, fee_bps: u16, judge: &Judge) -> Option<Quote> {
    let fee = Real::ratio(fee_bps, WHOLE_BPS);
    let mut lot = Lot { pool: pool.clone(), left: 1.into(), moved: 0.into(), fee, judge };
    let price = match side {
        Side::Buy => lot.buy().map(|()| &lot.moved + &lot.moved * &lot.fee),
        Side::Sell => lot.sell().map(|()| &lot.moved - &lot.moved * &lot.fee),
    }?;
    Some(Quote { price, pool: lot.pool })
}

/// A place on the active providers' curve.
struct Point {
    reserves: Holdings,
    spot: Real,
}

struct Lot<'a> {
    pool: Pool,
    /// The part of the lot that is still to trade.
    left: Real,
    /// The cash that has moved along the curve.
    moved: Real,
    fee: Real,
    judge: &'a Judge,
}

impl Lot<'_> {
    fn buy(&mut self) -> Option<()> {
        for _floors_crossed in 0..=MOST_FLOORS_IN_A_LOT {
            let tokens = self.pool.reserves().tokens - &self.left;
            let Some(floor) = self.pool.frozen().map(|provider| provider.floor).min() else {
                self.keeps_enough(&tokens)?;
                self.move_to(self.point_with(tokens));
                return Some(());
            };
            // A stretch that would empty the reserves passes every price, so it meets the floor first.
            if tokens > 0.into() {
                let end = self.point_with(tokens);
                let against_floor = self.judge.compare(Decision::Floor, &end.spot, floor);
                if against_floor.is_lt() {
                    self.keeps_enough(&end.reserves.tokens)?;
                    self.move_to(end);
                    return Some(());
                }
                if against_floor.is_eq() {
                    self.move_to(end);
                    self.left = 0.into();
                }
            }
            self.move_to_floor(floor);
            let ratio = self.pool.ratio();
            for provider in self.pool.providers.values_mut() {
                if provider.frozen && provider.floor == floor {
                    provider.thaw(&ratio);
                }
            }
        }
        None
    }

    fn sell(&mut self) -> Option<()> {
        for _floors_crossed in 0..=MOST_FLOORS_IN_A_LOT {
            let floor = self.pool.active().map(|provider| provider.floor).max()?;
            let end = self.point_with(self.pool.reserves().tokens + &self.left);
            if self.judge.compare(Decision::Floor, &end.spot, floor).is_ge() {
                if self.judge.compare(Decision::MinSpot, &end.spot, millionth()).is_lt() {
                    return None;
                }
                self.move_to(end);
                return Some(());
            }
            self.move_to_floor(floor);
            for provider in self.pool.providers.values_mut() {
                provider.frozen |= provider.floor == floor;
            }
        }
        None
    }

    fn keeps_enough(&self, tokens: &Real) -> Option<()> {
        self.judge.compare(Decision::SoldOut, tokens, millionth()).is_ge().then_some(())
    }

    fn point_with(&self, tokens: Real) -> Point {
        let (from, c) = (self.pool.reserves(), self.pool.exponent());
        let cash = from.cash * (from.tokens / &tokens).pow(&Real::ratio(1, &c));
        Point { spot: &cash / (c * &tokens), reserves: Holdings { cash, tokens } }
    }

    fn move_to_floor(&mut self, floor: u64) {
        let spot = Real::from(floor);
        // Standing on the floor already is no stretch, and must not give anyone a speck of risk.
        if self.pool.nobody_active() || self.judge.compare(Decision::Floor, &self.pool.spot, floor).is_eq() {
            self.pool.spot = spot;
            return;
        }
        // Along the curve, spot is proportional to x^(1 + c).
        let c = self.pool.exponent();
        let cash = self.pool.reserves().cash * (&spot / &self.pool.spot).pow(&Real::ratio(1, &c + 1));
        let tokens = &cash / (c * &spot);
        self.move_to(Point { reserves: Holdings { cash, tokens }, spot });
    }

    /// One stretch, shared by those who are active in it.
    fn move_to(&mut self, to: Point) {
        if self.left.is_zero() {
            return;
        }
        let from = self.pool.reserves();
        let moved = (&to.reserves.cash - &from.cash).abs();
        for provider in self.pool.providers.values_mut().filter(|provider| !provider.frozen) {
            let share = &provider.holdings.tokens / &from.tokens;
            provider.holdings = to.reserves.times(&share);
            provider.risk += &share * &moved;
            provider.paid_out.cash += share * &moved * &self.fee;
        }
        self.left -= (to.reserves.tokens - from.tokens).abs();
        self.moved += moved;
        self.pool.spot = to.spot;
    }
}
