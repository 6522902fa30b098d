use anchor_lang::prelude::*;
use lastcall_engine::{State, Terms};

use super::create_market::*;
use super::invite::Invitation;
use crate::state::PROVIDER_SEED;

#[derive(Accounts)]
pub struct CreateInvitedMarket<'info> {
    pub new: CreateMarket<'info>,
    /// CHECK: created by the handler, as the creator's own invitation.
    #[account(mut, seeds = [PROVIDER_SEED, new.market.key().as_ref(), new.creator.key().as_ref()], bump)]
    pub provider: UncheckedAccount<'info>,
}

impl CreateInvitedMarket<'_> {
    pub(crate) fn create(
        &self,
        id: u64,
        name: &str,
        terms: &Terms,
        bumps: &CreateInvitedMarketBumps,
    ) -> Result<()> {
        let CreateMarket { creator, market, roster, .. } = &self.new;
        let opened = self.new.create(id, name, &|now| State::new_invited(terms, now), &bumps.new)?;
        Invitation {
            owner: creator.key,
            payer: creator,
            market,
            roster: roster.as_ref(),
            provider: &self.provider,
        }
        .issue(opened, bumps.provider)
    }
}
