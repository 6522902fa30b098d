//! Closes an event's accounts after its end. Nobody signs, since rent can go only to whoever paid it.

use anchor_lang::prelude::*;

use super::checks::{check_door, check_organiser, check_pass};
use crate::clock::now;
use crate::entry::events::EntranceClosed;
use crate::entry::state::{Door, Entrance, Pass, check_version};
use crate::error::{BoxOfficeError, check};

#[derive(Accounts)]
pub struct ClosePass<'info> {
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    #[account(mut)]
    pub pass: Box<Account<'info, Pass>>,
    /// CHECK: compared with the pass's payer.
    #[account(mut)]
    pub payer: UncheckedAccount<'info>,
}

#[derive(Accounts)]
pub struct CloseDoor<'info> {
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    #[account(mut)]
    pub door: Box<Account<'info, Door>>,
    /// CHECK: compared with the entrance's organiser.
    #[account(mut)]
    pub organiser: UncheckedAccount<'info>,
}

#[derive(Accounts)]
pub struct CloseEntrance<'info> {
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    /// CHECK: compared with the entrance's organiser.
    #[account(mut)]
    pub organiser: UncheckedAccount<'info>,
}

impl ClosePass<'_> {
    pub(crate) fn close(&mut self) -> Result<()> {
        check_over(&self.entrance)?;
        check_pass(&self.pass, &self.entrance)?;
        check(*self.payer.key == self.pass.payer, BoxOfficeError::WrongPayer)?;
        self.entrance.passes -= 1;
        self.entrance.revisions -= self.pass.revision;
        self.pass.close(self.payer.to_account_info())
    }
}

impl CloseDoor<'_> {
    pub(crate) fn close(&mut self) -> Result<()> {
        check_over(&self.entrance)?;
        check_door(&self.door, &self.entrance)?;
        check_organiser(&self.entrance, &self.organiser)?;
        self.entrance.doors -= 1;
        self.door.close(self.organiser.to_account_info())
    }
}

impl CloseEntrance<'_> {
    pub(crate) fn close(&mut self) -> Result<()> {
        check_over(&self.entrance)?;
        check_organiser(&self.entrance, &self.organiser)?;
        let Entrance { passes, doors, seats, admitted, excess, .. } = **self.entrance;
        check(passes == 0 && doors == 0, BoxOfficeError::EntranceInUse)?;
        emit!(EntranceClosed { entrance: self.entrance.key(), seats, admitted, excess });
        self.entrance.close(self.organiser.to_account_info())
    }
}

fn check_over(entrance: &Entrance) -> Result<()> {
    check_version(entrance.version)?;
    check(entrance.is_over(now()?), BoxOfficeError::EventNotOver)
}
