//! The most that a market accepts. Only the instruction that would pass a limit is refused: cranks, cancels
//! and claims move value that is already inside, so they never meet one.

use crate::units::{Cash, Exponent, Lots};

/// Cash held by one market, escrow included.
pub const MAX_CASH: Cash = Cash(4_000_000_000_000_000_000);
/// Lots held by one market, escrow included.
pub const MAX_LOTS: Lots = Lots(4_000_000_000);
/// Rows in the roster, which must fit in one 10 MiB account.
pub const MAX_PROVIDERS: usize = 32_000;
/// Rows in one side's book.
pub const MAX_ORDERS: usize = 100_000;
/// Orders that one update cancels and collects, together.
pub const MAX_ORDERS_COLLECTED: usize = 64;
/// Orders that one update places. What it returns for them must fit in 1,024 bytes.
pub const MAX_ORDERS_PLACED: usize = 24;
/// Floors that one lot may cross.
pub const MAX_FLOORS_PER_LOT: u32 = 256;
/// Resting orders that one clearing of lapsed orders looks at.
pub const CLEARING_WINDOW: usize = 4_000;
pub const MIN_EXPONENT: Exponent = Exponent(10_000_000);
pub const MAX_EXPONENT: Exponent = Exponent(100_000_000_000);
pub const MAX_FEE_BPS: u16 = 5_000;
/// Seconds from a market's creation to its expiry: a century.
pub const MAX_LIFE: i64 = 100 * 365 * 24 * 3600;
/// The most work that one crank takes on, in estimated compute units. It leaves room in a transaction for
/// the step that overshoots it.
pub const MAX_CRANK_BUDGET: u32 = 800_000;
/// The journal entries that one crank can log within a transaction's 10,000 bytes, with room for what a wallet adds.
pub const ENTRIES_IN_A_LOG: u32 = 96;
/// The unit of `c`, of `c_step` and of an exit's portion.
pub const BILLION: u64 = 1_000_000_000;
