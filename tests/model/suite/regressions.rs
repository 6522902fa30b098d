//! What long runs have found, each in its smallest form: faults that the engine once had, and the edges of its rounding.

use lastcall_engine::limits::BILLION;
use lastcall_engine::{Amounts, Cash, DepositRequest, ExitKind, Exponent, Lots, Side, Terms, Tokens};
use lastcall_model::sim::{Action, START, Sim};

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

/// The liquidators' lots were rounded to a whole number before the proceeds were divided by them, so the shares came
/// to more than one, at the other providers' expense, or to less, which stranded cash.
#[test]
fn liquidators_whose_lots_are_nearly_whole_share_exactly_the_proceeds() {
    // With provider 0's 10,000,000.5 lots, these come to half a millionth over a whole number, and under it.
    for portion in [50_000_050, 49_999_950] {
        let mut sim = pool(TERMS, 20_000_001, 20_000_001 * BILLION);
        sim.must(1, joining(10, 0));
        sim.must(0, exit(ExitKind::Liquidate, WHOLE / 2));
        sim.must(1, exit(ExitKind::Liquidate, portion));
        sim.next_boundary();
        assert_eq!(sim.market.state.boundary.sold, Lots(10_000_001));
        let owed: u64 = [0, 1].map(|who| sim.standing(who).unwrap().cash.0).iter().sum();
        let pooled = sim.market.state.pooled.cash.0;
        assert!((owed..=owed + 10).contains(&pooled), "portion {portion}: {owed} is owed of {pooled}");
    }
}

/// In a deep pool, one lot alone is worse by the whole margin, which a run shares out. A trade remembered that lot's
/// price as the curve's best, and so stopped short of its limit after an order, where a liquidation went on.
#[test]
fn an_order_just_inside_a_limit_does_not_hide_the_curve_behind_it() {
    for (side, order_price, limit) in
        [(Side::Sell, 240_000_025, 240_000_000), (Side::Buy, 259_999_975, 260_000_000)]
    {
        let mut sim = pool(TERMS, 2_000_000_000, 500_000_000_000_000_000);
        let taking = trade(side, 500_000_000, Some(limit));
        let from_the_curve = sim.clone().must(TRADER, taking).fill.lots;
        sim.rest(order(side.opposite(), 1, order_price));
        assert_eq!(sim.must(TRADER, taking).fill.lots, from_the_curve + Lots::ONE, "{side:?}");
    }
}

/// An amount that counts as a whole number of lots is made up from the pool, and the last to be paid bears that.
#[test]
fn the_last_provider_out_bears_under_a_millionth_of_a_lot_for_anothers_rounding() {
    for (lot_size, lost) in [(1, 0), (1_000_000, 0), (BILLION, 200)] {
        let mut sim = pool(Terms { lot_size: Tokens(lot_size), ..TERMS }, 10_000_002, 10_000_002_000);
        // This takes 1.0000002 lots, and leaves 10,000,000.9999998.
        sim.must(0, exit(ExitKind::Remove, 100));
        sim.next_boundary();
        sim.must(1, joining(5, 0));
        for who in [0, 1] {
            sim.must(who, exit(ExitKind::Remove, WHOLE));
        }
        sim.next_boundary();
        sim.wind_up();
        assert_eq!([0, 1].map(|who| sim.wallet(who).tokens), [lost, -lost], "{lot_size} atoms in a lot");
    }
}

/// A small bid cannot share out the margin, so it rests a hair above a deep curve, and holds up the bids behind it.
/// Filling them gains that hair, from the bidders and never from the pool.
#[test]
fn a_round_trip_gains_at_most_the_margin_on_each_lot_of_an_order_that_rests_within_it() {
    let (lots, cash) = (2_000_000_000, 500_000_000_000_000_000);
    let mut sim = Sim::new(&TERMS);
    for lots in [1, 1000] {
        sim.rest(order(Side::Buy, lots, 250_000_200));
    }
    sim.must(0, Action::Deposit(DepositRequest::new(Lots(lots), Cash(cash))));
    let before = sim.market.state.pooled;
    sim.buy(10_000);
    let book_lots = sim.sell(10_000).book_lots.0;
    let (gain, most) = (sim.wallet(TRADER).cash, i128::from(book_lots * (cash / 10u64.pow(15))));
    assert!((1..=most).contains(&gain), "{book_lots} lots gain {gain}");
    let after = sim.market.state.pooled;
    let product = |it: Amounts| u128::from(it.cash.0) * u128::from(it.tokens.0);
    assert!(product(after) >= product(before), "{before:?} became {after:?}");
}
