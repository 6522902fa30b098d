//! Invitations. In an invited pool a row of the roster is the invitation, so it is kept until the market is over.

use crate::refusal::{Refusal, Result, require};
use crate::state::State;
use crate::tables::{Roster, Status};
use crate::units::Owner;

impl State {
    /// Lets `owner` deposit, for good, and returns its row. `row` is the one that it has already, if any.
    pub fn invite(&self, roster: &mut Roster, row: Option<u32>, owner: &Owner, now: i64) -> Result<u32> {
        require(self.params.is_invited(), Refusal::PoolIsOpen)?;
        self.check_open(now)?;
        if let Some(row) = row {
            return Ok(row);
        }
        require(!roster.is_full(), Refusal::RosterFull)?;
        let row = roster.add(owner);
        roster.rows[row as usize].status = Status::Departed as u8;
        Ok(row)
    }
}
