use anchor_lang::prelude::*;
use lastcall_engine::{Assets, Cash, Ladder, Roster};

use crate::access::*;
use crate::error::refuse;
use crate::events::{Claimed, FeesEarned, emit};
use crate::state::{Market, add_to_total};

#[derive(Accounts)]
pub struct Claim<'info> {
    pub caller: Signer<'info>,
    /// CHECK: compared with the provider's. It gets the provider account's rent with the last claim.
    #[account(mut)]
    pub owner: UncheckedAccount<'info>,
    #[account(mut)]
    pub market: AccountLoader<'info, Market>,
    /// CHECK: compared with the market's.
    pub ladder: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub roster: UncheckedAccount<'info>,
    /// CHECK: must be a Provider of this market.
    #[account(mut)]
    pub provider: UncheckedAccount<'info>,
    pub funds: Funds<'info>,
}

impl Claim<'_> {
    pub(crate) fn claim(&self, assets: Assets) -> Result<()> {
        let now = now()?;
        let (address, owner) = (self.market.key(), self.owner.key());
        let mut market = write_market(&self.market)?;
        let vaults = self.funds.open(&self.market, &market)?;
        let delivery = market.delivery(self.caller.key, &owner, now);
        let mut provider = open_provider(&self.provider, &address)?;
        let row = provider.row_of(&owner)?;
        let ladder = read_table(&self.ladder, &market.ladder)?;
        let mut roster = write_table(&self.roster, &market.roster)?;
        // A claim that closes the position erases its row, and has no fees left to catch up on.
        let fees = Cash(Roster::read(&roster).get(row as usize).map_or(0, |position| position.fees.whole));
        let claimed = market
            .state
            .claim(&mut Roster::open(&mut roster), Ladder::read(&ladder), row, assets, now)
            .map_err(refuse)?;
        add_to_total(&mut provider.claimed, claimed.paid);
        emit(&Claimed {
            stamp: market.stamp(&address, now),
            owner,
            paid: claimed.paid,
            closed: claimed.released,
        })?;
        drop((market, ladder, roster, provider));

        vaults.pay(claimed.paid, delivery)?;
        if claimed.released {
            emit(&FeesEarned { market: address, owner, fees })?;
            close_pda(&self.provider, &self.owner)?;
        }
        Ok(())
    }
}
