//! The little of the crank's work that trades, orders and deposits do for themselves.

use crate::refusal::{Refusal, Result, require};
use crate::state::{Exchange, Phase, State};
use crate::tables::Queue;
use crate::work::{Work, cost};

impl State {
    /// Whether a crank would do anything.
    pub fn has_work(&self, bids: Queue, asks: Queue, now: i64) -> bool {
        let best_has_expired = |queue: Queue| queue.ranked(0).is_some_and(|best| best.has_expired(now));
        self.is_crank_due(now)
            || (self.phase() == Phase::Open && (best_has_expired(bids) || best_has_expired(asks)))
    }
}

impl Exchange<'_> {
    pub fn has_work(&self, now: i64) -> bool {
        self.state.has_work(self.bids.queue(), self.asks.queue(), now)
    }

    /// Before a trade, an order or a deposit: does a little of the crank's work, all that needs no roster, and
    /// refuses if more is due. Returns the date of the action, which never runs backwards.
    #[inline(always)]
    pub(crate) fn prepare(&mut self, now: i64) -> Result<i64> {
        let now = now.max(self.state.clock);
        self.state.check_before_retrieval(now)?;
        if self.has_work(now) {
            self.do_chores(now)?;
        }
        Ok(now)
    }

    #[cold]
    fn do_chores(&mut self, now: i64) -> Result<()> {
        let work = &mut { Work::CHORES };
        if self.state.phase() == Phase::Waking {
            self.wake(work);
        }
        self.state.check_cranked(now)?;
        self.prune(now, work);
        require(!self.has_work(now), Refusal::CrankDue)
    }

    /// Clears expired orders off the top of the books, where a heap of them could use up every trade's budget.
    pub(crate) fn prune(&mut self, now: i64, work: &mut Work) {
        for book in [&mut self.bids, &mut self.asks] {
            while work.is_left() && book.prune(0, now, &self.state.params) {
                work.spend(cost::ORDER);
            }
        }
    }
}
