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
        check(*creator.key == read_market(market)?.creator, LastcallError::WrongCreator)?;
        Invitation { owner: owner.key, payer, market, roster, provider }.issue(bump)
    }
}

/// A row of the roster and a Provider account, with which `deposit` accepts their owner.
pub(super) struct Invitation<'a, 'info> {
    pub owner: &'a Pubkey,
    pub payer: &'a Signer<'info>,
    pub market: &'a AccountLoader<'info, Market>,
    pub roster: &'a AccountInfo<'info>,
    pub provider: &'a AccountInfo<'info>,
}

impl Invitation<'_, '_> {
    pub fn issue(&self, bump: u8) -> Result<()> {
        let (now, address) = (now()?, self.market.key());
        let mut market = write_market(self.market)?;
        let is_invited = *self.provider.owner == crate::ID;
        let held =
            is_invited.then(|| open_provider(self.provider, &address)?.row_of(self.owner)).transpose()?;
        let mut bytes = write_table(self.roster, &market.roster)?;
        let mut roster = Roster::open(&mut bytes);
        let row = market.state.invite(&mut roster, held, self.owner.as_array(), now).map_err(refuse)?;
        if is_invited {
            return Ok(());
        }
        let size = roster.wanted_size();
        emit(&Invited { stamp: market.stamp(&address, now), owner: *self.owner })?;
        drop((market, bytes));

        create_provider(self.provider, bump, &address, self.owner, row, self.payer)?;
        RentPayer::new(self.payer, self.market).grow([(self.roster, size)])?;
        Ok(())
    }
}
