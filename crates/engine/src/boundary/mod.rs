//! An epoch's boundary: three passes over the roster, with the liquidators' sale after the first.
//!
//! 1. [`exits`] takes out removals and liquidations, and sells.
//! 2. [`votes`] shares that sale, counts the votes and moves `c`.
//! 3. [`rebuild`] applies new floors and builds the ladder for the new curve. Orders then wake.

mod exits;
mod rebuild;
mod votes;

use bytemuck::{Pod, Zeroable};
use votes::Ballot;

use crate::math::{Fixed, Scaled};
use crate::work::{Work, cost};
use crate::{Average, Cash, Encode, Exchange, Lots, Phase, Point};

/// What the running boundary, or the last one, has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Boundary {
    /// The epoch's average spot, or zero if the guard does nothing.
    pub average: Scaled,
    /// Lots that liquidators have put up for sale.
    pub offered: Fixed,
    pub sold: Lots,
    pub proceeds: Cash,
    pub ballot: Ballot,
    /// Where the pool was on the old curve.
    pub old_point: Point,
}

impl Exchange<'_> {
    /// Boundaries that nobody ran merge into this one, dated at the latest of them.
    pub(crate) fn begin_boundary(&mut self, now: i64, work: &mut Work) {
        work.spend(cost::PHASE);
        let state = &mut *self.state;
        let date = state.params.latest_boundary(now);
        state.clock = date;
        state.next_deadline = (date + state.params.epoch).min(state.params.retrieval);
        state.boundaries_run += 1;
        state.boundary = Boundary::zeroed();
        if let Some(spot) = state.spot() {
            state.average.record(spot, date);
            state.boundary.average =
                state.average.mean().filter(|_| state.params.is_guarded()).unwrap_or_default();
            state.average = Average::starting(date);
            state.enter(Phase::TakingExits);
        }
    }
}
