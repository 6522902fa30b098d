//! 10,000 providers and 10,000 orders a side, from the first deposit to the last claim and closing.

use crate::support::crowd::{deliver_all, run_all, seed_all};
use crate::support::*;

const ROWS: u64 = 10_000;
/// The most that one instruction can add to an account.
const GROWTH_LIMIT: usize = 10 * 1024;

/// `enter` brings in the deposits, requests and orders.
fn a_crowded_life(auction: AuctionKind, enter: fn(&mut LocalMarket, &[(Holder, Action)])) {
    let terms = Terms { auction, guard: true, c_step: Some(1_100_000_000), ..PLAIN_TERMS };
    let mut market = LocalMarket::open(terms);
    market.must("ann", seed(100, 5_000 * USD));
    let providers: Vec<_> = (0..ROWS).map(|number| market.person(&format!("provider {number}"))).collect();
    let traders: Vec<_> = (0..100).map(|number| market.person(&format!("trader {number}"))).collect();

    let joins = (0..).zip(&providers).map(|(number, &provider)| {
        let (vote, floor) = (Some(Exponent(BILLION + number * 30_000)), Price(number % 50 * USD));
        (provider, Action::Deposit(DepositRequest { vote, floor, ..stake(1 + number % 3) }))
    });
    enter(&mut market, &Vec::from_iter(joins));
    market.must("fan", buy(300));
    market.must("fan", sell(1_500));
    let requests = (0..).zip(&providers).step_by(5).map(|(number, &provider)| {
        let request = [REMOVE, LIQUIDATE, exit(ExitKind::Liquidate, 333_333_333), floor(number % 70 * USD)];
        (provider, request[number as usize / 5 % 4])
    });
    enter(&mut market, &Vec::from_iter(requests));

    // Multiplying by a prime scatters the prices, so that orders land all over the books.
    let step = |number: u64| number * 7_919 % ROWS * 3_000;
    let bids = (0..ROWS).map(|number| bid(1 + number % 4, 42 * USD - step(number)));
    let asks = (0..ROWS).map(|number| ask(1 + number % 2, 55 * USD + step(number)));
    enter(&mut market, &Vec::from_iter(traders.iter().copied().cycle().zip(bids.chain(asks))));
    let engine = market.engine();
    assert_eq!(u64::from(engine.state.providers), ROWS + 1);
    for side in [Side::Buy, Side::Sell] {
        assert_eq!(engine.queue(side).best_first().len() as u64, ROWS);
    }
    for table in [market.keys.roster, market.keys.bids, market.keys.asks] {
        assert!(market.chain.data(table).len() > 50 * GROWTH_LIMIT);
    }

    market.advance_to(EPOCH);
    let state = market.engine().state;
    assert!(state.curve.c > terms.c && !state.boundary.sold.is_zero());
    // A third out of a one-lot position would leave less than the minimum deposit.
    let too_small = (30..ROWS).step_by(60).count() as u64;
    assert_eq!(u64::from(state.providers), ROWS + 1 - ROWS / 10 - too_small);
    market.must("fan", buy(2_000));
    market.advance_to(2 * EPOCH);
    market.advance_to(RETRIEVAL);
    let sale = market.engine().state.auction;
    assert!(sale.sold == sale.stock && sale.sold > Lots(ROWS));
    assert_eq!(sale.first_price == sale.last_price, auction == AuctionKind::Uniform);

    deliver_all(&mut market);
    let dust = market.vaults();
    assert!(dust.tokens.is_zero() && dust.cash < Cash(ROWS), "{dust:?} is left");
    market.close().unwrap();
    assert!(market.chain.account(market.keys.roster).is_none());
}

#[test]
fn tables_grow_past_10_kib_and_many_bids_settle_in_a_next_bid_auction() {
    a_crowded_life(AuctionKind::NextBid, run_all);
}

/// The kind of auction has no part in deposits and orders, so this one saves the time of sending them again.
#[test]
fn many_bids_settle_in_a_uniform_auction() {
    a_crowded_life(AuctionKind::Uniform, seed_all);
}
