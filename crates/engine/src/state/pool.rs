//! The active providers' reserves, and the one way that the price moves.

use bytemuck::{Pod, Zeroable};

use super::Exchange;
use crate::curve::{Holdings, Point};
use crate::encoding::Encode;
use crate::math::{Fixed, Growth, Scaled};
use crate::units::Side;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Pool {
    /// Stays where it was while nobody is active.
    pub point: Point,
    /// The exact sum of the active levels' liquidity.
    pub liquidity: Fixed,
    /// `x` and `y`. Trades change the lots exactly; the cash follows from the point.
    pub reserves: Holdings,
    /// The active levels are the first this many of the ladder.
    pub active_levels: u32,
    pub spare: u32,
}

impl Pool {
    /// Providers came or went, which leaves the price alone.
    pub(crate) fn set_liquidity(&mut self, liquidity: Fixed) {
        self.liquidity = liquidity;
        self.reserves = self.point.holdings(liquidity);
    }
}

impl Exchange<'_> {
    /// Moves the pool to where a walk along the curve ended, freezing or thawing each level on the way.
    pub(crate) fn move_pool(&mut self, side: Side, end: &Pool) {
        let state = &mut *self.state;
        state.average.record(state.pool.point.spot, state.clock);
        let mut rate = state.pool.point.cash_rate;
        let mut travel_to = |point: &Point| {
            state.growth = state.growth + stretch(side, rate, point.cash_rate);
            rate = point.cash_rate;
            state.growth
        };
        let (from, to) = (state.pool.active_levels as usize, end.active_levels as usize);
        let levels = self.ladder.levels_mut();
        match side {
            Side::Buy => levels[from..to].iter_mut().for_each(|level| level.thaw(travel_to(&level.point))),
            Side::Sell => {
                levels[to..from].iter_mut().rev().for_each(|level| level.freeze(travel_to(&level.point)))
            }
        }
        travel_to(&end.point);
        state.pool = *end;
    }
}

/// The cash that one unit of liquidity moves between two rates.
///
/// A stretch within rounding of nothing counts as nothing. Otherwise a provider who freezes at the very price
/// where it joined would have some risk, and outrank in the auction those who have none.
fn stretch(side: Side, from: Scaled, to: Scaled) -> Growth {
    let moved = match side {
        Side::Buy => to - from,
        Side::Sell => from - to,
    };
    if moved > from.shifted(-50) { Growth::from_scaled(moved) } else { Growth::ZERO }
}
