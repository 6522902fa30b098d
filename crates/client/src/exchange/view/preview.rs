//! What a vote, a floor or an exit would leave behind.

use lastcall_engine::{
    Cash, Change, ExitKind, Exponent, Lots, SpotBounds, Standing, Trade,
    defaults::{self, is_spot_doubtful},
    math::Fixed,
};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

use super::{MarketView, token_fraction};
use crate::{Result, Warning};

/// The market just after a request's boundary, if nothing else happens first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preview {
    /// When the request takes effect: now in an invited pool, and at the next boundary in an open one.
    pub date: UnixTimestamp,
    /// The pool's price. `None` if no provider is left.
    pub spot: Option<Fixed>,
    /// What a buyer would pay for the next lot. While every provider is frozen, that is well above spot.
    pub next_lot_costs: Option<Cash>,
    pub c: Exponent,
    pub position: Standing,
    /// The part of a token atom that the position cannot claim, as in [`MarketView::token_fraction`].
    pub token_fraction: Fixed,
}

impl MarketView {
    /// What the request would leave, or why it would be refused.
    pub fn preview(&self, owner: &Pubkey, change: &Change, bounds: &SpotBounds) -> Result<Preview> {
        let (mut after, state) = (self.engine.clone(), &self.engine.state);
        let date = if state.params.is_invited() { self.now } else { state.next_deadline };
        after.request(owner.as_array(), change, bounds, self.now)?;
        after.crank_fully(date);
        Ok(Preview {
            date,
            spot: after.state.spot().map(|spot| spot.fixed()),
            next_lot_costs: after.quote(&Trade::buy(Lots::ONE), date).ok().map(|fill| fill.cash),
            c: after.state.curve.c,
            position: after.standing(owner.as_array(), date)?,
            token_fraction: token_fraction(&after, owner),
        })
    }

    /// A warning if today's spot is under a request's `min_spot`, or if a liquidation would sell at a doubtful one.
    pub fn request_warning(&self, owner: &Pubkey, change: &Change) -> Option<Warning> {
        let (state, position) = (&self.engine.state, self.position(owner)?);
        let falls_short = |min_spot| !state.pool.point.meets(min_spot);
        match change {
            Change::Floor(request) => falls_short(request.min_spot).then_some(Warning::FloorWaitsForSpot),
            Change::Exit(exit) if exit.kind == ExitKind::Liquidate => {
                if falls_short(exit.min_spot) {
                    return Some(Warning::LiquidationBecomesRemoval);
                }
                let by_floor = defaults::exit_request_at(state, exit.kind, exit.portion, position.floor);
                (exit.min_spot < by_floor.min_spot && is_spot_doubtful(state, &position))
                    .then_some(Warning::DoubtfulLiquidation)
            }
            _ => None,
        }
    }
}
