//! What several handlers ask of their accounts.

use std::cell::Ref;

use anchor_lang::prelude::*;
use lastcall::state::Market;

use super::now;
use crate::entry::{Door, Entrance, Pass};
use crate::error::{BoxOfficeError, check};
use crate::state::check_version;

pub fn read_market<'a>(account: &'a AccountInfo) -> Result<Ref<'a, Market>> {
    let data = account.try_borrow_data()?;
    let is_market = *account.owner == lastcall::ID && data.starts_with(Market::DISCRIMINATOR);
    check(is_market, BoxOfficeError::WrongMarket)?;
    Ok(Ref::map(data, |data| bytemuck::from_bytes(&data[8..8 + size_of::<Market>()])))
}

/// Returns the time.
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
