//! What the box office logs. Logs can be cut short, so nothing depends on these: the accounts hold all that is owed.

use anchor_lang::prelude::*;
use lastcall::engine::{Amounts, Lots, Tokens};

use crate::entry::Admission;
use crate::pricing::SaleTerms;

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaleOpened {
    pub sale: Pubkey,
    pub market: Pubkey,
    pub organiser: Pubkey,
    pub terms: SaleTerms,
}

/// The exchange's `OrdersUpdated` lists the rungs.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repriced {
    pub sale: Pubkey,
    pub period: u8,
    /// After those that resting bids took at once.
    pub unsold: Lots,
}

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collected {
    pub sale: Pubkey,
    pub paid: Amounts,
}

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaleEnded {
    pub sale: Pubkey,
}

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SaleClosed {
    pub sale: Pubkey,
    /// Over the sale's whole life.
    pub collected: Amounts,
    /// What `collected` is counted in, which no account may be left to say.
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    pub lot_size: Tokens,
}

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recovered {
    pub sale: Pubkey,
    pub mint: Pubkey,
    pub amount: u64,
}

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redeemed {
    pub entrance: Pubkey,
    pub holder: Pubkey,
    /// Those just burned.
    pub seats: u32,
}

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Admitted {
    pub entrance: Pubkey,
    pub holder: Pubkey,
    pub admission: Admission,
    /// Those of its seats that the pass no longer had.
    pub excess: u32,
}

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeatsRestored {
    pub entrance: Pubkey,
    pub holder: Pubkey,
    /// The number of the door that had taken them.
    pub door: u32,
    pub seats: u32,
}

#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntranceClosed {
    pub entrance: Pubkey,
    pub seats: u64,
    pub admitted: u64,
    pub excess: u64,
}
