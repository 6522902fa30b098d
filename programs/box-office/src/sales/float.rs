//! A sale's float: the SOL that it holds beyond its own rent, from which reprices pay for new rows in the book.
//!
//! A filled rung frees its row, and a stranger can take that row before the next reprice needs it. The float is
//! sized so that repricing goes on even if that happens to every rung in every period.

use anchor_lang::prelude::constant;
use lastcall::engine::{Book, Lots};

use super::pricing::PERIODS;

/// The rows that a float holds for each rung. A rung can lose its row before the reprice of each period but the first.
#[constant]
pub const FLOAT_ROWS_PER_RUNG: u8 = 29;
/// The bytes of one row in the exchange's order book.
#[constant]
pub const BOOK_ROW_BYTES: u8 = 92;
const _: () = assert!(FLOAT_ROWS_PER_RUNG == PERIODS - 1);
const _: () = assert!(BOOK_ROW_BYTES as usize == Book::size(1) - Book::size(0));

/// The bytes whose rent was the float of a sale that release 2 opened: 50 rows. A new sale's depends on its seats.
#[constant]
pub const RENT_FLOAT_BYTES: u32 = 4_600;

/// The rows that a new sale's float pays for. A rung frees its row only by selling, so one for each seat is enough.
pub fn opening_rows(seats: Lots) -> u64 {
    let rungs = u64::BITS - seats.0.leading_zeros();
    seats.0.min(u64::from(rungs) * u64::from(FLOAT_ROWS_PER_RUNG))
}

/// The bytes whose rent is a new sale's float.
pub fn opening_bytes(seats: Lots) -> usize {
    opening_rows(seats) as usize * usize::from(BOOK_ROW_BYTES)
}
