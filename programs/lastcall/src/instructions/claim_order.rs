use anchor_lang::prelude::*;
use lastcall_engine::{Assets, Book, OrderRef};

use crate::access::*;
use crate::error::refuse;
use crate::events::{OrderClaimed, emit};
use crate::state::Market;

#[derive(Accounts)]
pub struct ClaimOrder<'info> {
    pub caller: Signer<'info>,
    /// CHECK: compared with the order's.
    pub owner: UncheckedAccount<'info>,
    #[account(mut)]
    pub market: AccountLoader<'info, Market>,
    /// CHECK: the bids or the asks, compared with the market's.
    #[account(mut)]
    pub book: UncheckedAccount<'info>,
    pub funds: Funds<'info>,
}

impl ClaimOrder<'_> {
    pub(crate) fn claim(&self, order: OrderRef, assets: Assets) -> Result<()> {
        let now = now()?;
        let mut market = write_market(&self.market)?;
        let vaults = self.funds.open(&self.market, &market)?;
        let delivery = market.delivery(self.caller.key, self.owner.key, now);
        let mut book = write_table(&self.book, market.book(order.side))?;
        let book = &mut Book::open(order.side, &mut book);
        let paid =
            market.state.claim_order(book, self.owner.key.as_array(), order, assets, now).map_err(refuse)?;
        emit(&OrderClaimed {
            stamp: market.stamp(&self.market.key(), now),
            owner: self.owner.key(),
            paid,
            order,
        })?;
        drop(market);

        vaults.pay(paid, delivery)
    }
}
