use anchor_lang::prelude::*;
use lastcall_engine::Roster;

use crate::access::*;
use crate::events::{Cranked, Fills, emit};

#[derive(Accounts)]
pub struct Crank<'info> {
    pub venue: Venue<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub roster: UncheckedAccount<'info>,
}

impl Crank<'_> {
    /// With nothing due it succeeds and does nothing, so it is always safe to put in front of another instruction.
    pub(crate) fn crank(&self, budget: u32, entries: u32) -> Result<bool> {
        let now = now()?;
        let fills = &mut Fills::default();
        let mut market = write_market(&self.venue.market)?;
        let mut roster = write_table(&self.roster, &market.roster)?;
        let (had_work, has_more) = self.venue.with_exchange(&mut market, fills, |exchange| {
            let had_work = exchange.has_work(now);
            exchange.crank_up_to(&mut Roster::open(&mut roster), budget, entries, now);
            Ok((had_work, exchange.has_work(now)))
        })?;
        if had_work {
            let stamp = market.stamp(&self.venue.market.key(), now);
            let state = &market.state;
            emit(&Cranked {
                stamp,
                date: state.clock,
                c: state.curve.c,
                boundaries_run: state.boundaries_run,
                phase: state.phase(),
            })?;
            fills.emit(&stamp);
        }
        Ok(has_more)
    }
}
