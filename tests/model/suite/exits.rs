//! What an exit leaves, and the least that a liquidation sells for.

use lastcall_engine::{Assets, Cash, ExitKind, ExitRequest, Lots, Price, Side, Terms, Tokens};
use lastcall_model::life::float;
use lastcall_model::sim::{Action, Sim};

use crate::fixture::*;

fn liquidation(min_spot: u64) -> Action {
    Action::RequestExit(ExitRequest { kind: ExitKind::Liquidate, portion: WHOLE, min_spot: Price(min_spot) })
}

fn sale(sim: &Sim) -> (Lots, Cash) {
    (sim.market.state.boundary.sold, sim.market.state.boundary.proceeds)
}

#[test]
fn an_exit_may_leave_the_minimum_deposit_and_takes_all_rather_than_leave_less() {
    for (kind, is_frozen) in
        [ExitKind::Remove, ExitKind::Liquidate].into_iter().flat_map(|it| [(it, false), (it, true)])
    {
        for (portion, left) in [(WHOLE / 10 * 7, 3.0), (WHOLE / 10 * 7 + 1, 0.0), (WHOLE - 1, 0.0)] {
            let mut sim = pool(Terms { min_deposit: Lots(3), ..TERMS }, 100, 10_000);
            sim.must(1, joining(10, 0));
            sim.must(1, floor(if is_frozen { 500 } else { 0 }));
            sim.next_boundary();
            sim.must(1, exit(kind, portion));
            sim.next_boundary();
            let standing = sim.standing(1).unwrap();
            assert_eq!(standing.providing, left > 0.0, "{kind:?} of {portion}");
            let gone = standing.claimable.tokens.0 + sale(&sim).0.0;
            assert_eq!(gone, 10 - left as u64);
            assert!(float(standing.lots) >= left);
        }
    }
}

#[test]
fn any_exit_ends_a_position_that_trades_have_taken_under_the_minimum() {
    let mut sim = pool(Terms { min_deposit: Lots(3), ..TERMS }, 4, 400);
    sim.buy(2);
    sim.next_boundary();
    assert!(sim.standing(0).unwrap().providing);
    sim.must(0, exit(ExitKind::Remove, 1));
    sim.next_boundary();
    assert_eq!(sim.market.state.spot(), None);
    assert_eq!(sim.must(0, Action::Claim(Assets::Both)).transfers.received.tokens, Tokens(2));
}

#[test]
fn a_liquidation_takes_a_bid_at_its_min_spot_and_none_under_it() {
    for (price, sold) in [(45, 400), (44, 0)] {
        let mut sim = pool(TERMS, 400, 20_000);
        sim.rest(order(Side::Buy, 400, price));
        sim.must(0, liquidation(45));
        sim.next_boundary();
        assert_eq!(sale(&sim), (Lots(sold), Cash(sold * price)));
        assert_eq!(sim.standing(0).unwrap().claimable.tokens, Tokens(400 - sold));
    }
}

#[test]
fn a_dragged_average_does_not_lower_a_liquidations_limit() {
    let mut sim = pool(Terms { guard: true, ..TERMS }, 400, 20_000);
    sim.must(0, liquidation(45));
    sim.sell(1200);
    sim.wait(99);
    sim.buy(1200);
    sim.rest(order(Side::Buy, 400, 10));
    sim.next_boundary();
    let boundary = sim.market.state.boundary;
    assert!(boundary.average.fixed().whole < 10 && boundary.offered.whole == 400, "{boundary:?}");
    assert_eq!(boundary.sold, Lots::ZERO);
}

#[test]
fn the_limit_is_the_highest_of_the_liquidators_min_spots_and_half_the_average() {
    // On what is left, lot n fetches 10⁸ / ((99 + n) · (100 + n)): 8,190 for the 11th and 5,030 for the 41st.
    let lots_sold = |guard, requests: [Action; 2]| {
        let mut sim = pool(Terms { guard, ..TERMS }, 100, 1_000_000);
        for (who, request) in (1..).zip(requests) {
            sim.must(who, joining(50, 0));
            sim.must(who, request);
        }
        sim.next_boundary();
        sale(&sim).0.0
    };
    assert_eq!(lots_sold(false, [liquidation(0), liquidation(0)]), 100);
    assert_eq!(lots_sold(false, [liquidation(8100), liquidation(3000)]), 11);
    assert_eq!(lots_sold(true, [liquidation(3000), liquidation(8100)]), 11);
    assert_eq!(lots_sold(true, [liquidation(3000), liquidation(0)]), 41);
    // One that has become a removal, or always was one, sets no limit.
    assert_eq!(lots_sold(false, [liquidation(10_001), liquidation(0)]), 50);
    let removal = ExitRequest { kind: ExitKind::Remove, portion: WHOLE, min_spot: Price(8100) };
    assert_eq!(lots_sold(false, [Action::RequestExit(removal), liquidation(0)]), 50);
}

#[test]
fn one_boundarys_limit_does_not_bind_the_next() {
    let mut sim = pool(TERMS, 100, 10_000);
    for (who, min_spot, sold) in [(1, 100, 0), (2, 0, 50)] {
        sim.must(who, joining(50, 0));
        sim.must(who, liquidation(min_spot));
        sim.next_boundary();
        assert_eq!(sale(&sim).0, Lots(sold));
    }
}
