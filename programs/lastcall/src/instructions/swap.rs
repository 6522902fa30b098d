use anchor_lang::prelude::*;
use lastcall_engine::{Fill, Trade};

use crate::access::*;
use crate::error::refuse;
use crate::events::{Fills, Traded, emit};

#[derive(Accounts)]
pub struct Swap<'info> {
    pub owner: Signer<'info>,
    pub venue: Venue<'info>,
    pub funds: Funds<'info>,
}

impl Swap<'_> {
    pub(crate) fn trade(&self, trade: &Trade) -> Result<Fill> {
        let now = now()?;
        let fills = &mut Fills::default();
        let mut market = write_market(&self.venue.market)?;
        let vaults = self.funds.open(&self.venue.market, &market)?;
        let traded = self
            .venue
            .with_exchange(&mut market, fills, |exchange| exchange.trade(trade, now).map_err(refuse))?;
        let stamp = market.stamp(&self.venue.market.key(), now);
        emit(&Traded { stamp, trader: self.owner.key(), fill: traded.fill, side: trade.side() })?;
        fills.emit(&stamp);
        drop(market);

        vaults.collect(traded.paid, &self.owner)?;
        vaults.pay(traded.received, Delivery::Anywhere)?;
        Ok(traded.fill)
    }
}
