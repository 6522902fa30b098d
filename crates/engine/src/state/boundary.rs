//! What a boundary has found so far, and how one begins.

use bytemuck::{Pod, Zeroable};

use super::{Average, Phase, State};
use crate::curve::Point;
use crate::encoding::Encode;
use crate::math::{Fixed, Scaled};
use crate::units::{Cash, Lots, Price};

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

/// Sums over providers, each weighted by the lots that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Ballot {
    pub active_lots: Scaled,
    /// The active providers' votes.
    pub active_votes: Scaled,
    pub all_lots: Scaled,
    /// How far above `c` every provider's vote is, up to one step.
    pub pull_up: Scaled,
    /// How far below.
    pub pull_down: Scaled,
}

impl Boundary {
    /// The least that a lot of the liquidators' sale may fetch.
    pub(crate) fn sale_limit(&self) -> Fixed {
        self.old_point.spot.max(self.average.shifted(-1)).fixed()
    }

    pub(crate) fn raise_sale_limit(&mut self, min_spot: Price) {
        self.old_point.spot = self.old_point.spot.max(Scaled::from_whole(min_spot.0));
    }
}

impl State {
    /// The row of the running boundary's liquidator, if it has exactly one.
    pub(crate) fn sole_liquidator(&self) -> Option<u32> {
        let [row @ .., _, _, _] = self.spare;
        u32::from_le_bytes(row).checked_sub(1)
    }

    pub(crate) fn set_sole_liquidator(&mut self, row: Option<u32>) {
        self.spare[..4].copy_from_slice(&row.map_or(0, |row| row + 1).to_le_bytes());
    }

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
