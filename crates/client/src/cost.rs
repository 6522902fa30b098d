//! What transactions and token accounts cost, for those who budget before they sign.

pub const LAMPORTS_PER_SIGNATURE: u64 = 5_000;

/// The bytes of an associated token account with every extension that an accepted mint can ask for.
pub const LARGEST_TOKEN_ACCOUNT: usize = 195;

/// The bytes for which every account pays rent, beyond those of its data.
pub(crate) const ACCOUNT_OVERHEAD_BYTES: usize = 128;
