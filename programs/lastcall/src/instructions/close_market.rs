use anchor_lang::prelude::*;
use lastcall_engine::Roster;

use crate::access::*;
use crate::error::{LastcallError, check, refuse};
use crate::events::{Fills, MarketClosed, emit};

#[derive(Accounts)]
pub struct CloseMarket<'info> {
    pub caller: Signer<'info>,
    /// CHECK: compared with the market's. It gets the rent, and `funds` names its token accounts.
    #[account(mut)]
    pub creator: UncheckedAccount<'info>,
    pub venue: Venue<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub roster: UncheckedAccount<'info>,
    pub funds: Funds<'info>,
}

impl CloseMarket<'_> {
    pub(crate) fn close_market(&self) -> Result<()> {
        let now = now()?;
        let venue = &self.venue;
        let mut market = write_market(&venue.market)?;
        check(*self.creator.key == market.creator, LastcallError::WrongCreator)?;
        let vaults = self.funds.open(&venue.market, &market)?;
        let delivery = market.delivery(self.caller.key, self.creator.key, now);
        let providers = Roster::open(&mut write_table(&self.roster, &market.roster)?).occupied();
        venue.with_exchange(&mut market, &mut Fills::default(), |exchange| {
            exchange
                .state
                .check_closable(providers + exchange.bids.occupied() + exchange.asks.occupied())
                .map_err(refuse)
        })?;
        let stamp = market.stamp(&venue.market.key(), now);
        let description = market.description(&stamp.market);
        drop(market);

        let swept = vaults.close(delivery, &self.creator)?;
        for account in [venue.market.as_ref(), &self.roster, &venue.bids, &venue.asks] {
            close_pda(account, &self.creator)?;
        }
        // The ladder stays and not the Market, whose absence is how callers tell that it has closed.
        retire_pda(&venue.ladder, &self.creator)?;
        emit(&MarketClosed { stamp, swept })?;
        description.emit()
    }
}
