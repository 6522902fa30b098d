use anchor_lang::prelude::*;

use super::checks::{check_door, check_organiser, check_pass};
use crate::entry::events::SeatsRestored;
use crate::entry::state::{Door, Entrance, Pass};
use crate::error::{BoxOfficeError, check};

#[derive(Accounts)]
pub struct RestoreSeats<'info> {
    pub organiser: Signer<'info>,
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    /// The door that took the seats. It may have been revoked.
    #[account(mut)]
    pub door: Box<Account<'info, Door>>,
    #[account(mut)]
    pub pass: Box<Account<'info, Pass>>,
}

impl RestoreSeats<'_> {
    /// A door can record admissions after the event's end, so they can be undone after it too.
    pub(crate) fn restore(&mut self, seats: u32, revision: u64) -> Result<()> {
        let Self { organiser, entrance, door, pass } = self;
        check_organiser(entrance, organiser)?;
        check_door(door, entrance)?;
        check_pass(pass, entrance)?;
        // The revision keeps a repeated request from undoing someone's later, real admission.
        check(pass.revision == revision, BoxOfficeError::PassChanged)?;
        check((1..=door.admitted).contains(&seats.into()), BoxOfficeError::InvalidRestoration)?;
        let excess = pass.restore(door.number, seats)?;
        door.admitted -= u64::from(seats);
        entrance.admitted -= u64::from(seats - excess);
        entrance.excess -= u64::from(excess);
        entrance.revise(pass);
        emit!(SeatsRestored { entrance: pass.entrance, holder: pass.holder, door: door.number, seats });
        Ok(())
    }
}
