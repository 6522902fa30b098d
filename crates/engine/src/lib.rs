//! Every rule of a Lastcall market, in integers, with no Solana type and no allocation.
//!
//! A market is a [`State`] and four tables: the [`Ladder`] of floors, the [`Roster`] of providers, and a
//! [`Book`] for each side. Whatever can move the price is a method of [`Exchange`]; the rest are methods of
//! [`State`] that borrow only the tables they need. Each checks first and writes afterwards, and returns the
//! amounts that the caller must then transfer.

#![cfg_attr(not(feature = "idl-build"), no_std)]
#![forbid(unsafe_code)]

#[cfg(feature = "owned")]
extern crate alloc;

// The layers, lowest first. A module uses only its own layer and those below, which tests/layers checks.

// Layer: numbers
mod encoding;
mod journal;
pub mod limits;
pub mod math;
mod refusal;
mod units;
mod work;

// Layer: the curve and the tables
mod curve;
mod params;
mod tables;

// Layer: the state
mod state;

// Layer: trading and providers
mod providers;
mod trading;

// Layer: the boundary and the auction
mod auction;
mod boundary;
mod pass;

// Layer: the crank
mod crank;

// Layer: for clients and tests, and not part of the program
#[cfg(feature = "owned")]
pub mod defaults;
#[cfg(feature = "owned")]
mod owned;

pub use curve::{Curve, Holdings, Point};
pub use journal::{JoinedAsk, Journal, JournalEntry, Liquidation, OrderFill, Share};
#[cfg(feature = "owned")]
pub use owned::{Change, OwnedMarket, TableBytes, UpdatedOrders};
pub use params::{AuctionKind, Params, PoolKind, Terms};
pub use providers::*;
pub use refusal::{Refusal, Result};
pub use state::{Auction, Average, Boundary, Exchange, Phase, Pool, State};
pub use tables::*;
pub use trading::*;
pub use units::{Amounts, Assets, Cash, Exponent, Lots, Owner, Price, Side, Tokens};
