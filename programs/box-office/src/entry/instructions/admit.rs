use anchor_lang::prelude::*;

use super::checks::{check_door, check_not_over, check_organiser, check_pass};
use crate::clock::now;
use crate::entry::events::Admitted;
use crate::entry::state::{Admission, Door, Entrance, Pass, check_version};
use crate::error::{BoxOfficeError, check};

/// The only accounts that a door's key can sign for. None is a token account, and no lamport moves.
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

/// The organiser records what a door could not send.
#[derive(Accounts)]
pub struct RecordHandover<'info> {
    pub organiser: Signer<'info>,
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    /// The door that let the people in. It may have been revoked.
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
        let admission = Admission { id, door: self.door.number, seats, time: now };
        record(&mut self.entrance, &mut self.door, &mut self.pass, admission);
        Ok(())
    }

    pub(crate) fn record_late(&mut self, id: u32, seats: u32, time: i64) -> Result<()> {
        self.check_accounts()?;
        let admission = Admission { id, door: self.door.number, seats, time };
        record_late(&mut self.entrance, &mut self.door, &mut self.pass, admission)
    }

    fn check_accounts(&self) -> Result<()> {
        check_version(self.entrance.version)?;
        check_door(&self.door, &self.entrance)?;
        check_pass(&self.pass, &self.entrance)?;
        check(self.door.key == *self.door_key.key, BoxOfficeError::WrongDoorKey)?;
        check(!self.door.revoked, BoxOfficeError::DoorRevoked)
    }
}

impl RecordHandover<'_> {
    pub(crate) fn record(&mut self, id: u32, seats: u32, time: i64) -> Result<()> {
        let Self { organiser, entrance, door, pass } = self;
        check_organiser(entrance, organiser)?;
        check_door(door, entrance)?;
        check_pass(pass, entrance)?;
        let admission = Admission { id, door: door.number, seats, time };
        record_late(entrance, door, pass, admission)
    }
}

/// Records people whom an offline door let in. They are inside already, so neither another door's count nor the
/// event's end is a reason to refuse.
fn record_late(
    entrance: &mut Entrance,
    door: &mut Door,
    pass: &mut Pass,
    admission: Admission,
) -> Result<()> {
    check((1..=pass.seats).contains(&admission.seats), BoxOfficeError::InvalidAdmission)?;
    if !pass.has_recorded(admission.id) {
        let time = admission.time.max(pass.issued).min(now()?);
        record(entrance, door, pass, Admission { time, ..admission });
    }
    Ok(())
}

#[inline(never)]
fn record(entrance: &mut Entrance, door: &mut Door, pass: &mut Pass, admission: Admission) {
    let excess = pass.record(admission);
    door.admitted += u64::from(admission.seats);
    entrance.admitted += u64::from(admission.seats - excess);
    entrance.excess += u64::from(excess);
    entrance.revise(pass);
    emit!(Admitted { entrance: pass.entrance, holder: pass.holder, admission, excess });
}
