//! Removals, liquidations, and the sale of the liquidators' tokens.

use crate::curve::Holdings;
use crate::journal::{JournalEntry, Liquidation, Share};
use crate::limits::BILLION;
use crate::math::{Fixed, Scaled};
use crate::state::{Exchange, Phase};
use crate::tables::{ExitKind, Level, Position, Roster};
use crate::trading::Demand;
use crate::units::{Lots, Side};
use crate::work::{Work, cost};

impl Exchange<'_> {
    pub(crate) fn take_exits(&mut self, roster: &mut Roster, work: &mut Work) {
        let done = self.pass(roster, work, |exchange, position, work| {
            if position.exit_portion != 0 {
                exchange.take_exit(position, work);
            }
        });
        if done {
            self.state.enter(Phase::Liquidating);
        }
    }

    fn take_exit(&mut self, position: &mut Position, work: &mut Work) {
        work.spend(cost::EXIT);
        let state = &mut *self.state;
        let place = state.catch_up(self.ladder.levels(), position);
        let point = *state.level_point(self.ladder.levels(), place);
        let asked = u64::from(core::mem::take(&mut position.exit_portion));
        let held = position.liquidity.scaled() * point.lot_rate + position.surplus.lots.scaled();
        let kept = (held * Scaled::ratio(BILLION - asked, BILLION)).fixed().snapped();
        // Dust would let a provider who has nothing at stake set the price.
        let is_whole = Lots(kept.whole) < state.params.min_deposit;
        let portion = if is_whole { BILLION } else { asked };
        let (liquidity, surplus) = if is_whole {
            (position.liquidity, position.surplus)
        } else {
            let share = Scaled::ratio(portion, BILLION);
            ((position.liquidity.scaled() * share).fixed(), position.surplus.share(share))
        };
        let mut leaving = point.holdings(liquidity) + surplus;
        position.liquidity -= liquidity;
        position.surplus = position.surplus - surplus;
        position.risk = position.risk * Scaled::ratio(BILLION - portion, BILLION);

        // Exits do not move the price, so this is still the spot at which the boundary started.
        if position.exit_kind == ExitKind::Liquidate as u8 && state.pool.point.meets(position.exit_min_spot) {
            position.liquidating = core::mem::take(&mut leaving.lots).snapped();
            // The pass's cursor is this position's row.
            state.set_sole_liquidator(state.boundary.offered.is_zero().then_some(state.cursor));
            state.boundary.offered += position.liquidating;
            state.boundary.raise_sale_limit(position.exit_min_spot);
        }
        state.credit(position, &leaving);

        self.ladder.levels_mut()[place].liquidity -= liquidity;
        if state.is_active(place) {
            state.pool.set_liquidity(state.pool.liquidity - liquidity);
        }
        if is_whole {
            self.end_position(position, place, work);
        }
    }

    fn end_position(&mut self, position: &mut Position, place: usize, work: &mut Work) {
        self.ladder.head.waiting_floors -= u32::from(position.floor_waits);
        position.depart();
        self.state.providers -= 1;
        let level = &mut self.ladder.levels_mut()[place];
        level.providers -= 1;
        if level.providers == 0 {
            self.state.pool.active_levels -= u32::from(self.state.is_active(place));
            work.spend_moving(size_of_val::<[Level]>(&self.ladder.levels()[place..]));
            self.ladder.remove(place);
        }
    }

    /// One step of the liquidators' sale, which is an ordinary one.
    pub(crate) fn liquidate(&mut self, roster: &Roster, work: &mut Work) {
        work.spend(cost::PHASE);
        let state = &*self.state;
        let lots = (Lots(state.boundary.offered.snapped().whole) - state.boundary.sold)
            .min(state.params.whole_lots(state.pooled.tokens));
        let demand =
            Demand { side: Side::Sell, lots, limit: Some(state.boundary.sale_limit()), budget: None };
        let (state, bids) = self.state_and_book(Side::Buy);
        if bids.prune(0, state.clock, &state.params) {
            return;
        }

        let plan = work.step(|work| self.plan(&demand, self.state.clock, work));
        let pays = !(plan.fill.cash + self.state.boundary.proceeds).is_zero();
        if pays {
            // The providers are the taker here, so the tokens come out of what they own together.
            self.state.pool_trades(Side::Buy, plan.fill.lots, plan.fill.cash);
            if !plan.fill.lots.is_zero() {
                self.note(&JournalEntry::Liquidated(Liquidation {
                    seller: self.state.sole_liquidator().map(|row| roster.rows[row as usize].owner),
                    lots: (plan.fill.lots - plan.fill.book_lots).0 as u32,
                    cash: plan.fill.cash - plan.book_cash,
                }));
                work.spend_entries(1 + self.execute(&plan));
            }
            self.state.boundary.sold += plan.fill.lots;
            self.state.boundary.proceeds += plan.fill.cash;
        }
        if !(pays && plan.fill.cut_short) {
            self.state.set_sole_liquidator(None);
            self.state.enter(Phase::CountingVotes);
        }
    }

    /// Gives a liquidator its part of the proceeds and of the tokens left unsold.
    pub(super) fn share_sale(&mut self, position: &mut Position, work: &mut Work) {
        let sale = &self.state.boundary;
        let outcome = Holdings {
            cash: Fixed::from_whole(sale.proceeds.0),
            lots: sale.offered.snapped() - Fixed::from_whole(sale.sold.0),
        };
        // The divisor is the exact sum, so that the shares add up to one.
        let share = core::mem::take(&mut position.liquidating).scaled() / sale.offered.scaled();
        let (credited, sold) = (outcome.share(share), (Scaled::from_whole(sale.sold.0) * share).fixed());
        self.state.credit(position, &credited);
        if let Some(share) = Share::new(position.owner, credited.cash, sold, self.state.params.lot_size) {
            self.note(&JournalEntry::LiquidatorPaid(share));
            work.spend_entries(1);
        }
    }
}
