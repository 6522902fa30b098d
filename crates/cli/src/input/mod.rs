//! Reads what people type: amounts, percentages, times, names and markets.

mod market;
mod name;
mod time;

pub use lastcall_operator::number::{Number, Percent, Quantity};
pub use market::MarketName;
pub use name::check_market_name;
pub use time::{Time, parse_duration};
