//! One stamped event for each instruction that changes a market, and behind it some that add detail and have no
//! number of their own. Logs can be cut short, so no payment depends on these: the accounts hold all that is owed.

#[doc(hidden)]
pub mod buffer;
mod fills;
mod size;

use anchor_lang::prelude::*;
pub(crate) use buffer::emit;
pub(crate) use fills::Fills;
use lastcall_engine::math::Fixed;
use lastcall_engine::{
    Amounts, Cash, CollectedOrder, ExitRequest, Exponent, Fill, FloorRequest, JournalEntry, Lots, OrderRef,
    Phase, PlacedOrder, Price, Side, Tokens,
};

use crate::state::Market;

/// How an instruction's own event begins.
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

    /// What the market says of itself when it is created, and again when it closes.
    pub fn description(&self, market: &Pubkey) -> MarketDescribed {
        let params = &self.state.params;
        MarketDescribed {
            market: *market,
            creator: self.creator,
            name: self.name,
            cash_mint: self.cash_mint,
            token_mint: self.token_mint,
            cash_decimals: self.cash_decimals,
            token_decimals: self.token_decimals,
            lot_size: params.lot_size,
            fee_bps: params.fee_bps,
            start: params.start,
            retrieval: params.retrieval,
            expiry: params.expiry,
        }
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

/// Some of the fills of the event with this `sequence`, in order. A taker's trade with the curve is in that event.
#[event]
#[derive(Clone, Debug)]
pub struct Filled {
    pub market: Pubkey,
    pub sequence: u64,
    /// How many more entries the instruction made. Unless the last line says 0, some are missing.
    pub following: u32,
    pub entries: Vec<JournalEntry>,
}

/// A market's name, units and dates, by which its record can be read once its account has gone. It follows
/// `MarketCreated` and `MarketClosed`.
#[event]
#[derive(Clone, Debug)]
pub struct MarketDescribed {
    pub market: Pubkey,
    pub creator: Pubkey,
    /// UTF-8, padded with zeroes.
    pub name: [u8; 64],
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    pub cash_decimals: u8,
    pub token_decimals: u8,
    pub lot_size: Tokens,
    pub fee_bps: u16,
    pub start: i64,
    pub retrieval: i64,
    pub expiry: i64,
}

/// All the fees that a position earned. It follows the `Claimed` that closes the position.
#[event]
#[derive(Clone, Debug)]
pub struct FeesEarned {
    pub market: Pubkey,
    pub owner: Pubkey,
    pub fees: Cash,
}
