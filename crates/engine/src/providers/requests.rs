//! The three things that take effect at a boundary: a vote, a floor and an exit.

use crate::curve::Point;
use crate::encoding::{Decode, Encode};
use crate::limits::BILLION;
use crate::math::Fixed;
use crate::refusal::{Refusal, Result, require};
use crate::state::State;
use crate::tables::{ExitKind, Ladder, Position, Roster};
use crate::units::{Exponent, Price};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct FloorRequest {
    /// 0, or a price of at most three significant digits.
    pub floor: Price,
    /// Wait for a boundary at which spot is at least this.
    pub min_spot: Price,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct ExitRequest {
    pub kind: ExitKind,
    /// Billionths of the position. All of it ends the position.
    pub portion: u32,
    /// A liquidation is a removal instead if the boundary starts below this, and sells no lot for less.
    pub min_spot: Price,
}

impl ExitRequest {
    pub const WHOLE: u32 = BILLION as u32;
}

/// The least and the most spot at which a request is accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct SpotBounds {
    pub least: Price,
    pub most: Price,
}

impl SpotBounds {
    pub const ANY: Self = Self { least: Price::ZERO, most: Price::MAX };

    fn check(&self, point: &Point) -> Result<()> {
        require(point.meets(self.least), Refusal::SpotBelowBound)?;
        let is_within = point.spot.fixed().snapped() <= Fixed::from_whole(self.most.0);
        // Spot can pass the largest price, which so stands for no bound.
        require(is_within || self.most == Price::MAX, Refusal::SpotAboveBound)
    }
}

/// Floors keep to a coarse grid so that providers share levels, and trades cross few of them.
pub(super) fn check_floor(floor: Price) -> Result<()> {
    let grid = floor.0.checked_ilog10().map_or(1, |magnitude| 10u64.pow(magnitude.saturating_sub(2)));
    require(floor.0.is_multiple_of(grid), Refusal::FloorTooPrecise)
}

impl State {
    /// Makes the request that `record` writes with [`Self::vote`], [`Self::set_floor`] or [`Self::request_exit`].
    /// In an invited pool its boundary begins at once, so that nobody can trade between a request and its effect.
    pub fn request(
        &mut self,
        bounds: &SpotBounds,
        now: i64,
        record: impl FnOnce(&Self) -> Result<()>,
    ) -> Result<()> {
        self.check_open(now)?;
        if self.providers > 0 {
            bounds.check(&self.pool.point)?;
        }
        record(self)?;
        if self.params.is_invited() {
            self.begin_boundary(now.max(self.clock));
        }
        Ok(())
    }

    pub fn vote(&self, roster: &mut Roster, row: u32, vote: Exponent, now: i64) -> Result<()> {
        let position = self.requester(roster, row, now)?;
        self.params.check_vote(vote)?;
        position.set_vote(vote);
        Ok(())
    }

    pub fn set_floor(
        &self,
        roster: &mut Roster,
        ladder: &mut Ladder,
        row: u32,
        request: &FloorRequest,
        now: i64,
    ) -> Result<()> {
        let position = self.requester(roster, row, now)?;
        check_floor(request.floor)?;
        ladder.head.waiting_floors += u32::from(position.floor_waits == 0);
        position.floor_waits = 1;
        position.next_floor = request.floor;
        position.floor_min_spot = request.min_spot;
        Ok(())
    }

    pub fn request_exit(&self, roster: &mut Roster, row: u32, request: &ExitRequest, now: i64) -> Result<()> {
        let position = self.requester(roster, row, now)?;
        require((1..=ExitRequest::WHOLE).contains(&request.portion), Refusal::InvalidPortion)?;
        position.exit_kind = request.kind as u8;
        position.exit_portion = request.portion;
        position.exit_min_spot = request.min_spot;
        Ok(())
    }

    /// Withdraws the provider's exit, if it has one.
    pub fn stay(&self, roster: &mut Roster, row: u32, now: i64) -> Result<()> {
        self.check_open(now)?;
        roster.providing(row)?.exit_portion = 0;
        Ok(())
    }

    fn requester<'a>(&self, roster: &'a mut Roster, row: u32, now: i64) -> Result<&'a mut Position> {
        self.check_open(now)?;
        require(self.params.is_invited() || self.next_boundary().is_some(), Refusal::NoBoundaryLeft)?;
        roster.providing(row)
    }
}
