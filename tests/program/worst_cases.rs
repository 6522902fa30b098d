//! Every crank at the largest budget fits one transaction, in the costliest shapes of market. So does the
//! costliest trade, behind the crank that clients put in front. `--nocapture` prints the compute used.

use crate::support::crowd::{Crowd, floor_grid};
use crate::support::*;

const WIDE: Terms = Terms {
    c_min: MIN_EXPONENT,
    c_max: MAX_EXPONENT,
    c_step: Some(2 * BILLION),
    reserve_price: Price(1),
    ..PLAIN_TERMS
};

fn crank_through(market: &mut LocalMarket, seconds: i64, shape: &str) {
    market.set_clock(seconds);
    let mut costliest = (0, Phase::Open);
    loop {
        let phase = market.engine().state.phase();
        let receipt = market.must(CREATOR, CRANK);
        if receipt.compute_units > costliest.0 {
            costliest = (receipt.compute_units, phase);
        }
        if receipt.returned() == Some(false) {
            break;
        }
    }
    println!("{shape}: {} CU, from {:?}", costliest.0, costliest.1);
    assert!(costliest.0 > u64::from(MAX_CRANK_BUDGET) / 8, "{shape} gave the crank too little to do");
}

/// Each provider has a floor and a vote of its own. They come highest floor first, so that each new level moves
/// the whole ladder.
fn distinct_floors(market: &LocalMarket, providers: usize) -> Crowd {
    let floors: Vec<_> = floor_grid().take(providers).collect();
    let mut crowd = Crowd::of(market);
    crowd.must(0, seed(10, floors[providers - 1] * 10));
    for (number, &floor) in (1..).zip(floors.iter().rev()) {
        let vote = Some(Exponent(BILLION / 2 + number as u64 * 77_777));
        let request = DepositRequest { vote, floor: Price(floor), ..stake(4 + number as u64 % 7) };
        crowd.must(number, Action::Deposit(request));
    }
    crowd
}

#[test]
fn all_floors_distinct_and_changing() {
    let mut market = LocalMarket::open(WIDE);
    let mut crowd = distinct_floors(&market, 10_000);
    crowd.must(0, sell(5_000));
    for (number, price) in (1..=10_000).zip(floor_grid().take(11_000).collect::<Vec<_>>().into_iter().rev()) {
        crowd.must(number, floor(price));
        crowd.must(number, exit(ExitKind::Liquidate, 123_456_789));
    }
    crowd.must(0, bid(30_000, 1_000));
    crowd.enter(&mut market);
    crank_through(&mut market, EPOCH, "10,000 new floors");
    market.advance_to(RETRIEVAL - 1);
    crank_through(&mut market, RETRIEVAL, "the auction of 10,000 floors");
}

#[test]
fn everyone_liquidates_through_each_others_floors() {
    let mut market = LocalMarket::open(Terms { c: Exponent(BILLION / 10), ..WIDE });
    let mut crowd = distinct_floors(&market, 10_000);
    crowd.must(0, buy(500));
    for number in 1..=10_000 {
        crowd.must(number, exit(ExitKind::Liquidate, 700_000_000));
    }
    crowd.enter(&mut market);
    let units = market.behind_a_crank(sell(40_000)).unwrap();
    println!("a sale through distinct floors: {units} CU");
    crank_through(&mut market, EPOCH, "10,000 liquidations through floors");
    assert!(market.engine().state.pool.active_levels < 5_000);

    let mut crowd = Crowd::of(&market);
    (0..=10_000).for_each(|number| crowd.must(number, LIQUIDATE));
    crowd.enter(&mut market);
    crank_through(&mut market, 2 * EPOCH, "10,000 levels removed");
    assert_eq!(market.engine().state.providers, 0);
}

#[test]
fn a_liquidation_meets_thousands_of_bids_between_the_curves_lots() {
    let mut market = LocalMarket::open(WIDE);
    let mut crowd = Crowd::of(&market);
    crowd.must(0, seed(100_000, 5_000_000 * USD));
    crowd.must(1, join(50_000, 0));
    crowd.must(1, LIQUIDATE);
    (0..5_000).for_each(|step| crowd.must(2, bid(1, 49 * USD - step * 4_000)));
    crowd.enter(&mut market);
    let units = market.behind_a_crank(sell(50_000)).unwrap();
    println!("a sale between bids: {units} CU");
    crank_through(&mut market, EPOCH, "a liquidation between 5,000 bids");
    assert_eq!(market.engine().queue(Side::Buy).best_first().len(), 0);
}

#[test]
fn thousands_of_orders_wake() {
    for (side, c) in [(Side::Buy, 2 * BILLION), (Side::Sell, BILLION / 2)] {
        let mut market = LocalMarket::open(WIDE);
        let mut crowd = Crowd::of(&market);
        crowd.must(0, seed(1_000_000, 50_000_000 * USD));
        crowd.must(0, vote(c));
        for step in 0..3_000 {
            let price = if side == Side::Buy { 45 * USD - step } else { 55 * USD + step };
            crowd.must(1, Action::Place(order(side, 1 + step % 3, price)));
        }
        crowd.enter(&mut market);
        crank_through(&mut market, EPOCH, "3,000 orders waking");
        assert_eq!(market.engine().queue(side).best_first().len(), 0);
    }
}

#[test]
fn thousands_of_orders_have_expired() {
    let chain = Chain::start();
    let stages = [(60, "between boundaries"), (EPOCH, "at a boundary"), (RETRIEVAL, "at the auction")];
    for auction in [AuctionKind::NextBid, AuctionKind::Uniform] {
        for (seconds, stage) in stages {
            let mut market = reopen(&chain, Terms { auction, ..WIDE });
            let mut crowd = Crowd::of(&market);
            crowd.must(0, seed(1_000, 50_000 * USD));
            crowd.must(0, vote(2 * BILLION));
            crowd.must(1, join(100, 0));
            crowd.must(1, LIQUIDATE);
            if seconds == RETRIEVAL {
                crowd.advance_to(RETRIEVAL - 1);
            }
            let price = if seconds == RETRIEVAL { 10 * USD } else { 40 * USD };
            for step in 0..15_000 {
                // A live bid on top hides the others from pruning.
                let good_till = (step < 14_999 || seconds == 60).then_some(crowd.now);
                crowd.must(2, Action::Place(OrderRequest { good_till, ..order(Side::Buy, 1, price + step) }));
            }
            if seconds == RETRIEVAL {
                crowd.must(2, bid(5, USD));
            }
            crowd.enter(&mut market);
            market.set_clock(seconds);
            market.behind_a_crank(sell(100));
            crank_through(&mut market, seconds, &format!("15,000 expired bids {stage}"));
            assert_eq!(market.engine().queue(Side::Buy).best_first().len(), 0);
        }
    }
}

#[test]
fn a_trade_takes_thousands_of_orders_in_parts() {
    let mut market = LocalMarket::open(WIDE);
    let mut crowd = Crowd::of(&market);
    (0..10_000).for_each(|step| crowd.must(0, ask(1, 50 * USD + step)));
    crowd.enter(&mut market);
    let units = market.behind_a_crank(spend(1_000_000 * USD)).unwrap();
    println!("a purchase from 10,000 asks: {units} CU");
    let mut left = 10_000;
    while left > 0 {
        let fill = market.fills("fan", buy(left));
        left -= fill.lots.0;
        assert_eq!(fill.cut_short, left > 0);
    }
}

#[test]
fn thousands_of_asks_join_the_auction_among_thousands_that_do_not() {
    let chain = Chain::start();
    for auction in [AuctionKind::NextBid, AuctionKind::Uniform] {
        let mut market = reopen(&chain, Terms { auction, ..WIDE });
        let mut crowd = Crowd::of(&market);
        crowd.advance_to(RETRIEVAL - 1);
        for step in 0..20_000 {
            let price = 90 * USD - step;
            crowd.must(0, if step < 5_000 { ask_to_auction(2, price) } else { ask(1, price) });
        }
        (0..4_000).for_each(|step| crowd.must(1, bid(3, 10 * USD + step)));
        crowd.enter(&mut market);
        crank_through(&mut market, RETRIEVAL, "5,000 asks in the auction, behind 15,000 others");
        assert_eq!(market.engine().state.auction.sold, Lots(10_000));
    }
}

#[test]
fn a_whole_window_of_lapsed_orders_is_cleared_from_a_full_book() {
    let mut market = LocalMarket::open(WIDE);
    let mut crowd = Crowd::of(&market);
    (0..MAX_ORDERS as u64 - 1).for_each(|step| crowd.must(0, fleeting_bid(USD + step, crowd.now)));
    crowd.must(1, bid(1, 50 * USD));
    crowd.enter(&mut market);
    market.set_clock(1);
    // The worst ranks move the most of the book.
    for rank in [MAX_ORDERS - CLEARING_WINDOW, 1] {
        let receipt = market.must("fan", Action::ClearLapsed(Side::Buy, rank as u32));
        println!("clearing from rank {rank}: {} CU", receipt.compute_units);
        assert_eq!(receipt.returned(), Some(CLEARING_WINDOW as u32));
    }
}
