//! Resting orders trade with the curve once its price satisfies them.

use super::stretch::Route;
use super::walk::{Bounds, Walk};
use crate::journal::JournalEntry;
use crate::math::Fixed;
use crate::state::{Exchange, Phase};
use crate::units::Side;
use crate::work::{Work, cost};

impl Exchange<'_> {
    /// Wakes what a small budget allows, and leaves any more to the crank.
    pub(crate) fn wake_some(&mut self) {
        if self.side_to_wake().is_some() {
            self.state.enter(Phase::Waking);
            self.wake(&mut { Work::CHORES });
        }
    }

    pub(crate) fn wake(&mut self, work: &mut Work) {
        while work.is_left() {
            work.spend(cost::ORDER);
            if !self.side_to_wake().is_some_and(|side| self.wake_best(side, work)) {
                return self.state.enter(Phase::Open);
            }
        }
    }

    /// The side whose best order spot has reached, before the fee. The book is never crossed, so there is at most one.
    fn side_to_wake(&self) -> Option<Side> {
        let spot = self.state.pool.point.spot.fixed();
        if self.bids.best().is_some_and(|bid| bid.price.0 > spot.whole) {
            Some(Side::Buy)
        } else {
            self.asks.best().is_some_and(|ask| ask.price.0 <= spot.whole).then_some(Side::Sell)
        }
    }

    /// Trades or prunes the best order of one side, and says whether it did either.
    fn wake_best(&mut self, side: Side, work: &mut Work) -> bool {
        let (state, book) = self.state_and_book(side);
        if book.prune(0, state.clock, &state.params) {
            return true;
        }
        let Some(order) = book.best() else { return false };
        let bounds = Bounds { lots: order.lots, limit: Fixed::from_whole(order.price.0), budget: None };
        let mut walk = Walk::new(Route { state: self.state, levels: self.ladder.levels(), side });
        work.step(|work| walk.advance(&bounds, work));
        let (lots, cash, pool) = (walk.lots, walk.cash(), walk.pool);
        if lots.is_zero() {
            return false;
        }
        self.move_pool(side, &pool);
        let (state, book) = self.state_and_book(side);
        state.pool_trades(side, lots, cash);
        let (_, fill) = book.fill_best(lots, cash, &state.params);
        self.note(&match side {
            Side::Buy => JournalEntry::BidWoken(fill),
            Side::Sell => JournalEntry::AskWoken(fill),
        });
        work.spend_entries(1);
        true
    }
}
