//! Whether fetched bytes can be a market that the exchange wrote.
//!
//! The engine trusts its accounts, because on the chain nothing else can write them. A node can send anything, and
//! false bytes would make the engine index out of bounds, overflow or loop. Each check here holds between any two
//! instructions, in every phase. `./run fuzz` tests that they accept every true market, and that nothing which they
//! accept panics.

pub mod auction;
pub mod funds;
pub mod providers;
pub mod state;
pub mod tables;

use lastcall_engine::math::{Fixed, Scaled};

/// No rate or weight comes near two to this power.
const LARGEST_SHIFT: i64 = 512;
/// Sums that rounding can part are compared to within one part in `2^10`, far more than it ever adds up to.
const SLACK_BITS: u32 = 10;

/// Whether a value is zero or has its top bit set, as the arithmetic needs. Risk can shrink almost without end.
fn is_number(value: Scaled) -> bool {
    value == Scaled::ZERO
        || (value.digits.leading_zeros() == 0 && (-(1 << 48)..=LARGEST_SHIFT).contains(&value.shift))
}

/// Whether a value can be divided by, and its logarithm taken.
fn is_rate(value: Scaled) -> bool {
    is_number(value) && !value.is_zero() && value.shift >= -LARGEST_SHIFT
}

fn is_roughly_within(amount: Fixed, limit: Fixed) -> bool {
    amount <= limit + limit.shifted_down(SLACK_BITS) + Fixed::from_whole(1 << SLACK_BITS)
}
