//! An async client for Lastcall, the exchange for things that expire.
//!
//! Start with [`Client`], which reads markets as [`MarketView`]s and has one call for each action.
//! [`MarketKeys`] builds bare instructions for those who send their own transactions. [`sales`] and [`entry`] are for
//! the box office.

mod address;
mod clearing;
mod client;
pub mod cost;
mod decimal;
pub mod defaults;
pub mod entry;
mod error;
mod event;
mod instructions;
mod name;
mod preview;
mod refusal;
pub mod rpc;
pub mod sales;
mod snapshot;
mod soundness;
mod time;
mod token;
mod ui_scale;
mod unfit_mint;
mod view;
mod warning;

pub use address::{Holder, MarketKeys, Mint};
pub use clearing::{Clearing, OrderPlan};
pub use client::{
    Client, History, HistoryEntry, ListedMarket, MissingAccounts, NewMarket, Opening, Outcome, Payout, Stake,
};
pub use decimal::Decimal;
pub use error::{Error, Result};
pub use event::{Event, Events};
pub use lastcall::{OrderUpdate, error::LastcallError};
pub use name::{BadName, check_name};
pub use preview::Preview;
pub use refusal::Refusal;
pub use rpc::{Connection, Receipt, Settings, Wallet};
pub use snapshot::{DecodeError, Snapshot, decode_market, decode_provider};
pub use time::check_seconds;
pub use token::{MintInfo, Obstacle, TokenAccount};
pub use ui_scale::UiScale;
pub use view::{Claim, ClaimSource, Floor, MarketView, OpenOrder, PriceLevel};
pub use warning::Warning;
pub use {box_office, lastcall as program, lastcall_engine as engine};
