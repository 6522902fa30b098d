//! Reads what people type: amounts, percentages, times and markets.

mod market;
mod number;
mod time;

pub use market::MarketName;
pub use number::{Number, Percent, Quantity};
pub use time::{Time, parse_duration};
