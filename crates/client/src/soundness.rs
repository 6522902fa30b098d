//! Whether fetched bytes can be what a program wrote, since a node can send anything. Each product has the checks
//! of its own accounts, and this is what they share.

use solana_sdk::clock::UnixTimestamp;

/// The last second of the year 9999. Sums of a few such times cannot overflow.
const LAST_TIME: UnixTimestamp = 253_402_300_799;

pub fn is_time(time: UnixTimestamp) -> bool {
    (0..=LAST_TIME).contains(&time)
}
