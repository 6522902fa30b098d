//! The handlers.

mod admit;
mod checks;
mod doors;
mod entrance;
mod open_sale;
mod payout;
mod recover;
mod redeem;
mod reprice;
mod restore;
mod wind_up;

pub use admit::*;
use anchor_lang::prelude::*;
pub use doors::*;
pub use entrance::*;
pub use open_sale::*;
pub use payout::*;
pub use recover::*;
pub use redeem::*;
pub use reprice::*;
pub use restore::*;
pub use wind_up::*;

fn now() -> Result<i64> {
    Ok(Clock::get()?.unix_timestamp)
}
