//! The rules of docs/rules.md, lot by lot and provider by provider, in high precision.
//!
//! This is the yardstick for the engine, so it shares no code with it and takes none of its shortcuts.
//! It rounds nothing but `c`, and has no size limits. Cash is in atoms, tokens in lots, prices in cash
//! atoms per lot, and times in seconds from the market's start.

mod action;
mod auction;
mod book;
mod boundary;
mod curve;
mod market;
mod params;
mod pool;
mod providing;
mod ties;
mod trading;

pub use action::{Action, Bounds, OrderId, OrderKind, Outcome, Refusal, Request, Side, Who};
pub use book::Order;
pub use market::Market;
pub use params::{Auction, BILLION, Params};
pub use pool::{Exit, Holdings, NewFloor, Provider};
pub use ties::{Decision, Margin, Margins};
