//! What a vote, a floor or an exit would leave behind.

use lastcall_engine::{
    Change, ExitKind, Exponent, SpotBounds, Standing, defaults::is_spot_doubtful, math::Fixed,
};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

use crate::{MarketView, Result, Warning};

/// The market just after a request's boundary, if nothing else happens first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preview {
    /// Now in an invited pool, and the next boundary in an open one.
    pub date: UnixTimestamp,
    /// `None` if no provider is left.
    pub spot: Option<Fixed>,
    pub c: Exponent,
    pub position: Standing,
}

impl MarketView {
    /// What the request would leave, or why it would be refused.
    pub fn preview(&self, owner: &Pubkey, change: &Change, bounds: &SpotBounds) -> Result<Preview> {
        let (mut after, state) = (self.engine.clone(), &self.engine.state);
        let date = if state.params.is_invited() { self.now } else { state.next_deadline };
        after.request(owner.as_array(), change, bounds, self.now)?;
        after.crank_fully(date);
        let (spot, c) = (after.state.spot().map(|spot| spot.fixed()), after.state.curve.c);
        Ok(Preview { date, spot, c, position: after.standing(owner.as_array(), date)? })
    }

    /// A liquidation at a spot that may have been staged is allowed, and warned of.
    pub fn request_warning(&self, owner: &Pubkey, change: &Change) -> Option<Warning> {
        let liquidates = matches!(change, Change::Exit(exit) if exit.kind == ExitKind::Liquidate);
        (liquidates && is_spot_doubtful(&self.engine.state, &self.position(owner)?))
            .then_some(Warning::DoubtfulLiquidation)
    }
}
