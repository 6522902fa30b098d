//! New floors take effect, and every provider is fitted to the new curve.

use crate::curve::Holdings;
use crate::math::{Fixed, Growth, Scaled};
use crate::state::{Exchange, Phase};
use crate::tables::{Ladder, Level, Position, Roster, Status};
use crate::work::{Work, cost};

impl Exchange<'_> {
    pub(crate) fn clear_ladder(&mut self) {
        self.ladder.head.levels = 0;
        self.state.growth = Growth::ZERO;
        self.state.pool.active_levels = 0;
        self.state.pool.set_liquidity(Fixed::ZERO);
    }

    pub(crate) fn rebuild(&mut self, roster: &mut Roster, work: &mut Work) {
        let rescale = self.state.boundary.old_point.lot_rate / self.state.pool.point.lot_rate;
        let done = self.pass(roster, work, |exchange, position, work| {
            if position.is(Status::Providing) {
                exchange.refit(position, rescale, work);
            }
        });
        if done {
            self.state.pool.set_liquidity(self.state.pool.liquidity);
            self.state.enter(Phase::Waking);
        }
    }

    /// `rescale` turns the old curve's active liquidity into the new one's.
    fn refit(&mut self, position: &mut Position, rescale: Scaled, work: &mut Work) {
        work.spend(cost::ROW);
        let state = &mut *self.state;
        if position.floor_waits != 0 && state.pool.point.meets(position.floor_min_spot) {
            position.floor = position.next_floor;
            position.floor_waits = 0;
            self.ladder.head.waiting_floors -= 1;
        }
        let place = Ladder::place_of(self.ladder.levels(), position.floor);
        if self.ladder.enrol(place, position.floor, &state.curve) {
            work.spend(cost::CURVE_POINT);
            work.spend_moving(size_of_val::<[Level]>(&self.ladder.levels()[place..]));
            state.pool.active_levels += u32::from(state.pool.point.meets(position.floor));
        }

        let is_active = state.is_active(place);
        if is_active && !position.liquidity.is_zero() {
            // It was active too, so its holdings are in the pool's ratio already.
            position.liquidity = (position.liquidity.scaled() * rescale).fixed();
        } else {
            let holdings = state.boundary.old_point.holdings(position.liquidity) + position.surplus;
            let point = state.level_point(self.ladder.levels(), place);
            position.liquidity = point.fit(&holdings);
            position.surplus = holdings - point.holdings(position.liquidity);
            if is_active {
                let surplus = core::mem::replace(&mut position.surplus, Holdings::ZERO);
                state.credit(position, &surplus);
            }
        }
        position.mark = Growth::ZERO;
        self.ladder.levels_mut()[place].liquidity += position.liquidity;
        if is_active {
            state.pool.liquidity += position.liquidity;
        }
    }
}
