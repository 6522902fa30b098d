use anchor_lang::prelude::*;
use lastcall_engine::{Book, OrderRef, PutOut};

use crate::access::*;
use crate::error::refuse;
use crate::events::{OrderPutOut, emit};
use crate::state::Market;

#[derive(Accounts)]
pub struct PutOutOrder<'info> {
    #[account(mut)]
    pub market: AccountLoader<'info, Market>,
    /// CHECK: the bids or the asks, compared with the market's.
    #[account(mut)]
    pub book: UncheckedAccount<'info>,
    pub funds: Funds<'info>,
    /// CHECK: the owner's associated account for cash. Only if it refuses may `funds` name another.
    pub associated_cash: UncheckedAccount<'info>,
    /// CHECK: the same for tokens.
    pub associated_tokens: UncheckedAccount<'info>,
}

impl PutOutOrder<'_> {
    /// With room in the book it succeeds and does nothing, so it is safe to put in front of `place_order`.
    pub(crate) fn put_out(&self, order: OrderRef) -> Result<()> {
        let now = now()?;
        let mut market = write_market(&self.market)?;
        let vaults = self.funds.open(&self.market, &market)?;
        let mut book = write_table(&self.book, market.book(order.side))?;
        let put_out =
            market.state.put_out(&mut Book::open(order.side, &mut book), order, now).map_err(refuse)?;
        let Some(PutOut { owner, paid }) = put_out else { return Ok(()) };
        let owner = Pubkey::from(owner);
        emit(&OrderPutOut { stamp: market.stamp(&self.market.key(), now), owner, paid, order })?;
        drop(market);

        vaults.pay_back(paid, &owner, [&self.associated_cash, &self.associated_tokens])
    }
}
