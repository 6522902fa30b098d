//! The costliest single step is a lot that crosses 256 floors. Trades and cranks must fit around it.

use std::ops::Range;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::crowd::{Crowd, floor_grid};
use crate::support::*;

const FLAT: Terms = Terms {
    c: MAX_EXPONENT,
    c_min: MIN_EXPONENT,
    c_max: MAX_EXPONENT,
    reserve_price: Price(1),
    ..PLAIN_TERMS
};
const LOTS: usize = 18;
/// A purchase of all but 56 of these turns every deposit of one lot into dust.
const SEEDED: u64 = 3_000_000_000;

/// The first boundary makes the curve steep, and puts `floors` floors of dust inside each of the `dense` lots
/// below spot. Also returns what spot will be before each lot.
fn before_the_boundary(
    market: &LocalMarket,
    floors: usize,
    dense: impl Fn(usize) -> bool,
) -> (Crowd, Vec<u64>) {
    let mut crowd = Crowd::of(market);
    crowd.must(0, seed(SEEDED, 2 * 10u64.pow(16)));
    crowd.must(0, Action::Vote(MIN_EXPONENT));
    let mut alone = crowd.clone();
    alone.must(0, buy(SEEDED - 56));
    alone.advance_to(EPOCH);
    let mut spots = Vec::new();
    for _ in 0..=LOTS {
        spots.push(alone.engine.state.spot().unwrap().fixed().whole);
        alone.must(0, sell(1));
    }

    let mut number = 0;
    for lot in (0..LOTS).filter(|&lot| dense(lot)) {
        let inside = spots[lot + 1] / 100 * 101..spots[lot] / 100 * 99;
        for price in floor_grid().filter(|price| inside.contains(price)).take(floors) {
            number += 1;
            crowd.must(number, Action::Deposit(DepositRequest { vote: Some(MIN_EXPONENT), ..stake(1) }));
            crowd.must(number, floor(price));
        }
    }
    crowd.must(0, buy(SEEDED + number as u64 - 56));
    (crowd, spots)
}

#[test]
fn a_lot_crosses_256_floors_and_no_more() {
    let chain = Chain::start();
    let after_two_lots = |floors| {
        let mut market = reopen(&chain, FLAT);
        before_the_boundary(&market, floors, |lot| lot == 2).0.enter(&mut market);
        market.advance_to(EPOCH);
        market.must("fan", sell(2));
        assert_eq!(market.engine().state.pool.active_levels as usize, floors + 1);
        market
    };

    let mut market = after_two_lots(256);
    market.must("fan", sell(1));
    assert_eq!(market.engine().state.pool.active_levels, 1);
    after_two_lots(257).refuses("fan", sell(1), Error::NothingFilled);
}

/// Searches for the worst mix of waking asks, resting bids and limits.
#[test]
fn a_trade_fits_behind_a_crank_that_wakes_orders_through_them() {
    let (chain, random) = (Chain::start(), &mut ChaCha8Rng::seed_from_u64(1));
    let mut costliest = 0;
    for gap in [1, 2] {
        let mut market = reopen(&chain, FLAT);
        let (start, spots) = before_the_boundary(&market, 256, |lot| lot % gap == gap - 1);
        let price = |random: &mut ChaCha8Rng, lots: Range<usize>| {
            let lot = random.random_range(lots);
            random.random_range(spots[lot + 1]..spots[lot])
        };
        start.enter(&mut market);
        for _ in 0..10 {
            let mut crowd = start.clone();
            for _ in 0..random.random_range(1..5) {
                crowd.must(0, ask(random.random_range(1..6), price(random, 1..5)));
            }
            for _ in 0..random.random_range(0..12) {
                crowd.must(0, bid(1, price(random, 6..LOTS)));
            }
            crowd.now += EPOCH;
            while crowd.engine.state.phase() != Phase::Waking {
                crowd.must(0, Action::Crank(1));
            }
            crowd.enter(&mut market);
            for _ in 0..6 {
                let action = Action::Place(order(Side::Sell, 30, price(random, 6..LOTS)));
                costliest = costliest.max(market.behind_a_crank(action).unwrap_or(0));
            }
            market.advance_to(EPOCH);
        }
    }
    println!("a crank and a trade through 256 floors a lot: {costliest} CU");
    assert!(costliest > 500_000, "the search found nothing costly");
}

#[test]
fn a_liquidation_through_them_fits() {
    let chain = Chain::start();
    for gap in [1, 2] {
        let mut market = reopen(&chain, FLAT);
        let (mut crowd, spots) = before_the_boundary(&market, 256, |lot| lot % gap == gap - 1);
        crowd.advance_to(EPOCH);
        crowd.must(usize::MAX, join(LOTS as u64, 0));
        crowd.must(usize::MAX, LIQUIDATE);
        // A bid just above each lot's last price makes the sale try that lot before it takes it.
        spots.iter().skip(2).step_by(2).for_each(|spot| crowd.must(0, bid(1, spot / 10 * 11)));
        crowd.enter(&mut market);

        // Where a crank begins decides how far its last step overshoots, so one begins at every step of the sale.
        market.set_clock(2 * EPOCH);
        let (mut crank, mut step) = (0, 0);
        while market.engine().state.phase() != Phase::CountingVotes {
            if market.engine().state.phase() == Phase::Liquidating {
                crank =
                    crank.max(market.chain.simulate(&[market.keys.crank(u32::MAX)]).unwrap().compute_units);
                step = step.max(market.must(CREATOR, Action::Crank(1)).compute_units);
            } else {
                market.must(CREATOR, Action::Crank(10_000));
            }
        }
        println!("a liquidation through 256 floors a lot: {crank} CU a crank, {step} a step");
        assert_eq!(market.engine().state.boundary.sold, Lots(LOTS as u64));
    }
}
