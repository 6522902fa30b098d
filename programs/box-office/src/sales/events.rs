//! What sales log. Logs can be cut short, so nothing depends on these events: the accounts hold all that is owed.

use anchor_lang::prelude::*;
use lastcall::engine::{Amounts, Lots, Tokens};

use super::pricing::SaleTerms;

/// An organiser put tickets on sale.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaleOpened {
    pub sale: Pubkey,
    pub market: Pubkey,
    pub organiser: Pubkey,
    pub terms: SaleTerms,
}

/// A sale placed its asks at a period's prices. The exchange's `OrdersUpdated` lists them.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repriced {
    pub sale: Pubkey,
    pub period: u8,
    /// The seats left for sale, after resting bids took theirs at once.
    pub unsold: Lots,
}

/// A sale paid its organiser.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collected {
    pub sale: Pubkey,
    pub paid: Amounts,
}

/// An organiser ended a sale before the market's auction.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaleEnded {
    pub sale: Pubkey,
}

/// A sale's account closed, and its rent went back to the organiser.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaleClosed {
    pub sale: Pubkey,
    /// What the organiser was paid over the sale's whole life.
    pub collected: Amounts,
    /// The mint of the cash in `collected`. The sale and its market may both be gone, so the event names the units.
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    pub lot_size: Tokens,
}

/// An organiser was paid from a token account of the sale other than its usual two.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered {
    pub sale: Pubkey,
    pub mint: Pubkey,
    pub amount: u64,
}
