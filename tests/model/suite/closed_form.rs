//! Trades of millions of lots end on the right lot, in a few steps. One that went lot by lot would be cut short.

use lastcall_engine::{Cash, Exponent, Fill, Lots, Refusal, Side, Terms, Trade};
use lastcall_model::life::Dice;
use lastcall_model::sim::{Action, Sim};

use crate::fixture::*;

/// Deep pools near a price of a million, with one floor in force and one frozen.
fn deep_pools() -> impl Iterator<Item = (Sim, Dice)> {
    (0..200).map(|seed| {
        let mut dice = Dice::new(seed);
        let (c, lots) = (dice.magnitude(100_000_000, 10_000_000_000), dice.magnitude(1_000_000, 100_000_000));
        let mut sim =
            pool(Terms { c: Exponent(c), fee_bps: dice.pick(&[0, 30]), ..TERMS }, lots, lots * (c / 1000));
        sim.must(1, joining(lots, 800_000));
        sim.must(2, joining(lots, 0));
        sim.must(2, floor(1_200_000));
        sim.next_boundary();
        (sim, dice)
    })
}

#[track_caller]
fn whole_fill(sim: &mut Sim, action: Action) -> Fill {
    let fill = sim.must(TRADER, action).fill;
    assert!(!fill.cut_short && fill.lots > Lots(1000), "{fill:?}");
    fill
}

#[test]
fn a_limit_stops_at_the_first_lot_past_it() {
    for (sim, mut dice) in deep_pools() {
        for (side, limit) in
            [(Side::Buy, dice.between(1_100_000, 1_400_000)), (Side::Sell, dice.between(600_000, 900_000))]
        {
            let (mut whole, mut all_but_one) = (sim.clone(), sim.clone());
            let fill = whole_fill(&mut whole, trade(side, u64::MAX, Some(limit)));
            assert_eq!(whole.refusal(TRADER, trade(side, 1, Some(limit))), Refusal::NothingFilled);
            whole_fill(&mut all_but_one, trade(side, fill.lots.0 - 1, None));
            // Alone, the last lot bears a whole stretch's rounding.
            let rounding = 1 + all_but_one.vaults.cash.0 / 1_000_000_000_000_000;
            let last = all_but_one.must(TRADER, trade(side, 1, None)).fill.cash.0;
            assert!(side.accepts(last, limit) || last.abs_diff(limit) <= rounding, "{last} is past {limit}");
        }
    }
}

#[test]
fn a_budget_buys_every_lot_that_it_can() {
    for (mut sim, mut dice) in deep_pools() {
        sim.rest(order(Side::Sell, 500, 1_050_000));
        let budget = Cash(sim.market.state.pool.reserves.cash.whole / dice.between(1, 10));
        let lots = whole_fill(&mut sim.clone(), Action::Trade(Trade::spend(budget))).lots.0;
        assert!(sim.clone().buy(lots).cash <= budget && sim.buy(lots + 1).cash > budget);
    }
}

#[test]
fn a_trade_past_either_end_of_the_curve_stops_there() {
    let mut sim = pool(TERMS, 10_000_000, 10_000_000);
    assert_eq!(whole_fill(&mut sim.clone(), trade(Side::Buy, u64::MAX, None)).lots, Lots(9_999_999));
    sim.must(0, floor(1));
    sim.next_boundary();
    sim.buy(5_000_000);
    assert_eq!(whole_fill(&mut sim, trade(Side::Sell, u64::MAX, None)).lots, Lots(5_000_000));
}

#[test]
fn a_long_book_that_beats_the_curve_is_taken_without_pricing_the_curve_for_each_order() {
    let mut sim = pool(TERMS, 2, 2000);
    // Spot is 1,000, and the curve's next lot costs 2,000.
    for price in 1001..=1800 {
        sim.rest(order(Side::Sell, 1, price));
    }
    for trade in [Trade::buy(Lots(800)), Trade::spend(Cash(1_121_000))] {
        let fill = sim.market.quote(&trade, sim.now).unwrap();
        assert_eq!((fill.book_lots, fill.cut_short), (Lots(800), false));
    }
    // Nor once the curve is sold out.
    let mut sim = pool(TERMS, 1, 1);
    for price in 1001..=1800 {
        sim.rest(order(Side::Sell, 1, price));
    }
    assert_eq!(sim.buy(800).lots, Lots(800));
}
