//! What anyone may do to other people's orders, so that nobody can clog a book.

use super::OrderRef;
use super::orders::find;
use crate::refusal::{Refusal, Result, require};
use crate::state::State;
use crate::tables::Book;
use crate::units::{Amounts, Assets, Owner};

/// An order that made room in a full book, and what its owner must be paid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PutOut {
    pub owner: Owner,
    pub paid: Amounts,
}

impl State {
    /// Takes the lapsed orders off the book, in one window from `rank` down, and counts them. Their escrow
    /// waits for its claim.
    pub fn clear_lapsed(&self, book: &mut Book, rank: u32, now: i64) -> Result<u32> {
        self.check_open(now)?;
        Ok(book.prune_window(rank as usize, now, &self.params))
    }

    /// Frees one row of a full book, and does nothing to a book that has room.
    ///
    /// Any order that can no longer trade may go. A live one goes only if it is the worst and every row rests.
    /// Otherwise rows that cost nothing to hold would get every live order put out.
    pub fn put_out(&mut self, book: &mut Book, order: OrderRef, now: i64) -> Result<Option<PutOut>> {
        self.check_open(now)?;
        if !book.is_full() {
            return Ok(None);
        }
        let found = *find(book, order)?;
        if found.is_resting() {
            require(found.has_expired(now) || book.first_to_go() == Some(order.row), Refusal::NotWorstOrder)?;
            book.retire(order.row, &self.params);
        }
        Ok(Some(PutOut { owner: found.owner, paid: self.pay_order(book, order, Assets::Both) }))
    }
}
