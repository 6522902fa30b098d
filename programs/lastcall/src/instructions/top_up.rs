use anchor_lang::prelude::*;
use lastcall_engine::{DepositRequest, Roster};

use crate::access::*;
use crate::error::refuse;
use crate::events::{Deposited, Fills, emit};
use crate::state::add_to_total;

#[derive(Accounts)]
pub struct TopUp<'info> {
    pub owner: Signer<'info>,
    pub venue: Venue<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub roster: UncheckedAccount<'info>,
    /// CHECK: must be a Provider of this market.
    #[account(mut)]
    pub provider: UncheckedAccount<'info>,
    pub funds: Funds<'info>,
}

impl TopUp<'_> {
    pub(crate) fn top_up(&self, request: &DepositRequest) -> Result<()> {
        let now = now()?;
        let (address, owner) = (self.venue.market.key(), self.owner.key());
        let fills = &mut Fills::default();
        let mut market = write_market(&self.venue.market)?;
        let vaults = self.funds.open(&self.venue.market, &market)?;
        let mut provider = open_provider(&self.provider, &address)?;
        let row = provider.row_of(&owner)?;
        let mut roster = write_table(&self.roster, &market.roster)?;
        let deposited = self.venue.with_exchange(&mut market, fills, |exchange| {
            exchange.top_up(&mut Roster::open(&mut roster), row, request, now).map_err(refuse)
        })?;
        add_to_total(&mut provider.deposited, deposited.paid);
        let stamp = market.stamp(&address, now);
        emit(&Deposited { stamp, owner, paid: deposited.paid })?;
        fills.emit(&stamp);
        drop((market, roster, provider));

        vaults.collect(deposited.paid, &self.owner)
    }
}
