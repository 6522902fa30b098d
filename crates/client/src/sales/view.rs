//! A sale as its organiser meets it.

use box_office::sales::pricing::{PERIODS, period_start};
use lastcall_engine::{Amounts, Cash, Lots, Price, Side, Tokens};
use solana_sdk::clock::UnixTimestamp;

use super::{Sale, SaleKeys};
use crate::{
    DecodeError,
    box_office_account::BoxOfficeAccount,
    exchange::{MarketView, OpenOrder, PriceLevel},
    token::saturating_sum,
};

/// A sale's own account, without its market.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ListedSale {
    pub keys: SaleKeys,
    pub account: Sale,
}

/// A sale, its token accounts and its market at one moment. Its methods make no request.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SaleView {
    pub keys: SaleKeys,
    pub account: Sale,
    /// The sale's market. `None` once that has closed.
    pub market: Option<MarketView>,
    /// What the sale's two token accounts hold.
    pub held: Amounts,
    /// The time of the fetch, by the chain's clock.
    pub now: UnixTimestamp,
    /// The sale's own rent, and its float.
    pub lamports: u64,
}

/// The SOL from which a sale's reprices pay for new rows in the book.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SaleFloat {
    pub lamports: u64,
    /// How many rows the float pays for.
    pub rows: u64,
}

pub fn decode_sale(data: &[u8]) -> Result<Sale, DecodeError> {
    Sale::decode(data)
}

impl ListedSale {
    /// Whether a reprice would be accepted, and would have anything to place.
    pub fn is_reprice_due(&self, now: UnixTimestamp) -> bool {
        self.account.can_reprice(now) && !self.account.unsold.is_zero()
    }
}

impl SaleView {
    /// Whether the sale has stopped selling, but for the auction.
    pub fn is_over(&self) -> bool {
        self.account.is_over(self.now)
    }

    /// The sale's asks that rest, or are still owed something.
    pub fn asks(&self) -> Vec<OpenOrder> {
        self.market.as_ref().map_or_else(Vec::new, |market| market.orders_of(&self.keys.sale))
    }

    /// The price of the sale's cheapest seat.
    pub fn price(&self) -> Option<Price> {
        self.asks().iter().filter(|ask| !ask.resting.is_zero()).map(|ask| ask.price).min()
    }

    /// The seats that have not sold, with any leftovers that the organiser has taken back.
    pub fn unsold(&self) -> Lots {
        let lots: u64 = self.asks().iter().map(|ask| ask.resting.0).sum();
        let resting = lots.saturating_mul(self.account.lot_size.0);
        let off_the_book = self.uncollected().tokens.0.saturating_add(self.account.collected.tokens.0);
        self.account.unsold_of(Tokens(resting.saturating_add(off_the_book)))
    }

    pub fn sold(&self) -> Lots {
        self.account.terms.seats - self.unsold()
    }

    /// The seats that the plan would have sold by this period.
    pub fn planned(&self) -> Lots {
        let terms = &self.account.terms;
        terms.seats - terms.plan(self.account.period_at(self.now))
    }

    /// All that the sale has taken in, collected or not.
    pub fn revenue(&self) -> Cash {
        Cash(self.account.collected.cash.0.saturating_add(self.uncollected().cash.0))
    }

    /// What a collection would pay now.
    pub fn collectable(&self) -> Amounts {
        let uncollected = self.uncollected();
        if self.is_over() { uncollected } else { Amounts::of_cash(uncollected.cash) }
    }

    /// From when the sale can next be repriced, unless no period is left.
    pub fn next_reprice(&self) -> Option<UnixTimestamp> {
        let Sale { opened, retrieval, period, cut_short, .. } = self.account;
        let next = period + u8::from(!cut_short);
        (next < PERIODS && !self.is_over()).then(|| period_start(opened, retrieval, next))
    }

    /// The bids that wait for a lower price or for the auction, best first.
    pub fn waiting_bids(&self) -> Vec<PriceLevel> {
        self.market.as_ref().map_or_else(Vec::new, |market| market.depth(Side::Buy))
    }

    /// What is in the sale's own accounts, or owed to its asks.
    fn uncollected(&self) -> Amounts {
        self.asks().iter().fold(self.held, |total, ask| saturating_sum(total, ask.claimable))
    }
}
