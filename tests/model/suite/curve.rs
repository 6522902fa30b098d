//! Each stretch of curve is within one atom, plus 1e-15 of the larger cash reserve, in the pool's favour.

use lastcall_engine::Refusal::{CashLimit, TokenLimit};
use lastcall_engine::limits::{BILLION, MAX_CASH, MAX_EXPONENT, MAX_FEE_BPS, MAX_LOTS, MIN_EXPONENT};
use lastcall_engine::math::Scaled;
use lastcall_engine::{Curve, Exponent, Side, Terms};
use lastcall_model::life::Dice;
use lastcall_model::real::Real;
use lastcall_model::sim::Sim;

use crate::arithmetic::Errors;
use crate::fixture::*;
use crate::seeds;

fn exponent(dice: &mut Dice) -> Exponent {
    let any = dice.magnitude(MIN_EXPONENT.0, MAX_EXPONENT.0);
    Exponent(dice.pick(&[MIN_EXPONENT.0, MAX_EXPONENT.0, BILLION, any, any, any]))
}

/// The curve in closed form. Each floor has some liquidity, of which one unit holds `x^c · y = 1`.
struct Exact {
    c: Real,
    floors: Vec<(Real, Real)>,
    spot: Real,
}

#[derive(Default)]
struct Moved {
    cash: Real,
    /// The sum over stretches of each one's larger cash reserve.
    reserves: Real,
    /// The lots in the pool as the last floor was crossed, at the spot where the trade ended.
    crossed: Real,
}

impl Exact {
    /// From a first deposit's amounts alone.
    fn opening(c: Exponent, lots: u64, cash: u64) -> Self {
        let c = Real::ratio(c.0, BILLION);
        let liquidity = (Real::from(cash).pow(&c) * lots).pow(&Real::ratio(1, &c + 1));
        Self { floors: vec![(0.into(), liquidity)], spot: Real::ratio(cash, lots) / &c, c }
    }

    /// From the market's own lots, active and frozen, so that earlier rounding is not counted again.
    fn of(sim: &Sim) -> Self {
        let (c, pool) = (Real::ratio(sim.market.state.curve.c.0, BILLION), sim.market.state.pool);
        let floors = (0..).zip(sim.market.levels()).map(|(place, level)| {
            let price =
                if place < pool.active_levels { level.floor.0.into() } else { level.point.spot.into() };
            (price, level.liquidity.into())
        });
        let spot = Real::ratio(pool.liquidity, pool.reserves.lots).pow(&((&c + 1) / &c)) / &c;
        Self { c, floors: floors.collect(), spot }
    }

    /// What one unit of liquidity holds at `spot`.
    fn lots_at(&self, spot: &Real) -> Real {
        (spot * &self.c).pow(&(-self.c.clone() / (&self.c + 1)))
    }

    fn trade(&mut self, side: Side, lots: u64) -> Moved {
        let (mut left, mut moved) = (Real::from(lots), Moved::default());
        loop {
            let is_active = |floor: &Real| self.spot > *floor || (self.spot == *floor && side == Side::Buy);
            let floors = self.floors.iter().map(|(floor, _)| floor).filter(|floor| !floor.is_zero());
            let floor = match side {
                Side::Buy => floors.filter(|&floor| !is_active(floor)).min(),
                Side::Sell => floors.filter(|&floor| is_active(floor)).max(),
            };
            let active: Real = self.floors.iter().filter(|(floor, _)| is_active(floor)).map(|it| &it.1).sum();
            let from = self.lots_at(&self.spot) * &active;
            let at_floor = floor.map(|floor| (self.lots_at(floor) * &active, floor.clone()));
            let crossing = at_floor.filter(|(to, _)| (to - &from).abs() < left);
            let (to, spot) = crossing.clone().unwrap_or_else(|| {
                let to = if side == Side::Buy { &from - &left } else { &from + &left };
                let spot = &self.spot * (&from / &to).pow(&((&self.c + 1) / &self.c));
                (to, spot)
            });
            let (before, after) = (&self.spot * &self.c * &from, &spot * &self.c * &to);
            moved.cash += (&after - &before).abs();
            moved.reserves += before.max(after);
            self.spot = spot;
            if crossing.is_none() {
                moved.crossed = if left == lots.into() { 0.into() } else { from * &self.spot };
                return moved;
            }
            left -= (to - from).abs();
        }
    }
}

fn open(dice: &mut Dice) -> Sim {
    let terms = Terms { c: exponent(dice), fee_bps: dice.pick(&[0, 0, 30, MAX_FEE_BPS]), ..TERMS };
    // Large reserves come up most, since the one atom hides every error in small ones.
    let (lots, least_cash) = (dice.magnitude(1, MAX_LOTS.0), dice.pick(&[1, 1 << 30, 1 << 50]));
    pool(terms, lots, dice.magnitude(least_cash, MAX_CASH.0))
}

/// Notes what the pool gained beyond whole-atom rounding, in 1e-15 of the reserves.
fn check_trade(sim: &mut Sim, mut exact: Exact, side: Side, lots: u64, errors: &mut Errors) {
    let Ok(outcome) = sim.act(TRADER, trade(side, lots, None)) else { return };
    let (moved, direction) = (exact.trade(side, outcome.fill.lots.0), if side == Side::Buy { 1 } else { -1 });
    let fee = Real::ratio(sim.market.state.params.fee_bps, 10_000) * direction;
    let gain = (Real::from(outcome.fill.cash.0) - moved.cash * (fee + 1)) * direction;
    // The lots at a floor are known to 18 digits. That shows only if the purchase goes on to take nearly all.
    let magnified = moved.crossed / 10u64.pow(18);
    let allowed = if &magnified * 10u64.pow(16) > moved.reserves { magnified } else { 0.into() };
    let context = (side, outcome.fill, sim.market.state.curve.c, gain.to_f64());
    assert!(&gain + &allowed >= 0.into(), "the trader gained: {context:?}");
    errors.note((gain - 1 - allowed).max(0.into()) / moved.reserves * 10u64.pow(15), context);
}

#[test]
fn one_stretch_is_within_the_rounding_rule() {
    let mut errors = Errors::within("one stretch, in 1e-15 of the reserve", 0.0, 1.0);
    for seed in seeds(1500) {
        let dice = &mut Dice::new(seed);
        let mut sim = open(dice);
        let (pooled, cash) = (sim.vaults.tokens.0, sim.vaults.cash.0);
        let (part, side) = (dice.magnitude(1, pooled), dice.pick(&[Side::Buy, Side::Sell]));
        let opening = Exact::opening(sim.market.state.curve.c, pooled, cash);
        check_trade(
            &mut sim,
            opening,
            side,
            dice.pick(&[1, part, pooled - part, pooled + part]),
            &mut errors,
        );
        let exact = Exact::of(&sim);
        check_trade(&mut sim, exact, side.opposite(), part, &mut errors);
    }
}

#[test]
fn stretches_across_floors_are_within_the_rounding_rule() {
    let mut errors = Errors::within("across floors, in 1e-15 of the reserves", 0.0, 1.0);
    let mut floors_crossed = 0;
    for seed in seeds(400) {
        let dice = &mut Dice::new(seed);
        let mut sim = open(dice);
        let first_lots = sim.vaults.tokens.0;
        for who in 1..=4 {
            let price = (sim.spot() * dice.between(10, 99) as f64 / 100.0) as u64;
            let floor = price - price % 10u64.pow(price.max(1).ilog10().saturating_sub(2));
            let result = sim.act(who, joining(dice.magnitude(1, first_lots * 1000), floor));
            assert!(matches!(result, Ok(_) | Err(CashLimit | TokenLimit)), "{result:?}");
        }
        let pooled = sim.vaults.tokens.0;
        for side in [Side::Sell, Side::Buy, Side::Sell, Side::Buy] {
            let (exact, active) = (Exact::of(&sim), sim.market.state.pool.active_levels);
            check_trade(&mut sim, exact, side, dice.between(1, pooled), &mut errors);
            floors_crossed += active.abs_diff(sim.market.state.pool.active_levels);
        }
    }
    assert!(floors_crossed as usize > seeds(400).count(), "only {floors_crossed} floors were crossed");
}

#[test]
fn every_way_to_a_point_lands_on_the_curve() {
    let dice = &mut Dice::new(7);
    // The margin that trades add, 2^-51 of the reserve, relies on these bounds.
    let mut cash_errors = Errors::within("cash per liquidity, in 2^-53 of itself", -1.0, 1.0);
    let mut spot_errors = Errors::within("spot, in 2^-53 of itself", -1.0, 1.0);
    for _ in seeds(1000) {
        let curve = Curve::new(exponent(dice));
        let c = Real::ratio(curve.c.0, BILLION);
        // From one atom beside the most lots, to the most cash beside a millionth of a lot.
        let ratio =
            Scaled::from_whole(dice.between(1 << 63, u64::MAX)).shifted(dice.between(0, 114) as i64 - 96);
        let first = curve.at_ratio(ratio);
        for point in [first, curve.at_lot_rate(first.lot_rate), curve.at_spot(first.spot)] {
            let cash_rate = Real::from(point.lot_rate).pow(&(Real::from(-1) / &c));
            let spot = &cash_rate / &c / point.lot_rate;
            cash_errors
                .note((Real::from(point.cash_rate) / cash_rate - 1).times_two_to(53), (curve.c, ratio));
            spot_errors.note((Real::from(point.spot) / spot - 1).times_two_to(53), (curve.c, ratio));
        }
    }
}
