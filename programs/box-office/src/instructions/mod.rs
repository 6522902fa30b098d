//! The handlers.

mod open_sale;
mod payout;
mod recover;
mod reprice;

use anchor_lang::prelude::*;
pub use open_sale::*;
pub use payout::*;
pub use recover::*;
pub use reprice::*;

fn now() -> Result<i64> {
    Ok(Clock::get()?.unix_timestamp)
}
