//! Placing, waking, cancelling and claiming orders.

use lastcall::Placement;

use crate::support::*;

#[test]
fn an_order_is_escrowed_in_full_and_cancelling_returns_it() {
    let mut market = pool(PLAIN_TERMS);
    let orders = [market.rests("fan", bid(3, 40 * USD)), market.rests("fan", ask(2, 60 * USD))];
    assert_eq!(market.gain("fan"), Gain { cash: -120_000_000, tokens: -2 });
    for order in orders {
        market.refuses("fan", claim_order(order), Error::NothingToClaim);
        market.refuses("ann", cancel(order), Error::NotOrderOwner);
        market.must("fan", cancel(order));
        market.refuses("fan", cancel(order), Error::OrderNotFound);
    }
    assert_eq!(market.gain("fan"), Gain::default());
}

#[test]
fn an_order_trades_first_and_rests_with_what_is_left() {
    let mut market = pool(NO_FEE);
    let placed: Placement = market.must("fan", bid(8, 55 * USD)).returned().unwrap();
    assert_eq!(placed.fill.lots, Lots(5));
    assert_eq!(market.gain("fan"), Gain { cash: -i128::from(placed.fill.cash.0 + 165 * USD), tokens: 5 });
    market.must("fan", cancel(placed.resting.unwrap()));
    assert_eq!(market.gain("fan").cash, -i128::from(placed.fill.cash.0));
}

#[test]
fn post_only_never_trades_and_fill_or_kill_never_rests() {
    let mut market = pool(NO_FEE);
    let bidding = |kind, lots, price| Action::Place(OrderRequest { kind, ..order(Side::Buy, lots, price) });
    market.refuses("fan", bidding(OrderKind::PostOnly, 1, 51 * USD), Error::PostOnlyWouldTrade);
    market.rests("fan", bidding(OrderKind::PostOnly, 1, 50 * USD));
    market.refuses("fan", bidding(OrderKind::FillOrKill, 6, 55 * USD), Error::NotFullyFilled);
    let placed: Placement =
        market.must("fan", bidding(OrderKind::FillOrKill, 5, 55 * USD)).returned().unwrap();
    assert_eq!((placed.fill.lots, placed.resting), (Lots(5), None));
}

#[test]
fn without_providers_orders_fill_by_price_then_age_at_their_own_price() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    let first = market.rests("ann", ask(2, 50 * USD));
    let second = market.rests("bob", ask(2, 50 * USD));
    let cheapest = market.rests("cat", ask(1, 45 * USD));
    market.must("fan", bid(4, 99 * USD));
    assert_eq!(market.gain("fan"), Gain { cash: -195_000_000, tokens: 4 });

    for (who, order, cash) in [("ann", first, 100), ("bob", second, 50), ("cat", cheapest, 45)] {
        market.must(who, claim_order(order));
        assert_eq!(market.gain(who).cash, cash * i128::from(USD));
    }
    market.must("bob", cancel(second));
    assert_eq!(market.gain("bob").tokens, -1);
}

#[test]
fn a_woken_bid_pays_the_curves_price_and_gets_the_rest_back() {
    let mut market = LocalMarket::open(NO_FEE);
    let order = market.rests("fan", bid(20, 70 * USD));
    market.must("ann", seed(100, 5_000 * USD));
    market.must("fan", cancel(order));
    // The fifteenth lot costs 68.40, and the sixteenth 70.03. Fifteen cost 500,000 / 85 - 5,000.
    assert_eq!(market.gain("fan"), Gain { cash: -882_352_942, tokens: 15 });
}

#[test]
fn a_reference_to_an_old_order_does_not_reach_the_one_that_took_its_row() {
    let mut market = pool(PLAIN_TERMS);
    let old = market.rests("fan", bid(1, 40 * USD));
    market.must("fan", cancel(old));
    let new = market.rests("fan", bid(1, 41 * USD));
    assert_eq!(new.row, old.row);
    for stale in [old, OrderRef { side: Side::Sell, ..new }, OrderRef { row: new.row + 1, id: 0, ..new }] {
        market.refuses("fan", cancel(stale), Error::OrderNotFound);
        market.refuses("fan", claim_order(stale), Error::OrderNotFound);
    }
}
