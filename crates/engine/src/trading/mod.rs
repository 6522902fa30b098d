//! Trades and orders. A trade is first planned, which reads only, and then carried out, which cannot fail. A
//! quote is the plan alone.

mod chores;
mod clearing;
mod matching;
mod orders;
mod stretch;
mod trade;
mod update;
mod waking;
mod walk;

pub use clearing::PutOut;
pub(crate) use matching::Demand;
pub use matching::Fill;
pub use orders::{NewOrder, OrderKind, OrderRef, OrderRequest, Placed};
pub use trade::{BuyRequest, SellRequest, SpendRequest, Trade, Traded};
pub use update::{CollectedOrder, OrderChanges, PlacedOrder, Update};
