use anchor_lang::prelude::*;
use lastcall_engine::{Book, Side};

use crate::access::*;
use crate::error::refuse;
use crate::events::{LapsedCleared, emit};
use crate::state::Market;

#[derive(Accounts)]
pub struct ClearLapsed<'info> {
    #[account(mut)]
    pub market: AccountLoader<'info, Market>,
    /// CHECK: the bids or the asks, compared with the market's.
    #[account(mut)]
    pub book: UncheckedAccount<'info>,
}

impl ClearLapsed<'_> {
    pub(crate) fn clear(&self, side: Side, rank: u32) -> Result<u32> {
        let now = now()?;
        let mut market = write_market(&self.market)?;
        let mut book = write_table(&self.book, market.book(side))?;
        let orders =
            market.state.clear_lapsed(&mut Book::open(side, &mut book), rank, now).map_err(refuse)?;
        if orders > 0 {
            emit(&LapsedCleared { stamp: market.stamp(&self.market.key(), now), orders, side })?;
        }
        Ok(orders)
    }
}
