//! The exchange: markets, trades, orders, providers and claims.
//!
//! Read a market as a [`MarketView`] with [`Client::market`](crate::Client::market), and act with calls such as
//! [`Client::trade`](crate::Client::trade). [`MarketKeys`] builds bare instructions.

mod actions;
pub(crate) mod cranking;
pub mod defaults;
pub(crate) mod funding;
mod history;
mod instructions;
pub(crate) mod keys;
mod logs;
mod outcome;
mod parts;
mod reading;
pub(crate) mod receiving;
mod snapshot;
mod soundness;
mod view;
mod warnings;

pub(crate) use actions::check_market_name;
pub use actions::{NewMarket, Opening, Payout};
pub use history::{History, HistoryEntry};
pub use keys::{Holder, MarketKeys};
pub use lastcall::OrderUpdate;
pub use logs::{Event, Events};
pub use outcome::Outcome;
pub use reading::{ListedMarket, Stake};
pub use receiving::MissingAccounts;
pub use snapshot::{Snapshot, decode_market, decode_provider};
pub use view::{Claim, ClaimSource, Clearing, Floor, MarketView, OpenOrder, OrderPlan, Preview, PriceLevel};
