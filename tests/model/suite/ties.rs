//! Exact ties, and the ends of the curve. No scenario reaches them.

use lastcall_engine::{
    BuyRequest, Cash, DepositRequest, ExitKind, ExitRequest, Exponent, FloorRequest, Lots, Price, Refusal,
    Side, Terms, Trade,
};
use lastcall_model::life::{float, rate};
use lastcall_model::sim::{Action, Sim};

use crate::fixture::*;

#[test]
fn an_order_wins_a_tie_with_the_curve() {
    // The next lot costs 300 · 4/3 − 300 = 100, or fetches 300 − 300 · 4/5 = 60.
    let mut sim = pool(TERMS, 4, 300);
    sim.rest(order(Side::Sell, 1, 100));
    sim.rest(order(Side::Buy, 1, 60));
    let fills = [sim.buy(1), sim.sell(1)];
    assert_eq!(fills.map(|fill| (fill.book_lots.0, fill.cash.0)), [(1, 100), (1, 60)]);
    assert_close(sim.spot(), 75.0);
}

#[test]
fn a_whole_price_on_the_curve_rounds_one_atom_toward_the_pool() {
    let mut sim = pool(TERMS, 4, 300);
    assert_eq!(sim.refusal(TRADER, trade(Side::Buy, 1, Some(100))), Refusal::NothingFilled);
    assert_eq!(sim.refusal(TRADER, trade(Side::Sell, 1, Some(60))), Refusal::NothingFilled);
    assert_eq!(sim.clone().must(TRADER, trade(Side::Buy, 9, Some(101))).fill.cash, Cash(101));
    assert_eq!(sim.must(TRADER, trade(Side::Sell, 9, Some(59))).fill.cash, Cash(59));
}

#[test]
fn limits_budgets_and_bounds_include_their_ends() {
    let mut sim = Sim::new(&TERMS);
    sim.rest(order(Side::Sell, 3, 7));
    let buy = BuyRequest { lots: Lots(5), limit: Some(Price(7)), min_lots: Lots(3), max_cash: Cash(21) };
    let mut refusal = |buy| sim.refusal(TRADER, Action::Trade(Trade::Buy(buy)));
    assert_eq!(refusal(BuyRequest { limit: Some(Price(6)), ..buy }), Refusal::NothingFilled);
    assert_eq!(refusal(BuyRequest { min_lots: Lots(4), ..buy }), Refusal::TooFewLots);
    assert_eq!(refusal(BuyRequest { max_cash: Cash(20), ..buy }), Refusal::CashAboveBound);
    for (trade, lots) in [(Trade::Buy(buy), 3), (Trade::spend(Cash(21)), 3), (Trade::spend(Cash(20)), 2)] {
        assert_eq!(sim.market.quote(&trade, sim.now).unwrap().lots, Lots(lots));
    }
}

#[test]
fn a_lot_that_ends_on_a_floor_leaves_its_providers_active_from_either_side() {
    // Two lots and 200 of cash: selling two more takes spot from 100 to 25.
    let mut sim = pool(TERMS, 1, 100);
    sim.must(1, joining(1, 25));
    sim.sell(2);
    assert!(sim.frozen().is_empty());
    sim.sell(1);
    assert_eq!(sim.frozen(), [1]);
    sim.buy(1);
    assert!(sim.frozen().is_empty());
    assert_close(rate(sim.standing(1).unwrap().risk), 50.0);
}

#[test]
fn a_floor_at_spot_is_active_buys_nothing_and_takes_no_risk() {
    for (c, lots) in [(10_000_000, 100), (1_000_000_000, 3), (1_370_000_000, 700), (100_000_000_000, 9)] {
        let mut sim = pool(Terms { c: Exponent(c), ..TERMS }, lots, lots * c / 1000);
        assert_eq!(sim.refusal(1, joining(7, 1_010_000)), Refusal::FloorAboveSpot);
        sim.must(1, joining(7, 1_000_000));
        sim.next_boundary();
        assert!(sim.frozen().is_empty());
        sim.sell(1);
        let standing = sim.standing(1).unwrap();
        assert!(standing.frozen && standing.risk.is_zero() && float(standing.lots) == 7.0, "{standing:?}");
    }
}

#[test]
fn a_min_spot_equal_to_spot_is_met() {
    for (min_spot, is_met) in [(Price(100), true), (Price(101), false)] {
        let mut sim = pool(TERMS, 30, 3000);
        sim.must(0, Action::SetFloor(FloorRequest { floor: Price(5), min_spot }));
        let mut selling = sim.clone();
        sim.next_boundary();
        assert_eq!(sim.standing(0).unwrap().floor == Price(5), is_met);

        selling.must(
            0,
            Action::RequestExit(ExitRequest { kind: ExitKind::Liquidate, portion: WHOLE / 10, min_spot }),
        );
        selling.next_boundary();
        assert_eq!(selling.market.state.boundary.offered.whole, if is_met { 3 } else { 0 });
    }
}

#[test]
fn one_lot_crosses_256_floors_and_no_more() {
    let with_floors = |count: usize| {
        let mut sim = pool(TERMS, 1, 1);
        for who in 1..=count {
            sim.must(who, joining(1, 0));
            sim.must(who, floor(66_000 - 100 * who as u64));
        }
        // They share the last lot, so that one more moves the price a long way.
        sim.buy(count as u64);
        sim.next_boundary();
        sim
    };
    let mut sim = with_floors(256);
    sim.sell(1);
    assert_eq!(sim.frozen().len(), 256);
    sim.buy(1);
    assert_close(sim.spot(), 257.0 * 257.0);

    let mut sim = with_floors(257);
    assert_eq!(sim.refusal(TRADER, trade(Side::Sell, 1, None)), Refusal::NothingFilled);
    let mut one_leaves = sim.clone();
    one_leaves.must(100, exit(ExitKind::Remove, WHOLE));
    one_leaves.must(TRADER, joining(1, 0));
    one_leaves.must(TRADER, exit(ExitKind::Liquidate, WHOLE));
    one_leaves.next_boundary();
    assert_eq!(one_leaves.frozen().len(), 256, "a floor that has left is not in the liquidators' way");

    sim.must(0, joining(1000, 0));
    for _ in 0..10 {
        assert_eq!(sim.sell(50).lots, Lots(50), "a deposit spreads the floors over many lots");
    }
    assert_eq!(sim.frozen().len(), 257);
}

#[test]
fn the_curve_keeps_a_millionth_of_a_lot() {
    // The pool holds one lot, and `billionths` of another.
    for (billionths, sells) in [(1001, true), (999, false)] {
        let mut sim = pool(TERMS, 1_000_000_000 + billionths, 100_000_000_000);
        sim.must(0, exit(ExitKind::Remove, WHOLE - 1));
        sim.next_boundary();
        assert_eq!(sim.act(TRADER, trade(Side::Buy, 1, None)).is_ok(), sells);
    }
}

#[test]
fn spot_stays_above_a_millionth_of_an_atom() {
    // Spot is 5 / y², so the curve stops at 2,236 lots.
    assert_eq!(pool(TERMS, 1, 5).sell(u64::MAX).lots, Lots(2235));
}

#[test]
fn a_sale_for_less_than_an_atom_is_not_made() {
    let mut sim = pool(TERMS, 10, 10);
    assert_eq!(sim.refusal(TRADER, trade(Side::Sell, 1, None)), Refusal::ProceedsRoundToZero);
    assert_eq!(sim.clone().sell(2).cash, Cash(1));

    sim.must(0, exit(ExitKind::Liquidate, WHOLE / 10));
    sim.next_boundary();
    assert_eq!(sim.standing(0).unwrap().claimable.tokens.0, 1);
    assert_close(sim.spot(), 1.0);
}

#[test]
fn a_deposit_at_a_whole_ratio_pays_exactly_that() {
    let mut sim = pool(Terms { c: Exponent(1_370_000_000), ..TERMS }, 300, 15_000);
    let exactly = |cash| {
        Action::Deposit(DepositRequest { min_cash: Cash(cash), ..DepositRequest::new(Lots(7), Cash(cash)) })
    };
    assert_eq!(sim.refusal(1, exactly(349)), Refusal::CashAboveBound);
    assert_eq!(sim.refusal(1, exactly(351)), Refusal::CashBelowBound);
    assert_eq!(sim.must(1, exactly(350)).transfers.paid.cash, Cash(350));
}
