//! A sale's account. It begins with its discriminator and then its format version.

use anchor_lang::prelude::*;
use lastcall::engine::limits::MAX_ORDERS_PLACED;
use lastcall::engine::{Amounts, Lots, OrderRef, Tokens};

use crate::error::{BoxOfficeError, check};
use crate::pricing::{SaleTerms, period_at};

#[constant]
pub const FORMAT_VERSION: u8 = 1;
/// Then the market, and the organiser.
#[constant]
pub const SALE_SEED: &[u8] = b"sale";

/// The float of a sale that release 2 opened: the rent of 50 rows of a book. A new sale's depends on its seats.
#[constant]
pub const RENT_FLOAT_BYTES: u32 = 4_600;

/// A whole ladder, and one more for what a ladder that was cut short left over.
const MAX_RUNGS: usize = MAX_ORDERS_PLACED + 1;

/// It owns the tickets and their orders. It repeats what it needs of the market, which may close before it does.
#[account]
#[derive(Debug, PartialEq, Eq)]
pub struct Sale {
    pub version: u8,
    pub bump: u8,
    pub market: Pubkey,
    pub organiser: Pubkey,
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    /// The sale's associated accounts, into which anyone can deliver its orders' claims.
    pub cash_account: Pubkey,
    pub token_account: Pubkey,
    pub terms: SaleTerms,
    pub lot_size: Tokens,
    pub opened: i64,
    pub retrieval: i64,
    /// When the tickets were last placed.
    pub period: u8,
    /// They then met more bids than one transaction can fill, so the sale may be repriced again in that period.
    pub cut_short: bool,
    /// By the organiser, before retrieval.
    pub ended: bool,
    /// As of the last placing.
    pub unsold: Lots,
    /// Paid to the organiser so far, for display only. They stop at the largest `u64`.
    pub collected: Amounts,
    pub spare: [u8; 64],
    /// The asks that were last placed. Some may have gone since.
    pub rungs: Vec<OrderRef>,
}

impl Sale {
    /// The account's bytes: its discriminator, the fields before `rungs`, and those.
    pub const SIZE: usize = 8 + 341 + 4 + 13 * MAX_RUNGS;

    pub fn is_over(&self, now: i64) -> bool {
        self.ended || now >= self.retrieval
    }

    pub fn period_at(&self, now: i64) -> u8 {
        period_at(self.opened, self.retrieval, now)
    }

    pub fn can_reprice(&self, now: i64) -> bool {
        !self.is_over(now) && (self.cut_short || self.period_at(now) > self.period)
    }

    /// The seats still for sale, if it has these tokens. Tickets that someone sends in never raise the count, so a
    /// gift cannot take the price below where it would be with no sales at all.
    pub fn unsold_of(&self, tokens: Tokens) -> Lots {
        Lots(tokens.0 / self.lot_size.0).min(self.unsold)
    }

    pub(crate) fn seeds(&self) -> [&[u8]; 4] {
        [SALE_SEED, self.market.as_ref(), self.organiser.as_ref(), std::slice::from_ref(&self.bump)]
    }

    pub(crate) fn note_collected(&mut self, paid: Amounts) {
        let Amounts { cash, tokens } = &mut self.collected;
        (cash.0, tokens.0) = (cash.0.saturating_add(paid.cash.0), tokens.0.saturating_add(paid.tokens.0));
    }
}

pub(crate) fn check_version(version: u8) -> Result<()> {
    check(version == FORMAT_VERSION, BoxOfficeError::UnknownFormatVersion)
}
