//! A boundary: three passes over the roster, with the liquidators' sale after the first.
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
use crate::{Average, Cash, Encode, Lots, Phase, Point, Price, State};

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
    /// Where the pool was on the old curve. Until the votes are counted, its `spot` holds the liquidators'
    /// highest `min_spot` instead, for which format 1 has no other room.
    pub old_point: Point,
}

impl Boundary {
    /// The least that a lot of the liquidators' sale may fetch.
    fn sale_limit(&self) -> Fixed {
        self.old_point.spot.max(self.average.shifted(-1)).fixed()
    }

    fn raise_sale_limit(&mut self, min_spot: Price) {
        self.old_point.spot = self.old_point.spot.max(Scaled::from_whole(min_spot.0));
    }
}

impl State {
    pub(crate) fn begin_boundary(&mut self, date: i64) {
        self.clock = date;
        self.next_deadline = (date + self.params.epoch).min(self.params.retrieval);
        self.boundaries_run += 1;
        self.boundary = Boundary::zeroed();
        if let Some(spot) = self.spot() {
            self.average.record(spot, date);
            self.boundary.average =
                self.average.mean().filter(|_| self.params.is_guarded()).unwrap_or_default();
            self.average = Average::starting(date);
            self.enter(Phase::TakingExits);
        }
    }
}
