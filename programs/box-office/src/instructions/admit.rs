use anchor_lang::prelude::*;

use super::checks::{check_door, check_not_over, check_pass};
use super::now;
use crate::entry::{Admission, Door, Entrance, Pass};
use crate::error::{BoxOfficeError, check};
use crate::events::Admitted;
use crate::state::check_version;

/// All that a door's key can sign for. There is no token account here, and no lamport moves.
#[derive(Accounts)]
pub struct AtDoor<'info> {
    pub door_key: Signer<'info>,
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    #[account(mut)]
    pub door: Box<Account<'info, Door>>,
    #[account(mut)]
    pub pass: Box<Account<'info, Pass>>,
}

impl AtDoor<'_> {
    pub(crate) fn admit(&mut self, id: u32, seats: u32, seen: u32) -> Result<()> {
        self.check_accounts()?;
        let now = check_not_over(&self.entrance)?;
        check(self.pass.admitted == seen, BoxOfficeError::AdmittedMeanwhile)?;
        check((1..=self.pass.seats_left()).contains(&seats), BoxOfficeError::InvalidAdmission)?;
        self.record(id, seats, now);
        Ok(())
    }

    /// These people are inside already, so another door's count is no reason to refuse. Nor is the event's end.
    pub(crate) fn record_late(&mut self, id: u32, seats: u32, time: i64) -> Result<()> {
        self.check_accounts()?;
        check((1..=self.pass.seats).contains(&seats), BoxOfficeError::InvalidAdmission)?;
        if !self.pass.has_recorded(id) {
            self.record(id, seats, time.max(self.pass.issued).min(now()?));
        }
        Ok(())
    }

    fn check_accounts(&self) -> Result<()> {
        check_version(self.entrance.version)?;
        check_door(&self.door, &self.entrance)?;
        check_pass(&self.pass, &self.entrance)?;
        check(self.door.key == *self.door_key.key, BoxOfficeError::WrongDoorKey)?;
        check(!self.door.revoked, BoxOfficeError::DoorRevoked)
    }

    #[inline(never)]
    fn record(&mut self, id: u32, seats: u32, time: i64) {
        let Self { entrance, door, pass, .. } = self;
        let admission = Admission { id, door: door.number, seats, time };
        let excess = pass.record(admission);
        door.admitted += u64::from(seats);
        entrance.admitted += u64::from(seats - excess);
        entrance.excess += u64::from(excess);
        entrance.revise(pass);
        emit!(Admitted { entrance: pass.entrance, holder: pass.holder, admission, excess });
    }
}
