//! Limits that hold for both sales and entry.

use anchor_lang::prelude::constant;

/// The most seats in one sale, or on one pass.
#[constant]
pub const MAX_SEATS: u64 = 10_000_000;
