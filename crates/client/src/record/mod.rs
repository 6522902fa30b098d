//! The record: who traded what, read from the logs of a market's transactions, even after the market has closed.
//!
//! [`Client::record`](crate::Client::record) reads a [`Record`], which gives [`Trades`], a wallet's [`Statement`] and
//! [`Offer`]s, and an organiser's [`Takings`]. Each names its [`Gap`]s.
//!
//! To keep a record of your own, decode each transaction as [`Logged`], and add its [`Step`]s to [`Totals`] and
//! [`OrderTotals`]. Decoding needs no other transaction, and steps may be added in any order.

mod creation;
pub mod csv;
mod decoding;
mod facts;
mod gaps;
mod offers;
mod reading;
#[cfg(feature = "openapi")]
pub mod schema;
mod statement;
mod step;
mod takings;
pub(crate) mod text;
mod totals;
mod trade;
mod view;

pub use decoding::Logged;
pub use facts::MarketFacts;
pub use gaps::{Gap, GapCause};
pub use offers::{Offer, OfferStatus, OrderTotals, Stage};
pub use reading::MAX_TRANSACTIONS;
pub use statement::{AgainstHolding, AuctionPart, Dealings, Item, Net, Statement};
pub use step::{Fact, Release, SalePayment, Step};
pub use takings::Takings;
pub use totals::{SaleTotals, Sums, Totals, Volume};
pub use trade::{Party, Trade, TradeKind, Trades};
pub use view::{Gathering, Record};
