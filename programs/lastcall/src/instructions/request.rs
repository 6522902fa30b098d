use anchor_lang::Event;
use anchor_lang::prelude::*;
use lastcall_engine::{ExitRequest, Exponent, Roster, SpotBounds, State};

use crate::access::*;
use crate::error::refuse;
use crate::events::buffer::MaxSize;
use crate::events::{ExitRequested, ExitWithdrawn, Stamp, Voted, emit};
use crate::state::Market;

/// For changing what takes effect at the next boundary.
#[derive(Accounts)]
pub struct Request<'info> {
    pub owner: Signer<'info>,
    #[account(mut)]
    pub market: AccountLoader<'info, Market>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub roster: UncheckedAccount<'info>,
    /// CHECK: must be a Provider of this market.
    pub provider: UncheckedAccount<'info>,
}

impl Request<'_> {
    pub(crate) fn vote(&self, vote: Exponent, bounds: &SpotBounds) -> Result<()> {
        self.request(
            bounds,
            |state, roster, row, now| state.vote(roster, row, vote, now),
            |stamp, owner| Voted { stamp, owner, vote },
        )
    }

    pub(crate) fn request_exit(&self, request: &ExitRequest, bounds: &SpotBounds) -> Result<()> {
        self.request(
            bounds,
            |state, roster, row, now| state.request_exit(roster, row, request, now),
            |stamp, owner| ExitRequested { stamp, owner, request: *request },
        )
    }

    pub(crate) fn stay(&self) -> Result<()> {
        self.record(
            |state, roster, row, now| state.stay(roster, row, now),
            |stamp, owner| ExitWithdrawn { stamp, owner },
        )
    }

    pub(super) fn request<E: Event + MaxSize>(
        &self,
        bounds: &SpotBounds,
        write: impl FnOnce(&State, &mut Roster, u32, i64) -> lastcall_engine::Result<()>,
        event: impl FnOnce(Stamp, Pubkey) -> E,
    ) -> Result<()> {
        self.record(
            |state, roster, row, now| state.request(bounds, now, |state| write(state, roster, row, now)),
            event,
        )
    }

    fn record<E: Event + MaxSize>(
        &self,
        change: impl FnOnce(&mut State, &mut Roster, u32, i64) -> lastcall_engine::Result<()>,
        event: impl FnOnce(Stamp, Pubkey) -> E,
    ) -> Result<()> {
        let now = now()?;
        let (address, owner) = (self.market.key(), self.owner.key());
        let mut market = write_market(&self.market)?;
        let row = open_provider(&self.provider, &address)?.row_of(&owner)?;
        let mut roster = write_table(&self.roster, &market.roster)?;
        change(&mut market.state, &mut Roster::open(&mut roster), row, now).map_err(refuse)?;
        emit(&event(market.stamp(&address, now), owner))
    }
}
