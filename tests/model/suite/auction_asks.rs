//! Asks that join the closing auction.

use lastcall_engine::{Assets, AuctionKind, OrderRef, OrderRequest, Phase, Price, Refusal, Side, Terms};
use lastcall_model::sim::{Action, START, Sim, Who};

use crate::fixture::*;

fn offer(sim: &mut Sim, who: Who, ask: OrderRequest) -> OrderRef {
    sim.must(who, Action::PlaceToAuction(ask)).resting.expect("some of the ask rests")
}

fn bid_one_lot_at_each(sim: &mut Sim, prices: &[u64]) {
    for &price in prices {
        sim.rest(order(Side::Buy, 1, price));
    }
}

/// The net cash and tokens of each, once everyone is paid.
fn results<const N: usize>(mut sim: Sim, people: [Who; N]) -> [(i128, i128); N] {
    sim.wind_up();
    people.map(|who| (sim.wallet(who).cash, sim.wallet(who).tokens))
}

#[test]
fn a_bid_cannot_join_as_supply() {
    let bid = Action::PlaceToAuction(order(Side::Buy, 1, 5));
    assert_eq!(Sim::new(&TERMS).refusal(MAKER, bid), Refusal::BidToAuction);
}

#[test]
fn asks_sell_after_the_stock_in_rank_order_for_what_their_lots_fetch() {
    let next_bid = [(80 + 70, -2), (40, -1), (60 + 50, -2), (30, -1), (0, 0)];
    let uniform = [(60, -2), (30, -1), (60, -2), (30, -1), (0, 0)];
    for (auction, expected) in [(AuctionKind::NextBid, next_bid), (AuctionKind::Uniform, uniform)] {
        let mut sim = pool(Terms { auction, ..TERMS }, 2, 200);
        offer(&mut sim, 1, order(Side::Sell, 1, 600));
        offer(&mut sim, 2, order(Side::Sell, 2, 500));
        offer(&mut sim, 3, order(Side::Sell, 1, 600));
        sim.must(4, Action::Place(order(Side::Sell, 5, 400)));
        bid_one_lot_at_each(&mut sim, &[90, 80, 70, 60, 50, 40, 30]);
        assert_eq!(results(sim, [0, 1, 2, 3, 4]), expected);
    }
}

#[test]
fn what_the_bids_do_not_reach_goes_back() {
    for (bids, expected) in [(0, (0, 0)), (2, (0, 0)), (3, (7, -1))] {
        let mut sim = pool(Terms { reserve_price: Price(7), ..TERMS }, 2, 200);
        offer(&mut sim, 1, order(Side::Sell, 3, 500));
        bid_one_lot_at_each(&mut sim, &[50; 3][..bids]);
        assert_eq!(results(sim, [1]), [expected]);
    }
}

#[test]
fn until_retrieval_it_is_an_ordinary_ask_even_without_a_pool() {
    let mut sim = Sim::new(&TERMS);
    sim.rest(order(Side::Buy, 1, 600));
    offer(&mut sim, 1, order(Side::Sell, 4, 500));
    assert_eq!(sim.buy(1).cash.0, 500);
    let cancelled = offer(&mut sim, 2, order(Side::Sell, 1, 400));
    sim.must(2, Action::Cancel(cancelled, Assets::Both));
    let successor = sim.must(3, Action::Place(order(Side::Sell, 1, 400))).resting.unwrap();
    assert_eq!(successor.row, cancelled.row, "the mark must not stay with the row");
    sim.rest(order(Side::Buy, 9, 20));
    assert_eq!(results(sim, [1, 2, 3]), [(600 + 500 + 2 * 20, -4), (0, 0), (0, 0)]);
}

#[test]
fn an_ask_joins_only_if_it_is_live_at_retrieval() {
    // With one lot of supply the uniform price is 40, and with two it is 30.
    for (good_till, expected) in [(1000, [(30, -1), (30, -1)]), (999, [(40, -1), (0, 0)])] {
        let mut sim = pool(Terms { auction: AuctionKind::Uniform, ..TERMS }, 1, 100);
        offer(&mut sim, 1, until(good_till, order(Side::Sell, 1, 500)));
        bid_one_lot_at_each(&mut sim, &[50, 40, 30]);
        sim.wait(1099);
        assert_eq!(results(sim, [0, 1]), expected);
    }
}

#[test]
fn an_auction_that_began_before_expiry_sells_the_asks_and_one_that_did_not_returns_them() {
    for (begun_at, expected) in [(1099, (2000 * 20, -2000)), (1100, (0, 0))] {
        let mut sim = Sim::new(&TERMS);
        for _ in 0..2000 {
            offer(&mut sim, 1, order(Side::Sell, 1, 500));
        }
        sim.rest(order(Side::Buy, 2001, 20));
        sim.wait(999);
        sim.market.crank(1, START + begun_at);
        assert_eq!(sim.market.state.phase(), Phase::GatheringStock);
        sim.now = START + 5000;
        assert_eq!(results(sim, [1]), [expected]);
    }
}

#[test]
fn an_ask_that_sells_for_nothing_does_not_keep_the_market_open() {
    let mut sim = Sim::new(&Terms { reserve_price: Price::ZERO, ..TERMS });
    offer(&mut sim, 1, order(Side::Sell, 1, 500));
    sim.rest(order(Side::Buy, 1, 20));
    assert_eq!(results(sim, [1, MAKER]), [(0, -1), (0, 1)]);
}
