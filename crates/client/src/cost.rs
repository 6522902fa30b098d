//! What transactions and token accounts cost, for those who budget before they sign.

pub const LAMPORTS_PER_SIGNATURE: u64 = 5_000;

/// In bytes: an associated account with every extension that an accepted mint can ask for.
pub const LARGEST_TOKEN_ACCOUNT: usize = 195;

/// What the rent of every account is charged for, beyond its data.
pub(crate) const ACCOUNT_OVERHEAD_BYTES: usize = 128;
