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

mod auction;
mod average;
mod boundary;
mod crank;
mod curve;
#[cfg(feature = "owned")]
pub mod defaults;
pub mod limits;
pub mod math;
#[cfg(feature = "owned")]
mod owned;
mod params;
mod pool;
mod providers;
mod refusal;
mod state;
mod tables;
mod trading;
mod units;
mod work;

pub use auction::Auction;
pub use average::Average;
pub use boundary::Boundary;
pub use curve::{Curve, Holdings, Point};
#[cfg(feature = "owned")]
pub use owned::{Change, OwnedMarket, TableBytes};
pub use params::{AuctionKind, Params, PoolKind, Terms};
pub use pool::Pool;
pub use providers::*;
pub use refusal::{Refusal, Result};
pub use state::{Exchange, Phase, State};
pub use tables::*;
pub use trading::*;
pub use units::{Amounts, Assets, Cash, Exponent, Lots, Owner, Price, Side, Tokens};

#[cfg(feature = "idl-build")]
use anchor_lang::AnchorSerialize as Encode;
use borsh::BorshDeserialize as Decode;
#[cfg(not(feature = "idl-build"))]
use borsh::BorshSerialize as Encode;
