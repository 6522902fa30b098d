//! One event for each instruction that changes a market. Logs can be cut short, so nothing depends on these:
//! the accounts hold all that anyone is owed.

#[doc(hidden)]
pub mod buffer;
mod size;

use anchor_lang::prelude::*;
pub(crate) use buffer::emit;
use lastcall_engine::math::Fixed;
use lastcall_engine::{
    Amounts, CollectedOrder, ExitRequest, Exponent, Fill, FloorRequest, Lots, OrderRef, Phase, PlacedOrder,
    Price, Side,
};

use crate::state::Market;

/// How every event begins.
#[derive(AnchorSerialize, AnchorDeserialize, Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub market: Pubkey,
    /// Counts up from 1, so a gap shows a lost event.
    pub sequence: u64,
    pub time: i64,
    /// Cash atoms per lot afterwards; zero without providers.
    pub spot: Fixed,
}

impl Market {
    pub(crate) fn stamp(&mut self, market: &Pubkey, time: i64) -> Stamp {
        self.sequence += 1;
        let spot = self.state.spot().map_or(Fixed::ZERO, |spot| spot.fixed());
        Stamp { market: *market, sequence: self.sequence, time, spot }
    }
}

#[event]
#[derive(Clone, Debug)]
pub struct MarketCreated {
    pub stamp: Stamp,
    pub creator: Pubkey,
}

#[event]
#[derive(Clone, Debug)]
pub struct Traded {
    pub stamp: Stamp,
    pub trader: Pubkey,
    pub fill: Fill,
    pub side: Side,
}

#[event]
#[derive(Clone, Debug)]
pub struct OrderPlaced {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub lots: Lots,
    pub price: Price,
    pub fill: Fill,
    pub side: Side,
    pub resting: Option<OrderRef>,
}

#[event]
#[derive(Clone, Debug)]
pub struct OrderCancelled {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub paid: Amounts,
    pub order: OrderRef,
}

#[event]
#[derive(Clone, Debug)]
pub struct OrderClaimed {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub paid: Amounts,
    pub order: OrderRef,
}

#[event]
#[derive(Clone, Debug)]
pub struct Deposited {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub paid: Amounts,
}

#[event]
#[derive(Clone, Debug)]
pub struct Voted {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub vote: Exponent,
}

#[event]
#[derive(Clone, Debug)]
pub struct FloorRequested {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub request: FloorRequest,
}

#[event]
#[derive(Clone, Debug)]
pub struct ExitRequested {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub request: ExitRequest,
}

#[event]
#[derive(Clone, Debug)]
pub struct ExitWithdrawn {
    pub stamp: Stamp,
    pub owner: Pubkey,
}

#[event]
#[derive(Clone, Debug)]
pub struct Claimed {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub paid: Amounts,
    /// The provider account was closed, and its rent returned.
    pub closed: bool,
}

#[event]
#[derive(Clone, Debug)]
pub struct Cranked {
    pub stamp: Stamp,
    /// The date as of which the work was done.
    pub date: i64,
    pub c: Exponent,
    pub boundaries_run: u64,
    pub phase: Phase,
}

#[event]
#[derive(Clone, Debug)]
pub struct MarketClosed {
    pub stamp: Stamp,
    /// Rounding dust and stray transfers, paid to the creator.
    pub swept: Amounts,
}

#[event]
#[derive(Clone, Debug)]
pub struct Invited {
    pub stamp: Stamp,
    pub owner: Pubkey,
}

#[event]
#[derive(Clone, Debug)]
pub struct OrderPutOut {
    pub stamp: Stamp,
    pub owner: Pubkey,
    pub paid: Amounts,
    pub order: OrderRef,
}

#[event]
#[derive(Clone, Debug)]
pub struct LapsedCleared {
    pub stamp: Stamp,
    pub orders: u32,
    pub side: Side,
}

#[event]
#[derive(Clone, Debug)]
pub struct OrdersUpdated {
    pub stamp: Stamp,
    pub owner: Pubkey,
    /// To the vaults, after netting.
    pub paid_in: Amounts,
    /// From the vaults, after netting.
    pub paid_out: Amounts,
    pub collected: Vec<CollectedOrder>,
    pub placed: Vec<PlacedOrder>,
}
