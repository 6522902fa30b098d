//! What one instruction did, in the record's terms.

use lastcall_engine::{Amounts, Fill, PlacedOrder, Share, Side};
use solana_sdk::{
    clock::{Slot, UnixTimestamp},
    pubkey::Pubkey,
    signature::Signature,
};

use super::{MarketFacts, Trade};

/// One of a market's numbered events, with all that was logged behind it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    pub market: Pubkey,
    pub sequence: u64,
    pub time: UnixTimestamp,
    pub signature: Signature,
    pub slot: Slot,
    pub trades: Vec<Trade>,
    pub facts: Vec<Fact>,
}

/// Anything that a step did, other than a fill.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fact {
    Described(MarketFacts),
    /// The step was made by a program that logged no fills.
    Unlogged,
    /// The step made more fills than were logged.
    FillsOmitted,
    /// Trading and the auction are over.
    Settled,
    /// What the vaults still held went to the market's creator.
    Closed {
        swept: Amounts,
    },
    /// A taker bought or sold at once. The step's trades have the fills.
    Took {
        owner: Pubkey,
        side: Side,
        fill: Fill,
    },
    /// An order traded what it could at once, and put the escrow for any rest into the market.
    Placed {
        owner: Pubkey,
        order: PlacedOrder,
    },
    /// An order paid its owner.
    Released {
        owner: Pubkey,
        side: Side,
        order: u64,
        paid: Amounts,
        how: Release,
    },
    Deposited {
        owner: Pubkey,
        paid: Amounts,
    },
    /// A position paid its owner.
    Claimed {
        owner: Pubkey,
        paid: Amounts,
    },
    /// A position closed, having earned these cash atoms in fees.
    FeesEarned {
        owner: Pubkey,
        fees: u64,
    },
    LiquidatorPaid(Share),
    ProviderPaid(Share),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Release {
    Claimed,
    Cancelled,
    /// The order was sent back to make room in a full book.
    PutOut,
}

/// Tokens that moved between an organiser and their sale. The box office's events have no number, and name no market.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SalePayment {
    /// The organiser put in so many lots.
    Stocked {
        sale: Pubkey,
        lots: u64,
    },
    Collected {
        sale: Pubkey,
        paid: Amounts,
    },
    /// The organiser was paid from a token account other than the sale's usual two.
    Recovered {
        sale: Pubkey,
        mint: Pubkey,
        amount: u64,
    },
}

impl SalePayment {
    pub fn sale(&self) -> Pubkey {
        let (Self::Stocked { sale, .. } | Self::Collected { sale, .. } | Self::Recovered { sale, .. }) = self;
        *sale
    }
}
