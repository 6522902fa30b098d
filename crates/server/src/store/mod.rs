//! The database, on SQLite or PostgreSQL. It makes no request to a node.
//!
//! Any number of processes read it through a [`Database`]. One at a time holds its [`Writer`], and adds [`Batch`]es.

mod apply;
mod batch;
mod calls;
mod database;
mod field;
mod fills;
mod gaps;
mod location;
pub mod rows;
mod table;
mod unfit;
mod writer;

pub use apply::FEED_LENGTH;
pub use batch::{Batch, MarketAccounts, OpenMarket, Programs, Transaction};
pub use database::Database;
pub use field::{Field, Json};
pub use fills::Fills;
pub use gaps::{MAX_GAPS, gaps};
pub use location::Location;
pub(crate) use table::put;
pub use table::{Table, get, get_many};
pub use unfit::Unfit;
pub(crate) use writer::other_chain;
pub use writer::{RECORD_TABLES, Writer, unix_milliseconds};
