//! Takes as many lots from the curve as a trader's bounds allow, without pricing them one by one.
//!
//! Each round tries every lot up to and across the next floor at once. If that goes too far, or plainly would, it
//! solves for the lots before the bound, and then tries the single lot that straddles it.

use super::stretch::{MIN_SPOT, Route, Run};
use crate::limits::MAX_FLOORS_PER_LOT;
use crate::math::Fixed;
use crate::state::Pool;
use crate::units::{Cash, Lots, Side};
use crate::work::{Work, cost};

/// A lot that crosses more is left to be tried alone, so that a failed run never walks hundreds of floors twice.
const MAX_FLOORS_PER_RUN: u32 = 8;

/// How much further a walk may go.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub lots: Lots,
    /// The worst price for any one lot, fee included.
    pub limit: Fixed,
    /// The most that the whole walk may cost.
    pub budget: Option<Fixed>,
}

#[derive(PartialEq, Eq)]
pub(super) enum Stop {
    Bound,
    OutOfWork,
}

pub(super) struct Walk<'a> {
    route: Route<'a>,
    /// Where the pool would be.
    pub pool: Pool,
    pub lots: Lots,
    cash: Fixed,
    /// A price that the next lot cannot beat; `None` once the curve has declined it.
    best_price: Option<Fixed>,
}

impl<'a> Walk<'a> {
    pub fn new(route: Route<'a>) -> Self {
        let pool = route.state.pool;
        Self {
            route,
            pool,
            lots: Lots::ZERO,
            cash: Fixed::ZERO,
            best_price: Some(marginal_price(&route, &pool)),
        }
    }

    /// What the lots cost or fetch, rounded once, in the pool's favour.
    pub fn cash(&self) -> Cash {
        Cash(match self.route.side {
            Side::Buy => self.cash.ceil(),
            Side::Sell => self.cash.whole,
        })
    }

    pub fn advance(&mut self, bounds: &Bounds, work: &mut Work) -> Stop {
        let goal = self.lots + bounds.lots;
        while self.lots < goal {
            let wanted = self.worth_trying(goal - self.lots, bounds);
            if wanted.is_zero() {
                break;
            }
            if !work.is_left() {
                return Stop::OutOfWork;
            }
            if wanted > Lots::ONE {
                if !self.plainly_overshoots(wanted, bounds) && self.take_run(wanted, bounds, work) {
                    continue;
                }
                let inside = self.solve(bounds, work).min(wanted - Lots::ONE);
                // Rounding can put the solution one lot too far.
                if inside > Lots::ONE && !self.take_run(inside, bounds, work) {
                    self.take_run(inside - Lots::ONE, bounds, work);
                }
                if self.next_price(bounds).is_none() {
                    break;
                }
            }
            if !self.take_one(bounds, work) {
                break;
            }
        }
        Stop::Bound
    }

    /// A price that the next lot cannot beat, if the bounds allow that price.
    fn next_price(&self, bounds: &Bounds) -> Option<Fixed> {
        self.best_price.filter(|&price| {
            self.route.side.accepts(price, bounds.limit)
                && bounds.budget.is_none_or(|budget| self.cash + price <= budget)
        })
    }

    /// Cuts `lots` down to what the bounds would allow if the price did not move.
    fn worth_trying(&self, lots: Lots, bounds: &Bounds) -> Lots {
        match (self.next_price(bounds), bounds.budget) {
            (None, _) => Lots::ZERO,
            (Some(price), Some(budget)) if !price.is_zero() => {
                lots.min(Lots(((budget - self.cash).scaled() / price.scaled()).fixed().whole))
            }
            _ => lots,
        }
    }

    /// Whether a run would pass a bound before any floor, even if the price moved no faster than it does now.
    /// It is rough, and can be: it only spares a try, and each lot is checked when it is taken.
    fn plainly_overshoots(&self, lots: Lots, bounds: &Bounds) -> bool {
        let (price, limit) = (self.best_price.unwrap_or_default().whole, bounds.limit.whole);
        let slope = price.min(limit) / self.route.state.curve.depth(self.pool.reserves.lots);
        let overshoots = |Lots(lots)| {
            // A budget limits the average price, which moves half as fast.
            let by_budget =
                bounds.budget.map(|budget| ((budget - self.cash).whole / lots).saturating_sub(price) / lots);
            price.abs_diff(limit) / lots < slope || by_budget.is_some_and(|room| room < slope / 2)
        };
        overshoots(lots) && overshoots(self.route.clear_lots(&self.pool).clamp(Lots::ONE, lots))
    }

    /// The lots before the price reaches the limit or the next floor, or the budget or the stock runs out.
    #[inline(never)]
    fn solve(&self, bounds: &Bounds, work: &mut Work) -> Lots {
        let (route, pool) = (&self.route, &self.pool);
        let clear = route.clear_lots(pool);
        if clear.is_zero() {
            return clear;
        }
        work.spend(cost::CURVE_POINT);
        let spot = route.without_fee(bounds.limit).max(MIN_SPOT);
        let mut lot_rate = route.state.curve.lot_rate_at_spot(spot);
        if let Some(budget) = bounds.budget {
            let cash_rate =
                pool.point.cash_rate + route.without_fee(budget - self.cash) / pool.liquidity.scaled();
            lot_rate = lot_rate.max(route.state.curve.lot_rate_at(cash_rate));
        }
        Lots(route.lots_until(pool, lot_rate).whole).min(clear)
    }

    /// Takes up to `most` lots if the price after them, and so the price of each, is within the limit.
    fn take_run(&mut self, most: Lots, bounds: &Bounds, work: &mut Work) -> bool {
        let mut pool = self.pool;
        let Some(run) = self.route.travel(&mut pool, most, MAX_FLOORS_PER_RUN, work) else { return false };
        let price = marginal_price(&self.route, &pool);
        self.route.side.accepts(price, bounds.limit) && self.take(&pool, run, price, bounds)
    }

    /// Takes the next lot if its own price is within the limit, and otherwise remembers the best price left.
    fn take_one(&mut self, bounds: &Bounds, work: &mut Work) -> bool {
        let mut pool = self.pool;
        let Some(lot) = self.route.travel(&mut pool, Lots::ONE, MAX_FLOORS_PER_LOT, work) else {
            self.best_price = None;
            return false;
        };
        let price_after = marginal_price(&self.route, &pool);
        if self.take(&pool, lot, price_after, bounds) {
            return true;
        }
        // A lot alone bears the whole margin, which a run shares out. In a deep pool a run may so meet a limit that
        // its first lot does not.
        self.best_price =
            Some(if self.route.side.accepts(lot.cash, price_after) { lot.cash } else { price_after });
        false
    }

    #[inline(always)]
    fn take(&mut self, pool: &Pool, Run { lots, cash }: Run, next_price: Fixed, bounds: &Bounds) -> bool {
        let total = self.cash + cash;
        let allowed = self.route.side.accepts(cash, bounds.limit.times(lots.0))
            && bounds.budget.is_none_or(|budget| total <= budget)
            && self.route.can_deliver(self.lots + lots, total);
        if allowed {
            (self.pool, self.cash, self.best_price) = (*pool, total, Some(next_price));
            self.lots += lots;
        }
        allowed
    }
}

/// The price of the next sliver of a lot, fee included. No whole lot is better.
fn marginal_price(route: &Route, pool: &Pool) -> Fixed {
    route.with_fee(pool.point.spot.fixed())
}
