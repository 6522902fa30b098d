use anchor_lang::prelude::*;
use lastcall_engine::{FloorRequest, Ladder, SpotBounds};

use super::request::*;
use crate::access::*;
use crate::events::FloorRequested;

#[derive(Accounts)]
pub struct SetFloor<'info> {
    pub position: Request<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub ladder: UncheckedAccount<'info>,
    /// Pays the rent of one row, if the ladder has none left for the new floor.
    #[account(mut)]
    pub payer: Signer<'info>,
    pub system_program: Program<'info, System>,
}

impl SetFloor<'_> {
    pub(crate) fn set_floor(&self, request: &FloorRequest, bounds: &SpotBounds) -> Result<()> {
        let market = &self.position.market;
        let mut bytes = write_table(&self.ladder, &read_market(market)?.ladder)?;
        let mut ladder = Ladder::open(&mut bytes);
        self.position.request(
            bounds,
            |state, roster, row, now| state.set_floor(roster, &mut ladder, row, request, now),
            |stamp, owner| FloorRequested { stamp, owner, request: *request },
        )?;
        let size = ladder.wanted_size();
        drop(bytes);

        RentPayer::new(&self.payer, market).grow([&self.ladder], [size])
    }
}
