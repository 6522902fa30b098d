use std::cell::RefMut;

use anchor_lang::prelude::*;
use lastcall_engine::Roster;

use crate::access::*;
use crate::error::{LastcallError, check, refuse};
use crate::events::{Invited, emit};
use crate::state::{Market, PROVIDER_SEED};

#[derive(Accounts)]
pub struct Invite<'info> {
    pub creator: Signer<'info>,
    /// Pays the rent of the provider account and of its row.
    #[account(mut)]
    pub payer: Signer<'info>,
    /// CHECK: anyone. It is writable, since an owner who could not take the provider account's rent would keep
    /// the market from closing.
    #[account(mut)]
    pub owner: UncheckedAccount<'info>,
    #[account(mut)]
    pub market: AccountLoader<'info, Market>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub roster: UncheckedAccount<'info>,
    /// CHECK: created by the handler, unless the owner is invited already.
    #[account(mut, seeds = [PROVIDER_SEED, market.key().as_ref(), owner.key().as_ref()], bump)]
    pub provider: UncheckedAccount<'info>,
    pub system_program: Program<'info, System>,
}

impl Invite<'_> {
    pub(crate) fn invite(&self, bump: u8) -> Result<()> {
        let Self { creator, payer, owner, market, roster, provider, .. } = self;
        let opened = write_market(market)?;
        check(*creator.key == opened.creator, LastcallError::WrongCreator)?;
        Invitation { owner: owner.key, payer, market: market.as_ref(), roster, provider }.issue(opened, bump)
    }
}

/// A row of the roster and a Provider account, with which `deposit` accepts their owner.
pub(super) struct Invitation<'a, 'info> {
    pub owner: &'a Pubkey,
    pub payer: &'a Signer<'info>,
    pub market: &'a AccountInfo<'info>,
    pub roster: &'a AccountInfo<'info>,
    pub provider: &'a AccountInfo<'info>,
}

impl Invitation<'_, '_> {
    pub fn issue(&self, mut market: RefMut<Market>, bump: u8) -> Result<()> {
        let (now, address) = (now()?, self.market.key());
        let held = held_row(self.provider, &address, self.owner)?;
        let mut bytes = write_table(self.roster, &market.roster)?;
        let mut roster = Roster::open(&mut bytes);
        let row = market.state.invite(&mut roster, held, self.owner.as_array(), now).map_err(refuse)?;
        if held.is_some() {
            return Ok(());
        }
        let size = roster.wanted_size();
        emit(&Invited { stamp: market.stamp(&address, now), owner: *self.owner })?;
        drop((market, bytes));

        create_provider(self.provider, bump, &address, self.owner, row, self.payer)?;
        RentPayer::new(self.payer, self.market).grow([self.roster], [size])
    }
}
