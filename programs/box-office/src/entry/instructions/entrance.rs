use anchor_lang::prelude::*;

use super::checks::{check_not_over, check_organiser};
use crate::clock::now;
use crate::entry::state::{ENTRANCE_SEED, ENTRY_FORMAT_VERSION, Entrance};
use crate::error::{BoxOfficeError, check};
use crate::market::read_market;

#[derive(Accounts)]
pub struct OpenEntrance<'info> {
    #[account(mut)]
    pub organiser: Signer<'info>,
    #[account(
        init,
        payer = organiser,
        space = Entrance::SIZE,
        seeds = [ENTRANCE_SEED, market.key().as_ref()],
        bump,
    )]
    pub entrance: Box<Account<'info, Entrance>>,
    /// CHECK: `read_market` checks its owner and its discriminator.
    pub market: UncheckedAccount<'info>,
    pub system_program: Program<'info, System>,
}

#[derive(Accounts)]
pub struct ExtendEntrance<'info> {
    pub organiser: Signer<'info>,
    #[account(mut)]
    pub entrance: Box<Account<'info, Entrance>>,
}

impl OpenEntrance<'_> {
    pub(crate) fn open(&mut self, ends: i64) -> Result<()> {
        let market = read_market(&self.market)?;
        check(market.version == lastcall::state::FORMAT_VERSION, BoxOfficeError::UnknownFormatVersion)?;
        // Without this check, a stranger could have fans burn their tickets for a door that nobody keeps.
        check(market.creator == *self.organiser.key, BoxOfficeError::NotMarketCreator)?;
        let params = &market.state.params;
        Entrance::check_end(params.expiry, ends, now()?)?;
        self.entrance.set_inner(Entrance {
            version: ENTRY_FORMAT_VERSION,
            market: self.market.key(),
            organiser: market.creator,
            token_mint: market.token_mint,
            token_program: market.token_program,
            lot_size: params.lot_size.0,
            starts: params.expiry,
            ends,
            passes: 0,
            doors: 0,
            seats: 0,
            admitted: 0,
            excess: 0,
            revisions: 0,
            spare: [0; 32],
            name: market.name().to_owned(),
        });
        Ok(())
    }
}

impl ExtendEntrance<'_> {
    pub(crate) fn extend(&mut self, ends: i64) -> Result<()> {
        let entrance = &mut self.entrance;
        check_organiser(entrance, &self.organiser)?;
        check_not_over(entrance)?;
        Entrance::check_end(entrance.starts, ends, entrance.ends)?;
        entrance.ends = ends;
        Ok(())
    }
}
