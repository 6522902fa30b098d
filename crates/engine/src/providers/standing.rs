//! A position as its owner would describe it.

use super::{ExitRequest, FloorRequest};
use crate::curve::Holdings;
use crate::encoding::{Decode, Encode};
use crate::math::{Fixed, Scaled};
use crate::refusal::{Refusal, Result, require};
use crate::state::State;
use crate::tables::{ExitKind, Level, Position, Status};
use crate::units::{Amounts, Cash, Exponent, Price};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Standing {
    /// False once it has left, while it is only invited, and once the market is over.
    pub providing: bool,
    pub frozen: bool,
    /// Its cash in the pool, or standing aside.
    pub cash: Cash,
    /// Its lots in the pool, or standing aside.
    pub lots: Fixed,
    pub claimable: Amounts,
    /// Whether claiming everything would close its account.
    pub finished: bool,
    /// Earned so far, claimed or not.
    pub fees: Cash,
    /// Its weight in the auction.
    pub risk: Scaled,
    pub vote: Exponent,
    /// No boundary has counted the vote yet.
    pub vote_waits: bool,
    pub floor: Price,
    pub next_floor: Option<FloorRequest>,
    pub exit: Option<ExitRequest>,
}

impl State {
    pub fn standing(&self, levels: &[Level], position: &Position, now: i64) -> Result<Standing> {
        self.check_cranked(now)?;
        require(!position.is(Status::Vacant), Refusal::NotAProvider)?;
        let (mut state, mut position) = (*self, *position);
        let place = position.is(Status::Providing).then(|| state.catch_up(levels, &mut position));
        let holdings = place.map_or(Holdings::ZERO, |place| state.holdings(levels, place, &position));
        let kind = if position.exit_kind == ExitKind::Liquidate as u8 {
            ExitKind::Liquidate
        } else {
            ExitKind::Remove
        };
        Ok(Standing {
            providing: place.is_some(),
            frozen: place.is_some_and(|place| !state.is_active(place)),
            cash: Cash(holdings.cash.snapped().whole),
            lots: holdings.lots.snapped(),
            claimable: position.claimable,
            finished: state.is_finished(&position),
            fees: Cash(position.fees.whole),
            risk: position.risk,
            vote: position.vote,
            vote_waits: position.vote_waits != 0,
            floor: position.floor,
            next_floor: (position.floor_waits != 0)
                .then_some(FloorRequest { floor: position.next_floor, min_spot: position.floor_min_spot }),
            exit: (position.exit_portion != 0).then_some(ExitRequest {
                kind,
                portion: position.exit_portion,
                min_spot: position.exit_min_spot,
            }),
        })
    }
}
