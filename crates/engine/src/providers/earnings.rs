//! Brings a provider's row up to date, and turns what it is owed into whole atoms.

use crate::curve::{Holdings, Point};
use crate::math::{Fixed, Growth, Scaled};
use crate::state::State;
use crate::tables::{Ladder, Level, Position};

impl State {
    /// Credits the fees, risk and freed surplus that a position has come by since it was last touched. Returns
    /// the place of its level.
    pub(crate) fn catch_up(&mut self, levels: &[Level], position: &mut Position) -> usize {
        let place = Ladder::place_of(levels, position.floor);
        let growth = self.level_growth(levels, place);
        if growth != position.mark {
            let (moved, fees) = self.earnings(position, growth);
            position.mark = growth;
            position.risk += moved;
            position.fees += fees;
            self.credit_cash(position, fees);
        }
        if levels[place].has_thawed != 0 && !position.surplus.is_zero() {
            let surplus = core::mem::take(&mut position.surplus);
            self.credit(position, &surplus);
        }
        place
    }

    /// All that the pool owes a provider who is on the ladder: its holdings, and the fees not yet credited to it.
    /// Unlike [`Self::standing`], it answers while a crank is under way.
    #[cfg(feature = "owned")]
    pub fn pooled_for(&self, levels: &[Level], position: &Position) -> Holdings {
        let place = Ladder::place_of(levels, position.floor);
        let (_, fees) = self.earnings(position, self.level_growth(levels, place));
        self.holdings(levels, place, position) + Holdings { cash: fees, lots: Fixed::ZERO }
    }

    /// The cash that a position has moved while its level's growth rose to `growth`, and the fee on that.
    #[inline(always)]
    fn earnings(&self, position: &Position, growth: Growth) -> (Scaled, Fixed) {
        let moved = position.liquidity.scaled() * (growth - position.mark).scaled();
        (moved, (moved * Fixed::from_fraction(self.fee).scaled()).fixed())
    }

    pub(crate) fn is_active(&self, place: usize) -> bool {
        place < self.pool.active_levels as usize
    }

    /// The growth that the level at `place` has taken part in.
    pub(crate) fn level_growth(&self, levels: &[Level], place: usize) -> Growth {
        if self.is_active(place) { self.growth - levels[place].mark } else { levels[place].mark }
    }

    /// Where the level at `place` is on the curve: with the pool, or frozen at its floor.
    pub(crate) fn level_point<'a>(&'a self, levels: &'a [Level], place: usize) -> &'a Point {
        if self.is_active(place) { &self.pool.point } else { &levels[place].point }
    }

    /// All that a position which has caught up holds.
    pub(crate) fn holdings(&self, levels: &[Level], place: usize, position: &Position) -> Holdings {
        self.level_point(levels, place).holdings(position.liquidity) + position.surplus
    }

    /// Makes holdings that have left the pool claimable.
    pub(crate) fn credit(&mut self, position: &mut Position, holdings: &Holdings) {
        self.credit_cash(position, holdings.cash);
        let owed = holdings.lots.snapped().times(self.params.lot_size.0);
        position.claimable.tokens.0 += draw(&mut self.pooled.tokens.0, &mut position.fractions.tokens, owed);
    }

    pub(crate) fn credit_cash(&mut self, position: &mut Position, cash: Fixed) {
        position.claimable.cash.0 += draw(&mut self.pooled.cash.0, &mut position.fractions.cash, cash);
    }
}

/// Adds `owed` atoms to a running `fraction`, and takes the whole ones out of `pooled`.
fn draw(pooled: &mut u64, fraction: &mut u64, owed: Fixed) -> u64 {
    let owed = (owed + Fixed::from_fraction(*fraction)).snapped();
    let drawn = owed.whole.min(*pooled);
    *pooled -= drawn;
    *fraction = owed.fraction;
    drawn
}
