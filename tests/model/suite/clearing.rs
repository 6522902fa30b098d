//! What anyone may do about a book that is full, or clogged with lapsed orders.

use lastcall_engine::limits::{CLEARING_WINDOW, MAX_ORDERS};
use lastcall_engine::*;
use lastcall_model::sim::{Action, START, Sim};

use crate::fixture::*;

fn prices(sim: &Sim, side: Side) -> Vec<u64> {
    sim.market.queue(side).best_first().map(|(_, order)| order.price.0).collect()
}

/// The best order, and the two worst, of which the last is the younger.
fn small_full_book(side: Side) -> (Sim, [OrderRef; 3]) {
    let (mut sim, worse) = (Sim::new(&TERMS), if side == Side::Buy { 5 } else { 9 });
    let orders = [7, worse, worse].map(|price| sim.rest(order(side, 2, price)));
    assert!(sim.remove_room(side));
    (sim, orders)
}

#[test]
fn only_the_worst_live_order_is_put_out_and_its_owner_gets_its_escrow() {
    for (side, escrow) in
        [(Side::Buy, Amounts::of_cash(Cash(10))), (Side::Sell, Amounts::of_tokens(Tokens(2)))]
    {
        let (mut sim, [best, older, worst]) = small_full_book(side);
        for better in [best, older] {
            assert_eq!(sim.clone().act(MAKER, Action::PutOut(better)), Err(Refusal::NotWorstOrder));
        }
        let stale = OrderRef { id: worst.id + 1, ..worst };
        assert_eq!(sim.clone().act(MAKER, Action::PutOut(stale)), Err(Refusal::OrderNotFound));
        assert_eq!(sim.must(MAKER, Action::PutOut(worst)).transfers.received, escrow);
        assert!(sim.orders().map(|(_, order)| order).eq([best, older]));
    }
}

#[test]
fn putting_out_does_nothing_to_a_book_that_has_room() {
    let (mut sim, [best, older, worst]) = small_full_book(Side::Buy);
    sim.must(MAKER, Action::PutOut(worst));
    let before = sim.market.clone();
    // The loser of a race names an order that is gone.
    for order in [worst, older, best] {
        assert_eq!(sim.market.put_out(order, sim.now), Ok(None));
    }
    assert!(sim.market == before);
}

#[test]
fn a_row_that_only_waits_for_its_claim_goes_before_any_live_order() {
    let (mut sim, [best, _, worst]) = small_full_book(Side::Buy);
    sim.sell(2);
    assert!(sim.remove_room(Side::Buy));
    assert_eq!(sim.clone().act(MAKER, Action::PutOut(worst)), Err(Refusal::NotWorstOrder));
    assert_eq!(sim.must(MAKER, Action::PutOut(best)).transfers.received, Amounts::of_tokens(Tokens(2)));
}

#[test]
fn a_lapsed_order_may_go_whatever_its_rank_with_all_that_it_is_owed() {
    let mut sim = Sim::new(&TERMS);
    let best = sim.rest(until(10, order(Side::Buy, 3, 7)));
    sim.rest(order(Side::Buy, 1, 5));
    sim.sell(1);
    assert!(sim.remove_room(Side::Buy));
    assert_eq!(sim.market.clone().put_out(best, START + 10), Err(Refusal::NotWorstOrder));
    sim.now = START + 11;
    assert_eq!(
        sim.must(MAKER, Action::PutOut(best)).transfers.received,
        Amounts { cash: Cash(14), tokens: Tokens(1) }
    );
}

#[test]
fn neither_works_while_a_crank_is_due_or_from_retrieval_on() {
    let (sim, [.., worst]) = small_full_book(Side::Buy);
    for (second, refusal) in [(100, Refusal::CrankDue), (1000, Refusal::TradingClosed)] {
        assert_eq!(sim.market.clone().put_out(worst, START + second), Err(refusal));
        assert_eq!(sim.market.clone().clear_lapsed(Side::Buy, 0, START + second), Err(refusal));
    }
}

#[test]
fn a_book_filled_at_the_reserve_price_keeps_out_no_better_bid() {
    let mut sim = pool(TERMS, 1, 50);
    sim.market.bids = largest_book();
    let lapsing = sim.rest(until(10, order(Side::Buy, 1, 1)));
    for _ in 1..MAX_ORDERS - 1 {
        sim.rest(order(Side::Buy, 1, 1));
    }
    let in_the_way = |sim: &Sim, price| sim.market.order_in_the_way(Side::Buy, Price(price), sim.now);
    assert_eq!(in_the_way(&sim, 45), None, "one row is left");
    let worst = sim.rest(order(Side::Buy, 1, 1));
    assert_eq!([1, 2].map(|price| in_the_way(&sim, price)), [None, Some(worst)]);
    assert_eq!(sim.market.order_in_the_way(Side::Buy, Price(1), START + 11), Some(lapsing));

    for price in [45, 40] {
        let bid = Action::Place(order(Side::Buy, 1, price));
        assert_eq!(sim.refusal(TRADER, bid), Refusal::BookFull);
        sim.must(MAKER, Action::PutOut(in_the_way(&sim, price).unwrap()));
        sim.must(TRADER, bid);
    }
    sim.wait(1000);
    assert_eq!(sim.market.state.auction.revenue, Cash(40));
}

#[test]
fn a_thousand_lapsed_bids_behind_a_live_one_stop_no_sale_once_cleared() {
    let mut sim = Sim::new(&TERMS);
    sim.rest(order(Side::Buy, 1, 9));
    sim.rest(order(Side::Buy, 1, 5));
    let lapsed: Vec<_> = (0..1000).map(|_| sim.rest(until(10, order(Side::Buy, 1, 7)))).collect();
    assert_eq!(sim.market.clear_lapsed(Side::Buy, 0, START + 10), Ok(0));
    sim.wait(11);
    let all_or_none = Action::Place(OrderRequest { kind: OrderKind::FillOrKill, ..order(Side::Sell, 2, 5) });
    assert_eq!(sim.refusal(TRADER, all_or_none), Refusal::NotFullyFilled);

    assert_eq!(sim.first_lapsed(Side::Buy), Some(1));
    assert_eq!(sim.market.clear_lapsed(Side::Buy, 1, sim.now), Ok(1000));
    assert_eq!(sim.first_lapsed(Side::Buy), None);
    assert_eq!(sim.must(TRADER, all_or_none).fill.cash, Cash(14));
    assert_eq!(
        sim.must(MAKER, Action::ClaimOrder(lapsed[500], Assets::Both)).transfers.received.cash,
        Cash(7)
    );
    sim.wind_up();
    assert_eq!(sim.wallet(MAKER).cash, -14);
}

#[test]
fn one_clearing_covers_one_window_and_keeps_the_live_orders_in_rank() {
    let mut sim = Sim::new(&TERMS);
    sim.market.asks = largest_book();
    let (window, is_live) = (CLEARING_WINDOW as u64, |price: u64| price % 1000 == 500);
    // The ask of each rank has that rank plus one as its price.
    for price in (1..=window + 5).rev() {
        sim.rest(until(if is_live(price) { 99 } else { 10 }, order(Side::Sell, 1, price)));
    }
    sim.now = START + 11;
    for past_the_end in [window as u32 + 5, u32::MAX] {
        assert_eq!(sim.market.clear_lapsed(Side::Sell, past_the_end, sim.now), Ok(0));
    }
    sim.must(TRADER, Action::ClearLapsed(Side::Sell, 2));
    let kept = (1..=window + 5).filter(|&price| is_live(price) || !(3..3 + window).contains(&price));
    assert_eq!(prices(&sim, Side::Sell), kept.collect::<Vec<_>>());
}
