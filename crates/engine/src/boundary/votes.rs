//! Counting the votes, and moving `c` as far as the step and the guard allow.
//!
//! Geometric means are arithmetic means of logarithms, so everything here is a [`Log`] of billionths.

use crate::curve::Curve;
use crate::limits::BILLION;
use crate::math::{Fixed, Log, Scaled};
use crate::state::{Exchange, Phase, State};
use crate::tables::{Level, Position, Roster, Status};
use crate::units::Exponent;
use crate::work::{Work, cost};

/// What votes are measured against.
struct Yardstick {
    c: Log,
    step: Option<Log>,
}

impl Exchange<'_> {
    pub(crate) fn count_votes(&mut self, roster: &mut Roster, work: &mut Work) {
        let yardstick = self.state.yardstick();
        let done = self.pass(roster, work, |exchange, position, work| {
            if !position.liquidating.is_zero() {
                work.spend(cost::ROW);
                exchange.share_sale(position, work);
            }
            if position.is(Status::Providing) {
                work.spend(cost::ROW);
                exchange.state.count_vote(exchange.ladder.levels(), position, &yardstick);
            }
        });
        if done {
            let state = &mut *self.state;
            state.boundary.old_point = state.pool.point;
            let c = state.next_c(&yardstick);
            if c != state.curve.c {
                state.curve = Curve::new(c);
                state.pool.point = state.curve.at_ratio(state.pool.point.ratio());
            }
            self.clear_ladder();
            self.state.enter(Phase::Rebuilding);
        }
    }
}

impl State {
    fn yardstick(&self) -> Yardstick {
        let step = (self.params.c_step != 0).then(|| Log::of(Scaled::ratio(self.params.c_step, BILLION)));
        Yardstick { c: Log::of(Scaled::from_whole(self.curve.c.0)), step }
    }

    /// Also takes a frozen position out of its level, since the ladder is about to go.
    fn count_vote(&mut self, levels: &[Level], position: &mut Position, yardstick: &Yardstick) {
        let place = self.catch_up(levels, position);
        position.vote_waits = 0;
        let lots = if self.is_active(place) {
            let lots = position.liquidity.scaled() * self.pool.point.lot_rate;
            self.boundary.ballot.active_lots += lots;
            self.boundary.ballot.active_votes += lots * position.vote_log.scaled();
            lots
        } else {
            position.surplus = self.holdings(levels, place, position);
            position.liquidity = Fixed::ZERO;
            position.surplus.lots.scaled()
        };
        if let Some(step) = yardstick.step {
            let ballot = &mut self.boundary.ballot;
            let pull = position.vote_log - yardstick.c;
            let (sum, pull) =
                if pull > Log::ZERO { (&mut ballot.pull_up, pull) } else { (&mut ballot.pull_down, -pull) };
            *sum += lots * pull.min(step).scaled();
            ballot.all_lots += lots;
        }
    }

    fn next_c(&self, yardstick: &Yardstick) -> Exponent {
        let (ballot, old) = (&self.boundary.ballot, yardstick.c);
        if ballot.active_lots.is_zero() {
            return self.curve.c;
        }
        let mut want = Log::from_scaled(ballot.active_votes / ballot.active_lots);
        if yardstick.step.is_some() {
            let mean = |pull: Scaled| Log::from_scaled(pull / ballot.all_lots);
            want = want.clamp(old - mean(ballot.pull_down), old + mean(ballot.pull_up));
        }
        if !self.boundary.average.is_zero() {
            // The vote makes only the part of its move that traders have not made already.
            let guarded = want + Log::of(self.pool.point.spot / self.boundary.average);
            want = guarded.clamp(old.min(want), old.max(want));
        }
        let nearest = (want.exp().fixed() + Fixed::from_fraction(1 << 63)).whole;
        Exponent(nearest).clamp(self.params.c_min, self.params.c_max)
    }
}
