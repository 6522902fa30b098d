//! Moves a copy of the pool by a number of lots, through whatever floors lie on the way.

use crate::curve::Holdings;
use crate::math::{Fixed, Scaled};
use crate::state::{Pool, State};
use crate::tables::Level;
use crate::units::{Lots, Side};
use crate::work::{Work, cost};

/// The curve takes spot no lower, in cash atoms.
pub(super) const MIN_SPOT: Scaled = Scaled::ratio(1, 1_000_000);

/// The curve as someone on one side sees it.
#[derive(Clone, Copy)]
pub(super) struct Route<'a> {
    pub state: &'a State,
    pub levels: &'a [Level],
    pub side: Side,
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub lots: Lots,
    /// What they cost or fetch, fee included.
    pub cash: Fixed,
}

impl Route<'_> {
    /// Moves `pool` by `most` lots, or by fewer so that only the last of them crosses floors. Returns `None`, and
    /// leaves `pool` meaningless, if the curve declines them or they cross more than `max_floors`.
    pub fn travel(&self, pool: &mut Pool, most: Lots, max_floors: u32, work: &mut Work) -> Option<Run> {
        let mut run = most;
        let mut left = Fixed::from_whole(most.0);
        let mut tally = Tally::default();
        let mut floors = 0;
        let mut liquidity = pool.liquidity.scaled();
        while let Some(level) = self.floor_ahead(pool) {
            let room = self.lots_between(pool, liquidity * level.point.lot_rate);
            // Landing on a floor meets it: its providers thaw and, to within rounding, do not freeze.
            if left < room
                || (self.side == Side::Sell && left - room <= (pool.reserves.lots + left).shifted_down(60))
            {
                break;
            }
            if floors == 0 {
                run = most.min(Lots(room.whole.saturating_add(1)));
                left = Fixed::from_whole(run.0);
            }
            floors += 1;
            if floors > max_floors {
                return None;
            }
            work.spend(cost::FLOOR);
            left -= room;
            tally.add(self.side, pool.reserves.cash, (liquidity * level.point.cash_rate).fixed());
            self.cross(pool, level);
            liquidity = pool.liquidity.scaled();
        }

        let lots = match self.side {
            Side::Buy => pool.reserves.lots - left,
            Side::Sell => pool.reserves.lots + left,
        };
        if pool.liquidity.is_zero() || (self.side == Side::Buy && lots < Fixed::MILLIONTH) {
            return None;
        }
        work.spend(cost::CURVE_POINT);
        pool.point = self.state.curve.at_lot_rate(lots.scaled() / liquidity);
        if self.side == Side::Sell && pool.point.spot < MIN_SPOT {
            return None;
        }
        let cash = (liquidity * pool.point.cash_rate).fixed();
        tally.add(self.side, pool.reserves.cash, cash);
        pool.reserves = Holdings { cash, lots };
        let cash = match self.side {
            Side::Buy => self.with_fee(tally.moved) + tally.margin,
            Side::Sell => self.with_fee(tally.moved) - tally.margin,
        };
        Some(Run { lots: run, cash })
    }

    /// The whole lots that lie before the next floor or, for a buyer, the end of the stock.
    pub fn clear_lots(&self, pool: &Pool) -> Lots {
        Lots(match (self.floor_ahead(pool), self.side) {
            (Some(level), _) => self.lots_until(pool, level.point.lot_rate).whole,
            (None, Side::Buy) => (pool.reserves.lots - Fixed::MILLIONTH).whole,
            (None, Side::Sell) => u64::MAX,
        })
    }

    /// The lots between `pool` and a point ahead of it, if no floor is crossed.
    pub fn lots_until(&self, pool: &Pool, lot_rate: Scaled) -> Fixed {
        self.lots_between(pool, pool.liquidity.scaled() * lot_rate)
    }

    #[inline(always)]
    fn lots_between(&self, pool: &Pool, there: Scaled) -> Fixed {
        let there = there.fixed();
        match self.side {
            Side::Buy => pool.reserves.lots - there,
            Side::Sell => there - pool.reserves.lots,
        }
    }

    /// Whether the providers have the whole atoms to give. The curve says that they do, but it is exact only to
    /// within rounding, and a crank that woke an order must never come up an atom short.
    pub fn can_deliver(&self, lots: Lots, cash: Fixed) -> bool {
        match self.side {
            Side::Buy => lots <= self.state.params.whole_lots(self.state.pooled.tokens),
            Side::Sell => cash.whole <= self.state.pooled.cash.0,
        }
    }

    pub fn with_fee(&self, cash: Fixed) -> Fixed {
        let fee = cash.part(self.state.fee);
        match self.side {
            Side::Buy => cash + fee,
            Side::Sell => cash - fee,
        }
    }

    pub fn without_fee(&self, cash: Fixed) -> Scaled {
        cash.scaled() / self.with_fee(Fixed::from_whole(1)).scaled()
    }

    fn floor_ahead(&self, pool: &Pool) -> Option<&Level> {
        let active = pool.active_levels as usize;
        match self.side {
            Side::Buy => self.levels.get(active),
            Side::Sell => self.levels[..active].last().filter(|level| !level.floor.is_zero()),
        }
    }

    fn cross(&self, pool: &mut Pool, level: &Level) {
        pool.point = level.point;
        match self.side {
            Side::Buy => {
                pool.active_levels += 1;
                pool.set_liquidity(pool.liquidity + level.liquidity);
            }
            Side::Sell => {
                pool.active_levels -= 1;
                pool.set_liquidity(pool.liquidity - level.liquidity);
            }
        }
    }
}

/// The cash that stretches of curve moved, and the margin that keeps their rounding in the pool's favour.
#[derive(Default)]
struct Tally {
    moved: Fixed,
    margin: Fixed,
}

impl Tally {
    fn add(&mut self, side: Side, before: Fixed, after: Fixed) {
        let (larger, smaller) = match side {
            Side::Buy => (after, before),
            Side::Sell => (before, after),
        };
        self.moved += larger - smaller;
        // Each reserve is within 2^-53 of itself, and one last bit, of the exact curve.
        self.margin += larger.shifted_down(51) + Fixed::from_bits(4);
    }
}
