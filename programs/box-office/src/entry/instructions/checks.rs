//! What several of entry's handlers ask of their accounts.

use anchor_lang::prelude::*;

use crate::clock::now;
use crate::entry::state::{Door, Entrance, Pass, check_version};
use crate::error::{BoxOfficeError, check};

/// Checks that the event has not ended, and returns the time.
pub fn check_not_over(entrance: &Entrance) -> Result<i64> {
    let now = now()?;
    check_version(entrance.version)?;
    check(!entrance.is_over(now), BoxOfficeError::EventOver)?;
    Ok(now)
}

pub fn check_organiser(entrance: &Entrance, account: &AccountInfo) -> Result<()> {
    check_version(entrance.version)?;
    check(*account.key == entrance.organiser, BoxOfficeError::WrongOrganiser)
}

pub fn check_pass(pass: &Pass, entrance: &Account<Entrance>) -> Result<()> {
    check_version(pass.version)?;
    check(pass.entrance == entrance.key(), BoxOfficeError::WrongEntrance)
}

pub fn check_door(door: &Door, entrance: &Account<Entrance>) -> Result<()> {
    check_version(door.version)?;
    check(door.entrance == entrance.key(), BoxOfficeError::WrongEntrance)
}
