//! What a transaction asks for. A leader schedules it by these limits, whatever it then uses.

use std::sync::atomic::Ordering;

use super::Connection;

pub(super) const MAX_COMPUTE_UNITS: u32 = 1_400_000;
const MAX_LOADED_BYTES: u32 = 64 << 20;
/// For tables that grow, and accounts that are opened, while a transaction is on its way.
const SPARE_BYTES: u32 = 64 << 10;
const SALT_RANGE: u32 = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub compute_units: u32,
    pub loaded_bytes: u32,
}

impl Limits {
    pub const MOST: Self = Self { compute_units: MAX_COMPUTE_UNITS, loaded_bytes: MAX_LOADED_BYTES };

    /// Enough for the price to move past two floors. `loaded_bytes` is `None` if it is not known.
    pub fn tight(compute_units: u32, loaded_bytes: Option<u32>) -> Self {
        Self {
            compute_units: with_margin(compute_units, 10, 4_000),
            loaded_bytes: loaded_bytes.map_or(MAX_LOADED_BYTES, |bytes| bytes.saturating_add(SPARE_BYTES)),
        }
    }

    /// For a transaction that has run out once already.
    pub fn wide(compute_units: u32) -> Self {
        Self { compute_units: with_margin(compute_units, 25, 30_000), ..Self::MOST }
    }
}

impl Connection {
    /// Equal bytes are one transaction to the chain, so two deliberate, identical actions must differ. They differ
    /// in the last digits of this limit, which needs no memo program.
    pub(super) fn distinct_limit(&self, loaded_bytes: u32) -> u32 {
        let salt = self.shared.salt.fetch_add(1, Ordering::Relaxed);
        let least = loaded_bytes.min(MAX_LOADED_BYTES - SALT_RANGE);
        least + salt.wrapping_sub(least) % SALT_RANGE
    }
}

fn with_margin(compute_units: u32, percent: u32, more: u32) -> u32 {
    let compute_units = compute_units.min(MAX_COMPUTE_UNITS);
    (compute_units + compute_units * percent / 100 + more).min(MAX_COMPUTE_UNITS)
}
