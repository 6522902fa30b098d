//! A sale's account. It begins with its discriminator and then its format version.

use anchor_lang::prelude::*;
use lastcall::engine::limits::MAX_ORDERS_PLACED;
use lastcall::engine::{Amounts, Lots, OrderRef, Tokens};

use super::pricing::{SaleTerms, period_at};
use crate::error::{BoxOfficeError, check};

/// The format version of a sale's account.
#[constant]
pub const SALES_FORMAT_VERSION: u8 = 1;
/// A sale's address is derived from this seed, its market and its organiser.
#[constant]
pub const SALE_SEED: &[u8] = b"sale";

/// The most asks of one sale: all that one call can place, and one for the seats of a reprice that was cut short.
const MAX_RUNGS: usize = MAX_ORDERS_PLACED + 1;

/// A sale owns an organiser's tickets and their asks. It copies what it needs from the market, which may close first.
#[account]
#[derive(Debug, PartialEq, Eq)]
pub struct Sale {
    pub version: u8,
    pub bump: u8,
    pub market: Pubkey,
    pub organiser: Pubkey,
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    /// The sale's associated account for cash. Anyone can deliver its asks' proceeds there.
    pub cash_account: Pubkey,
    /// The sale's associated account for tickets that are off the book.
    pub token_account: Pubkey,
    pub terms: SaleTerms,
    pub lot_size: Tokens,
    pub opened: i64,
    /// When the market's trading closes and its auction is due.
    pub retrieval: i64,
    /// The period whose prices the asks have.
    pub period: u8,
    /// Whether the last reprice met more bids than one transaction can fill. If so, it can be repeated in its period.
    pub cut_short: bool,
    /// Whether the organiser ended the sale before retrieval.
    pub ended: bool,
    /// The seats that were left when the asks were last placed.
    pub unsold: Lots,
    /// What the organiser has been paid so far, for display only. Each amount stops at the largest `u64`.
    pub collected: Amounts,
    pub spare: [u8; 64],
    /// The asks that were last placed. Some may have gone since.
    pub rungs: Vec<OrderRef>,
}

impl Sale {
    /// The account's bytes: its discriminator, the fields before `rungs`, and `rungs` at its longest.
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

    /// The seats still for sale, if the sale holds `tokens`. Tickets that someone sends in never raise the count, so a
    /// gift cannot take the price below where it would be with no sales at all.
    pub fn unsold_of(&self, tokens: Tokens) -> Lots {
        Lots(tokens.0 / self.lot_size.0).min(self.unsold)
    }

    pub(super) fn seeds(&self) -> [&[u8]; 4] {
        [SALE_SEED, self.market.as_ref(), self.organiser.as_ref(), std::slice::from_ref(&self.bump)]
    }

    pub(super) fn note_collected(&mut self, paid: Amounts) {
        let Amounts { cash, tokens } = &mut self.collected;
        (cash.0, tokens.0) = (cash.0.saturating_add(paid.cash.0), tokens.0.saturating_add(paid.tokens.0));
    }
}

pub(super) fn check_version(version: u8) -> Result<()> {
    check(version == SALES_FORMAT_VERSION, BoxOfficeError::UnknownFormatVersion)
}
