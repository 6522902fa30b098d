//! An event: tickets, a market for them, the organiser's sale on it, and an entrance.

use box_office::entry::Entrance;
use lastcall_engine::{AuctionKind, Price, State, Terms, Tokens};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

use super::EventSeed;
use crate::{
    Error, LastcallError, MintInfo, Result, Warning, check_seconds,
    entry::defaults::EVENT_LENGTH,
    exchange::{MarketKeys, Outcome, check_market_name, defaults},
    sales::{SaleKeys, SaleTerms},
};

/// An event to create.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NewEvent {
    pub name: String,
    /// When the event begins, which is its market's expiry.
    pub starts: UnixTimestamp,
    /// When selling stops, which is the market's retrieval. The auction must begin between this and the start.
    pub sales_close: UnixTimestamp,
    pub cash_mint: Pubkey,
    /// An existing mint, of which one whole token is a seat. `None` issues new tickets.
    pub token_mint: Option<Pubkey>,
    pub sale: SaleTerms,
    /// The auction's lowest price.
    pub reserve_price: Price,
    /// When its passes and doors stop working. `None` is a day after the start.
    pub ends: Option<UnixTimestamp>,
}

/// What [`Client::create_event`](crate::Client::create_event) would do.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EventPlan {
    pub next: EventStep,
    pub market: MarketKeys,
    pub sale: SaleKeys,
    pub tickets: MintInfo,
    pub terms: Terms,
    /// The most rent that the steps left can take, in lamports. All but the mint's and one empty account's comes back.
    pub rent: u64,
    /// The part of `rent` that is the sale's float.
    pub float: u64,
    pub warnings: Vec<Warning>,
    pub(crate) seed: EventSeed,
}

/// What is next in creating an event. Each step but `Done` is one transaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventStep {
    IssueTickets,
    OpenSale,
    Done,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpenedEvent {
    pub sale: SaleKeys,
    /// The transactions that were sent. There are none if the event was open already, on the terms that it was first
    /// given.
    pub outcomes: Vec<Outcome>,
}

impl NewEvent {
    /// An event whose sales close an hour before the start, and whose auction goes down to half the sale's lowest
    /// price.
    pub fn new(name: &str, starts: UnixTimestamp, cash_mint: Pubkey, sale: SaleTerms) -> Self {
        Self {
            name: name.to_owned(),
            starts,
            sales_close: starts.saturating_sub(defaults::AUCTION_WINDOW),
            cash_mint,
            token_mint: None,
            sale,
            reserve_price: Price(sale.lowest.0.div_ceil(2)),
            ends: None,
        }
    }

    /// Makes every seat sell at the list price, in the sale and at the auction.
    pub fn at_face_value(self) -> Self {
        let list = self.sale.list;
        Self { sale: SaleTerms { lowest: list, highest: list, ..self.sale }, reserve_price: list, ..self }
    }

    /// When the event's passes and doors stop working.
    pub fn end(&self) -> UnixTimestamp {
        self.ends.unwrap_or(self.starts.saturating_add(EVENT_LENGTH))
    }

    /// The market's terms, or why they or the sale's would be refused.
    pub(crate) fn checked_terms(&self, lot_size: Tokens, now: UnixTimestamp) -> Result<Terms> {
        check_seconds(self.starts).and(check_seconds(self.sales_close)).and(check_seconds(self.end()))?;
        check_market_name(&self.name)?;
        if self.token_mint == Some(self.cash_mint) {
            return Err(Error::Rule(LastcallError::SameMint));
        }
        self.sale.check().map_err(Error::SaleRule)?;
        let usual = defaults::terms(lot_size, self.sales_close, self.reserve_price);
        let terms = Terms { expiry: self.starts, auction: AuctionKind::Uniform, ..usual };
        State::new_invited(&terms, now)?;
        Entrance::check_end(self.starts, self.end(), now).map_err(Error::SaleRule)?;
        Ok(terms)
    }
}
