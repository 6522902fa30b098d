//! The API's SQL. Each query reads a page's worth of an index, and is the same on SQLite and PostgreSQL.

mod box_office;
mod markets;
mod reading;
mod sql;
mod trades;
mod wallets;

pub use markets::{Accounts, MarketFilter, Search, Status, StoredMarket};
pub use reading::{Reader, Reading};
pub use trades::{Order, TradeFilter};
pub use wallets::OfferKey;
