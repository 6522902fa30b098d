//! Order options, and books too long for one transaction.

use lastcall_engine::{
    Assets, Cash, DepositRequest, Exponent, Lots, OrderKind, OrderRef, OrderRequest, Phase, Price, Refusal,
    Side, Terms,
};
use lastcall_model::sim::{Action, START, Sim};

use crate::fixture::*;

fn resting(sim: &Sim, side: Side) -> usize {
    sim.market.queue(side).best_first().len()
}

#[test]
fn post_only_never_trades_and_fill_or_kill_never_rests() {
    // The lots cost 100⅓, 200⅔ and 602.
    let bid = |lots, price, kind| {
        let request = OrderRequest { kind, ..order(Side::Buy, lots, price) };
        let outcome = pool(TERMS, 4, 301).act(MAKER, Action::Place(request))?;
        Ok((outcome.fill.lots.0, outcome.resting.is_some()))
    };
    assert_eq!(bid(1, 100, OrderKind::PostOnly), Ok((0, true)));
    assert_eq!(bid(1, 101, OrderKind::PostOnly), Err(Refusal::PostOnlyWouldTrade));
    assert_eq!(bid(2, 201, OrderKind::FillOrKill), Ok((2, false)));
    assert_eq!(bid(3, 201, OrderKind::FillOrKill), Err(Refusal::NotFullyFilled));
    assert_eq!(bid(3, 201, OrderKind::Limit), Ok((2, true)));
}

#[test]
fn a_wrong_order_is_refused_by_name() {
    let mut sim = Sim::new(&Terms { reserve_price: Price(5), ..TERMS });
    sim.wait(50);
    for (request, refusal) in [
        (order(Side::Buy, 0, 5), Refusal::ZeroLots),
        (order(Side::Sell, 1, 0), Refusal::ZeroPrice),
        (order(Side::Buy, 1, 4), Refusal::BidBelowReserve),
        (until(49, order(Side::Buy, 1, 5)), Refusal::GoodTillPassed),
    ] {
        assert_eq!(sim.refusal(MAKER, Action::Place(request)), refusal);
    }
    sim.rest(order(Side::Sell, 1, 4));
}

#[test]
fn only_its_owner_cancels_an_order_and_only_while_it_rests() {
    let mut sim = Sim::new(&TERMS);
    let bid = sim.rest(order(Side::Buy, 2, 7));
    let cancel = |order| Action::Cancel(order, Assets::Both);
    assert_eq!(sim.refusal(TRADER, cancel(bid)), Refusal::NotOrderOwner);
    assert_eq!(sim.refusal(MAKER, cancel(OrderRef { side: Side::Sell, ..bid })), Refusal::OrderNotFound);
    assert_eq!(sim.refusal(MAKER, Action::ClaimOrder(bid, Assets::Both)), Refusal::NothingToClaim);
    sim.sell(2);
    assert_eq!(sim.refusal(MAKER, cancel(bid)), Refusal::OrderNotResting);
    sim.must(MAKER, Action::ClaimOrder(bid, Assets::Tokens));

    let successor = sim.rest(order(Side::Buy, 2, 7));
    assert_eq!(successor.row, bid.row);
    assert_eq!(sim.refusal(MAKER, cancel(bid)), Refusal::OrderNotFound);
    assert_eq!(sim.must(MAKER, cancel(successor)).transfers.received.cash, Cash(14));
}

#[test]
fn an_order_is_live_through_its_last_second() {
    let mut sim = Sim::new(&TERMS);
    let bid = sim.rest(until(50, order(Side::Buy, 2, 7)));
    sim.wait(50);
    sim.sell(1);
    sim.now += 1;
    assert_eq!(sim.refusal(TRADER, trade(Side::Sell, 1, None)), Refusal::NothingFilled);
    let received = sim.must(MAKER, Action::ClaimOrder(bid, Assets::Both)).transfers.received;
    assert_eq!((received.cash.0, received.tokens.0), (7, 1));
}

#[test]
fn a_late_boundary_or_auction_judges_good_till_at_its_own_date() {
    let lots_won = |vote, good_till, cranked_at| {
        let mut sim = pool(TERMS, 100, 10_000);
        sim.must(0, Action::Vote(Exponent(vote)));
        sim.rest(until(good_till, order(Side::Buy, 1, 60)));
        sim.wait(cranked_at);
        sim.wind_up();
        sim.wallet(MAKER).tokens
    };
    let (halve_spot, keep_spot) = (2 * TERMS.c.0, TERMS.c.0);
    assert_eq!([100, 99].map(|good_till| lots_won(halve_spot, good_till, 150)), [1, 0]);
    assert_eq!([1000, 999].map(|good_till| lots_won(keep_spot, good_till, 1099)), [1, 0]);
}

#[test]
fn a_trade_too_long_for_a_transaction_is_cut_short_and_leaves_nothing_resting() {
    let mut sim = Sim::new(&TERMS);
    for _ in 0..3000 {
        sim.rest(order(Side::Sell, 1, 7));
    }
    let bid = order(Side::Buy, 3000, 9);
    let all_or_none = Action::Place(OrderRequest { kind: OrderKind::FillOrKill, ..bid });
    assert_eq!(sim.refusal(TRADER, all_or_none), Refusal::NotFullyFilled);

    let outcome = sim.must(TRADER, Action::Place(bid));
    let fill = outcome.fill;
    assert!(fill.cut_short && outcome.resting.is_none() && (500..3000).contains(&fill.lots.0), "{outcome:?}");
    assert_eq!(outcome.transfers.paid.cash, fill.lots * Price(7));
    assert_eq!(resting(&sim, Side::Sell) as u64, 3000 - fill.lots.0);
    assert!(!sim.buy(10).cut_short);
}

#[test]
fn a_sale_through_too_many_floors_is_cut_short_and_can_go_on() {
    let mut sim = pool(TERMS, 1000, 1_000_000);
    for who in 1..900 {
        sim.must(who, joining(1000, 1000 - who as u64));
    }
    let mut fill = sim.sell(2_000_000);
    assert!(fill.cut_short && (50..899).contains(&sim.frozen().len()), "{fill:?}");
    while fill.cut_short {
        fill = sim.sell(2_000_000 - sim.wallet(TRADER).tokens.unsigned_abs() as u64);
    }
    assert_eq!((sim.wallet(TRADER).tokens, sim.frozen().len()), (-2_000_000, 899));
}

#[test]
fn a_heap_of_expired_orders_delays_trading_by_a_crank_at_most() {
    for (heap, needs_crank) in [(20, false), (2000, true)] {
        let mut sim = Sim::new(&TERMS);
        sim.rest(order(Side::Buy, 1, 5));
        for _ in 0..heap {
            sim.rest(until(10, order(Side::Buy, 1, 7)));
        }
        sim.now = START + 11;
        if needs_crank {
            assert_eq!(sim.refusal(TRADER, trade(Side::Sell, 1, None)), Refusal::CrankDue);
            assert_eq!(sim.market.crank_fully(sim.now), 1);
        }
        assert_eq!(sim.sell(9).cash, Cash(5));
        sim.wind_up();
        assert_eq!(sim.wallet(MAKER).cash, -5);
    }
}

#[test]
fn a_heap_of_expired_orders_behind_a_live_one_only_cuts_one_trade_short() {
    let mut sim = Sim::new(&TERMS);
    sim.rest(order(Side::Buy, 1, 9));
    sim.rest(order(Side::Buy, 1, 5));
    for _ in 0..2000 {
        sim.rest(until(10, order(Side::Buy, 1, 7)));
    }
    sim.wait(11);
    let fill = sim.sell(2);
    assert_eq!((fill.cash, fill.cut_short), (Cash(9), true));
    sim.crank();
    assert_eq!(sim.sell(1).cash, Cash(5));
}

#[test]
fn waking_that_a_deposit_cannot_finish_is_left_to_the_crank() {
    let mut sim = Sim::new(&TERMS);
    for _ in 0..300 {
        sim.rest(order(Side::Buy, 1, 2000));
    }
    sim.must(0, Action::Deposit(DepositRequest::new(Lots(10_000), Cash(10_000_000))));
    assert_eq!(sim.market.state.phase(), Phase::Waking);
    assert_eq!(sim.refusal(TRADER, trade(Side::Buy, 1, None)), Refusal::CrankDue);
    while resting(&sim, Side::Buy) > 3 {
        sim.market.crank(1, sim.now);
    }
    // A trade finishes a little waking itself, and queues behind it.
    assert_eq!(sim.buy(1).cash.0, 100_000_000_000u64.div_ceil(9699 * 9700));
    assert_eq!(resting(&sim, Side::Buy), 0);
}

#[test]
fn a_sale_that_alternates_between_book_and_curve_is_cut_short_sooner() {
    let mut sim = pool(TERMS, 100_000, 100_000_000);
    for price in 500..1000 {
        sim.rest(order(Side::Buy, 1, price));
    }
    let fill = sim.sell(u64::MAX);
    assert!(fill.cut_short && (30..200).contains(&fill.book_lots.0), "{fill:?}");
}
