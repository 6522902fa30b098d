//! Catching a Unix time that is in the wrong unit.

use std::ops::Range;

use solana_sdk::clock::UnixTimestamp;

use crate::{Error, Result};

/// The years 2001 to 2199. What people write for "never", such as the year 9999 or `i64::MAX`, is outside
/// them in every unit.
const LIKELY: Range<UnixTimestamp> = 1_000_000_000..7_258_118_400;
const FINER_UNITS: [(&str, i64); 3] =
    [("milliseconds", 1_000), ("microseconds", 1_000_000), ("nanoseconds", 1_000_000_000)];

/// Refuses a Unix time that was evidently counted in milliseconds, microseconds or nanoseconds.
pub fn check_seconds(time: UnixTimestamp) -> Result<UnixTimestamp> {
    match FINER_UNITS.into_iter().find(|(_, per_second)| LIKELY.contains(&(time / per_second))) {
        Some((unit, per_second)) => Err(Error::NotSeconds { time, unit, seconds: time / per_second }),
        None => Ok(time),
    }
}
