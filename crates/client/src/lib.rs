//! An async client for Lastcall, the exchange for things that expire.
//!
//! Start with [`Client`], which has one call for each action of three products:
//!
//! - [`exchange`]: markets, trades, orders and providers. Its types are also at the top of this crate.
//! - [`sales`]: an organiser sells an event's seats.
//! - [`entry`]: passes and doors.
//!
//! [`record`] has who traded what, and [`server`] reads it faster.
//! [`MarketKeys`] builds bare instructions for those who send their own transactions.

// The layers, lowest first. A module uses only its own layer and those below, which tests/layers checks.

// Layer: values, errors and the node
mod box_office_account;
pub mod cost;
pub mod csv;
mod decimal;
mod endpoint;
mod error;
mod instruction;
mod logs;
mod name;
pub mod rpc;
mod soundness;
mod time;
mod token;
mod warning;

// Layer: the client, to which each product adds its calls
mod client;

// Layer: the products
pub mod entry;
pub mod exchange;
pub mod sales;

// Layer: what spans products
pub mod defaults;
mod organising;
pub mod record;
pub mod server;

pub use client::Client;
pub use decimal::Decimal;
pub use error::{BoxOfficeError, DecodeError, Error, LastcallError, Refusal, Result};
pub use exchange::{
    Claim, ClaimSource, Clearing, Event, Events, Floor, History, HistoryEntry, Holder, ListedMarket,
    MarketKeys, MarketView, MissingAccounts, NewMarket, OpenOrder, Opening, OrderPlan, OrderUpdate, Outcome,
    Payout, Preview, PriceLevel, Snapshot, Stake, decode_market, decode_provider,
};
pub use name::{BadName, check_name, fold_name};
pub use rpc::{Connection, Receipt, Settings, Wallet};
pub use time::check_seconds;
pub use token::{Mint, MintInfo, Obstacle, TokenAccount, UiScale};
pub use warning::Warning;
pub use {box_office, lastcall as program, lastcall_engine as engine};
