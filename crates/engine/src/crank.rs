//! One resumable state machine for everything that time makes due.
//!
//! Each phase does steps while work is left. A step never depends on how much is, so the result is the same
//! however the work is cut.

use crate::limits::MAX_CRANK_BUDGET;
use crate::refusal::require;
use crate::work::{Work, cost};
use crate::{Exchange, Phase, Position, Queue, Refusal, Result, Roster, State};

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

    /// Does about `budget` compute units of what is due, and at least one step. Never fails.
    pub fn crank(&mut self, roster: &mut Roster, budget: u32, now: i64) {
        let work = &mut Work::new(budget.clamp(1, MAX_CRANK_BUDGET));
        while work.is_left() && self.has_work(now) {
            match self.state.phase() {
                Phase::Open if now < self.state.next_deadline => self.prune(now, work),
                Phase::Open if now < self.state.params.expiry && self.state.next_boundary().is_some() => {
                    work.spend(cost::PHASE);
                    // Boundaries that nobody ran merge into one, dated at the latest of them.
                    self.state.begin_boundary(self.state.params.latest_boundary(now));
                }
                Phase::Open => self.begin_auction(now),
                Phase::Waking => self.wake(work),
                Phase::TakingExits => self.take_exits(roster, work),
                Phase::Liquidating => self.liquidate(work),
                Phase::CountingVotes => self.count_votes(roster, work),
                Phase::Rebuilding => self.rebuild(roster, work),
                Phase::GatheringStock => self.gather_stock(roster, work),
                Phase::RankingSellers => self.rank_sellers(roster, work),
                Phase::FindingPrice => self.find_price(work),
                Phase::Selling => self.sell_stock(roster, work),
                Phase::Settled => return,
            }
        }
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

    /// Visits the roster's rows from the cursor on while work is left, and says whether all are done.
    pub(crate) fn pass(
        &mut self,
        roster: &mut Roster,
        work: &mut Work,
        mut visit: impl FnMut(&mut Self, &mut Position, &mut Work),
    ) -> bool {
        while work.is_left() {
            let Some(position) = roster.at(self.state.cursor) else {
                work.spend(cost::PHASE);
                return true;
            };
            work.spend(cost::SKIPPED_ROW);
            visit(self, position, work);
            self.state.cursor += 1;
        }
        false
    }

    /// Clears expired orders off the top of the books, where a heap of them could use up every trade's budget.
    fn prune(&mut self, now: i64, work: &mut Work) {
        for book in [&mut self.bids, &mut self.asks] {
            while work.is_left() && book.prune(0, now, &self.state.params) {
                work.spend(cost::ORDER);
            }
        }
    }
}
