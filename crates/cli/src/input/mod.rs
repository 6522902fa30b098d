//! Reads what people type: amounts, percentages, times, names and markets.

mod market;
mod name;
mod time;

use std::path::Path;

use anyhow::Result;
pub use lastcall_operator::number::{Number, Percent, Quantity};
use lastcall_operator::{file, text};
pub use market::{MarketAddress, MarketName, names_of};
pub use name::check_market_name;
pub use time::{Time, parse_duration};

/// Applies `read` to an argument that may have been left out.
pub fn optional<T, U>(argument: &Option<T>, read: impl FnOnce(&T) -> Result<U>) -> Result<Option<U>> {
    argument.as_ref().map(read).transpose()
}

/// The text of a file that a person names, in whatever encoding it was saved.
pub fn read_text(path: &Path, max_bytes: usize) -> Result<String> {
    Ok(text::decode(&file::read(path, max_bytes as u64)?)?)
}
