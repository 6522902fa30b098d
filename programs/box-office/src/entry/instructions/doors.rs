use anchor_lang::prelude::*;

use super::checks::{check_door, check_not_over, check_organiser};
use crate::entry::state::{DOOR_SEED, Door, ENTRY_FORMAT_VERSION, Entrance};
use crate::error::{BoxOfficeError, check};

#[derive(Accounts)]
#[instruction(key: Pubkey)]
pub struct AppointDoor<'info> {
    #[account(mut)]
    pub organiser: Signer<'info>,
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
    #[account(
        init,
        payer = organiser,
        space = Door::SIZE,
        seeds = [DOOR_SEED, entrance.key().as_ref(), key.as_ref()],
        bump,
    )]
    pub door: Box<Account<'info, Door>>,
    pub system_program: Program<'info, System>,
}

#[derive(Accounts)]
pub struct RevokeDoor<'info> {
    pub organiser: Signer<'info>,
    pub entrance: Box<Account<'info, Entrance>>,
    #[account(mut)]
    pub door: Box<Account<'info, Door>>,
}

impl AppointDoor<'_> {
    pub(crate) fn appoint(&mut self, key: Pubkey, name: String) -> Result<()> {
        let entrance = &mut self.entrance;
        check_organiser(entrance, &self.organiser)?;
        // No door closes before the end, so until then their count never gives a number twice.
        check_not_over(entrance)?;
        Door::check_name(&name)?;
        self.door.set_inner(Door {
            version: ENTRY_FORMAT_VERSION,
            entrance: entrance.key(),
            key,
            number: entrance.doors,
            revoked: false,
            admitted: 0,
            spare: [0; 16],
            name,
        });
        entrance.doors += 1;
        Ok(())
    }
}

impl RevokeDoor<'_> {
    pub(crate) fn revoke(&mut self) -> Result<()> {
        check_organiser(&self.entrance, &self.organiser)?;
        check_door(&self.door, &self.entrance)?;
        check(!self.door.revoked, BoxOfficeError::DoorRevoked)?;
        self.door.revoked = true;
        Ok(())
    }
}
