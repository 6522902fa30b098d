//! Reads what people type: amounts, percentages and times.

mod number;
mod time;

pub use number::{Number, Percent};
pub use time::{Time, parse_duration};
