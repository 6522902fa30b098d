use anchor_lang::prelude::*;
use lastcall_engine::{DepositRequest, Roster};

use crate::access::*;
use crate::error::refuse;
use crate::events::{Deposited, emit};
use crate::state::{FORMAT_VERSION, PROVIDER_SEED, Provider, add_to_total};

#[derive(Accounts)]
pub struct Deposit<'info> {
    pub owner: Signer<'info>,
    /// Pays the rent of the provider account and of any new rows.
    #[account(mut)]
    pub payer: Signer<'info>,
    pub venue: Venue<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub roster: UncheckedAccount<'info>,
    #[account(
        init_if_needed,
        payer = payer,
        space = 8 + size_of::<Provider>(),
        seeds = [PROVIDER_SEED, venue.market.key().as_ref(), owner.key().as_ref()],
        bump,
    )]
    pub provider: AccountLoader<'info, Provider>,
    pub funds: Funds<'info>,
    pub system_program: Program<'info, System>,
}

impl Deposit<'_> {
    pub(crate) fn deposit(&self, request: &DepositRequest) -> Result<()> {
        let now = now()?;
        let (address, owner) = (self.venue.market.key(), self.owner.key());
        let mut market = write_market(&self.venue.market)?;
        let vaults = self.funds.open(&self.venue.market, &market)?;
        // Anchor writes a new account's discriminator only when the instruction ends.
        let (mut provider, row) = match self.provider.load_init() {
            Ok(provider) => (provider, None),
            Err(_) => {
                let provider = open_provider(self.provider.as_ref(), &address)?;
                let row = provider.row_of(&owner)?;
                (provider, Some(row))
            }
        };
        let mut roster = write_table(&self.roster, &market.roster)?;
        let (deposited, ladder_size, roster_size) = self.venue.with_exchange(&mut market, |exchange| {
            let roster = &mut Roster::open(&mut roster);
            let deposited = exchange.deposit(roster, row, owner.as_array(), request, now).map_err(refuse)?;
            Ok((deposited, exchange.ladder.wanted_size(), roster.wanted_size()))
        })?;
        *provider =
            Provider { version: FORMAT_VERSION, row: deposited.row, market: address, owner, ..*provider };
        add_to_total(&mut provider.deposited, deposited.paid);
        emit(&Deposited { stamp: market.stamp(&address, now), owner, paid: deposited.paid })?;
        drop((market, roster, provider));

        vaults.collect(deposited.paid, &self.owner)?;
        RentPayer::new(&self.payer, &self.venue.market)
            .grow([(&self.venue.ladder, ladder_size), (&self.roster, roster_size)])?;
        Ok(())
    }
}
