//! One resumable state machine for everything that time makes due.
//!
//! Each phase does steps while work is left. A step never depends on how much is, so the result is the same
//! however the work is cut.

use crate::limits::MAX_CRANK_BUDGET;
use crate::state::{Exchange, Phase};
use crate::tables::Roster;
use crate::work::{Work, cost};

impl Exchange<'_> {
    /// Does about `budget` compute units of what is due, and at least one step. Never fails.
    pub fn crank(&mut self, roster: &mut Roster, budget: u32, now: i64) {
        self.crank_up_to(roster, budget, u32::MAX, now);
    }

    /// As [`Self::crank`], and stops once it has made `entries` in the journal. The last step may make one more,
    /// and a step of the liquidators' sale that comes first up to 68 in all.
    pub fn crank_up_to(&mut self, roster: &mut Roster, budget: u32, entries: u32, now: i64) {
        let work = &mut Work::new(budget.clamp(1, MAX_CRANK_BUDGET)).up_to(entries);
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
                // A step of the sale cannot stop half way, so one that might not fit waits for a crank of its own.
                Phase::Liquidating if work.entries_left() < Work::STEP_ENTRIES.min(entries) => return,
                Phase::Liquidating => self.liquidate(roster, work),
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
}
