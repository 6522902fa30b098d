use anchor_lang::prelude::*;
use lastcall_engine::{Fill, Ladder, Queue, Side, Trade};

use crate::access::*;
use crate::error::refuse;
use crate::state::Market;

#[derive(Accounts)]
pub struct Quote<'info> {
    pub market: AccountLoader<'info, Market>,
    /// CHECK: compared with the market's.
    pub ladder: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    pub bids: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    pub asks: UncheckedAccount<'info>,
}

impl Quote<'_> {
    pub(crate) fn quote(&self, trade: &Trade) -> Result<Fill> {
        let market = read_market(&self.market)?;
        let ladder = read_table(&self.ladder, &market.ladder)?;
        let bids = read_table(&self.bids, &market.bids)?;
        let asks = read_table(&self.asks, &market.asks)?;
        let queue = Queue::open(if trade.side() == Side::Buy { &asks } else { &bids });
        market.state.quote(Ladder::read(&ladder), queue, trade, now()?).map_err(refuse)
    }
}
