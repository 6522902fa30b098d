//! What the engine reports beside an action's result: each fill that involves more than a taker and the curve.

use crate::encoding::{Decode, Encode};
use crate::math::Fixed;
use crate::units::{Amounts, Cash, Owner, Tokens};

/// Takes note of entries as they happen. [`Exchange::keep_journal`](crate::Exchange::keep_journal) attaches one.
pub trait Journal: Send + Sync {
    fn note(&mut self, entry: &JournalEntry);
}

/// A fill, or a provider's part in a sale of pooled tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum JournalEntry {
    /// A bid bought from the instruction's taker or, in a crank, from the latest `Liquidated`.
    BidTaken(OrderFill),
    /// An ask sold to the instruction's taker.
    AskTaken(OrderFill),
    /// A bid woke, and bought from the pool.
    BidWoken(OrderFill),
    /// An ask woke, and sold to the pool.
    AskWoken(OrderFill),
    /// Liquidators sold to the pool. The bids that they sold to as well follow as `BidTaken`.
    Liquidated(Liquidation),
    /// A bid bought in the auction: from the instruction's latest `AskJoined` or, before any, from the pool.
    BidWon(OrderFill),
    /// The auction has come to this ask.
    AskJoined(JoinedAsk),
    /// A liquidator was credited its part of the liquidators' sale.
    LiquidatorPaid(Share),
    /// A provider was credited its part of the auction.
    ProviderPaid(Share),
}

/// What one resting order traded in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct OrderFill {
    pub owner: [u8; 32],
    /// The order's id.
    pub order: u64,
    pub lots: u32,
    /// The cash that the order paid or earned, with the fee if it traded with the pool.
    pub cash: Cash,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Liquidation {
    /// The liquidator, unless several sell together.
    pub seller: Option<[u8; 32]>,
    /// The lots that the pool bought, which may be none.
    pub lots: u32,
    /// What the pool paid, after its fee.
    pub cash: Cash,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct JoinedAsk {
    pub owner: [u8; 32],
    /// The order's id.
    pub order: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Share {
    pub owner: [u8; 32],
    /// The tokens that the provider sold, and the cash that they fetched. Each is rounded to the nearest atom.
    pub sold: Amounts,
}

impl Share {
    /// `None` if it comes to nothing.
    pub(crate) fn new(owner: Owner, cash: Fixed, lots: Fixed, lot_size: Tokens) -> Option<Self> {
        let sold = Amounts { cash: Cash(cash.rounded()), tokens: Tokens(lots.times(lot_size.0).rounded()) };
        (!sold.is_zero()).then_some(Self { owner, sold })
    }
}

impl JournalEntry {
    /// The most bytes that an entry takes in Borsh.
    pub const MAX_BYTES: usize =
        1 + size_of::<Owner>() + size_of::<u64>() + size_of::<u32>() + size_of::<Cash>();
}
