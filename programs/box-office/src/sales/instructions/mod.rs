//! The accounts and handlers of the instructions for sales.

mod open_sale;
mod payout;
mod recover;
mod reprice;

pub use open_sale::*;
pub use payout::*;
pub use recover::*;
pub use reprice::*;
