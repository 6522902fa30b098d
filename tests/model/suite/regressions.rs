//! Faults that the engine once had, each in its smallest form.

use lastcall_engine::{ExitKind, Exponent, Lots, Side, Terms};
use lastcall_model::sim::START;

use crate::fixture::*;

/// Each exit cuts risk by a billion, and a top-up restores the stock. Stock over risk then outgrew the key by
/// which the auction sorts its sellers, so others were paid for more than they had, out of this seller's share.
#[test]
fn risk_shrunk_by_many_exits_still_sells_in_its_turn() {
    for exits in [1, 30, 40, 70, 80, 150, 300] {
        let terms = Terms { epoch: 1, ..TERMS };
        let mut sim = pool(terms, 10, 1000);
        for who in [1, 2] {
            sim.must(who, joining(10, 0));
        }
        sim.buy(1);
        sim.sell(1);
        for _ in 0..exits {
            sim.must(1, exit(ExitKind::Remove, WHOLE - 1));
            sim.next_boundary();
            sim.must(1, joining(10, 0));
        }
        sim.must(3, joining(10, 0));
        sim.rest(order(Side::Buy, 25, 50));
        sim.rest(order(Side::Buy, 100, 50));
        sim.wait(terms.retrieval - START);
        sim.wind_up();
        for who in 0..4 {
            let net = sim.wallet(who);
            let is_paid = (net.cash + 50 * net.tokens).abs() <= if who == 1 { exits + 1 } else { 1 };
            assert!(net.tokens <= -10 && is_paid, "{exits} exits: {who} has {net:?}");
        }
    }
}

/// A deposit left the reserves a hair under its whole lots, which a purchase of nearly all of them magnified.
#[test]
fn buying_all_but_one_lot_of_a_deep_pool_costs_what_the_curve_says() {
    let mut sim = pool(TERMS, 1_000_000_000, 3_000_000_007);
    let (cost, exact) = (sim.buy(999_999_999).cash.0, 3_000_000_007 * 999_999_999);
    assert!((exact..=exact + 3001).contains(&cost), "{cost} is not {exact}");
}

/// A pool that a purchase had thawed stood a hair under its floor, with no room left for rounding. Back at that
/// price, a boundary froze it, or the last lot of a sale was declined.
#[test]
fn a_pool_that_returns_to_the_floor_where_it_thawed_stays_active() {
    for c in [10_000_000, 370_000_000, 1_000_000_000, 1_826_372_097, 100_000_000_000] {
        for lots in 500..520 {
            let mut sim = pool(Terms { c: Exponent(c), ..TERMS }, lots, lots * c / 1000);
            sim.must(0, floor(1_500_000));
            sim.next_boundary();
            for _ in 0..3 {
                sim.buy(3);
                assert_eq!(sim.sell(4).lots, Lots(3), "c = {c}, {lots} lots");
                sim.next_boundary();
                assert!(sim.frozen().is_empty(), "c = {c}, {lots} lots");
                sim.must(1, joining(7, 1_500_000));
            }
        }
    }
}
