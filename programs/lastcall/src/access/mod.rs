//! The only ways to reach a market's tables and vaults. Each compares the accounts that it is given with the
//! addresses in the Market, so a handler cannot use one unchecked.

mod funds;
mod provider;
mod rent;
mod tables;
mod token;

use anchor_lang::prelude::*;
pub use funds::*;
pub(crate) use provider::{create_provider, open_provider};
pub(crate) use rent::{RentPayer, close_pda, create_pda, retire_pda};
pub use tables::*;

pub(crate) fn now() -> Result<i64> {
    Ok(Clock::get()?.unix_timestamp)
}
