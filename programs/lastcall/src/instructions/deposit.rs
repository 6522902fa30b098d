use anchor_lang::prelude::*;
use lastcall_engine::{DepositRequest, Roster};

use crate::access::*;
use crate::error::refuse;
use crate::events::{Deposited, Fills, emit};
use crate::state::{PROVIDER_SEED, add_to_total};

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
    /// CHECK: created by the handler, unless the owner has one.
    #[account(mut, seeds = [PROVIDER_SEED, venue.market.key().as_ref(), owner.key().as_ref()], bump)]
    #[cfg(not(feature = "idl-build"))]
    pub provider: UncheckedAccount<'info>,
    // The IDL lists only the account types that some field has.
    #[account(mut, seeds = [PROVIDER_SEED, venue.market.key().as_ref(), owner.key().as_ref()], bump)]
    #[cfg(feature = "idl-build")]
    pub provider: AccountLoader<'info, crate::state::Provider>,
    pub funds: Funds<'info>,
    pub system_program: Program<'info, System>,
}

impl Deposit<'_> {
    pub(crate) fn deposit(&self, request: &DepositRequest, bump: u8) -> Result<()> {
        let now = now()?;
        let (address, owner) = (self.venue.market.key(), self.owner.key());
        let fills = &mut Fills::default();
        let mut market = write_market(&self.venue.market)?;
        let vaults = self.funds.open(&self.venue.market, &market)?;
        let provider = self.provider.as_ref();
        let row = held_row(provider, &address, &owner)?;
        let mut roster = write_table(&self.roster, &market.roster)?;
        let (deposited, ladder_size, roster_size) =
            self.venue.with_exchange(&mut market, fills, |exchange| {
                let roster = &mut Roster::open(&mut roster);
                let deposited =
                    exchange.deposit(roster, row, owner.as_array(), request, now).map_err(refuse)?;
                Ok((deposited, exchange.ladder.wanted_size(), roster.wanted_size()))
            })?;
        let stamp = market.stamp(&address, now);
        emit(&Deposited { stamp, owner, paid: deposited.paid })?;
        fills.emit(&stamp);
        drop((market, roster));

        if row.is_none() {
            create_provider(provider, bump, &address, &owner, deposited.row, &self.payer)?;
        }
        add_to_total(&mut open_provider(provider, &address)?.deposited, deposited.paid);
        vaults.collect(deposited.paid, &self.owner)?;
        RentPayer::new(&self.payer, &self.venue.market)
            .grow([&self.venue.ladder, &self.roster], [ladder_size, roster_size])
    }
}
