use anchor_lang::prelude::*;
use lastcall_engine::{Ladder, Roster, Standing};

use crate::access::*;
use crate::error::refuse;
use crate::state::Market;

#[derive(Accounts)]
pub struct ViewPosition<'info> {
    pub market: AccountLoader<'info, Market>,
    /// CHECK: compared with the market's.
    pub ladder: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    pub roster: UncheckedAccount<'info>,
    /// CHECK: must be a Provider of this market.
    pub provider: UncheckedAccount<'info>,
}

impl ViewPosition<'_> {
    pub(crate) fn view(&self) -> Result<Standing> {
        let market = read_market(&self.market)?;
        let row = open_provider(&self.provider, &self.market.key())?.row;
        let ladder = read_table(&self.ladder, &market.ladder)?;
        let roster = read_table(&self.roster, &market.roster)?;
        market
            .state
            .standing(Ladder::read(&ladder), &Roster::read(&roster)[row as usize], now()?)
            .map_err(refuse)
    }
}
