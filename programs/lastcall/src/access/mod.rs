//! The only ways to reach a market's tables and vaults. Each compares the accounts that it is given with the
//! addresses in the Market, so a handler cannot use one unchecked.

mod funds;
mod provider;
mod rent;
mod system;
mod tables;
mod token;

use anchor_lang::prelude::*;
pub use funds::*;
pub(crate) use provider::{create_provider, held_row, open_provider};
pub(crate) use rent::{RentPayer, close_pda, create_account, grow_book, retire_pda};
pub use tables::*;
pub(crate) use token::create_vault;

pub(crate) fn now() -> Result<i64> {
    Ok(Clock::get()?.unix_timestamp)
}
