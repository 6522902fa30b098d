//! Dust orders and dust providers cannot stall a market, or keep it from closing.

use crate::support::crowd::{Crowd, deliver_all, floor_grid};
use crate::support::*;

const DUST: usize = 600;

#[test]
fn dust_providers_whose_keys_are_gone_stall_nothing() {
    // They join while tickets cost 5 atoms. A purchase then leaves 100, at 50, and each of them a 3,000th of one.
    const SEEDED: u64 = 316_200;
    let mut market = LocalMarket::open(PLAIN_TERMS);
    market.must("ann", seed(SEEDED, 5 * SEEDED));
    let mut crowd = Crowd::of(&market);
    let floors = floor_grid().rev().filter(|&floor| floor < 50 * USD);
    for (number, price) in floors.take(DUST).enumerate() {
        crowd.must(number, join(1, 0));
        crowd.must(number, floor(price));
    }
    crowd.must(0, buy(SEEDED + DUST as u64 - 100));
    crowd.enter(&mut market);
    market.advance_to(EPOCH);

    // Hundreds of floors can cut a trade short, but the next one goes on from there.
    let rest = 60 - market.fills("fan", sell(60)).lots.0;
    assert_eq!(market.fills("fan", sell(rest + 1)).lots, Lots(rest + 1));
    assert_eq!(market.fills("fan", buy(30)).lots, Lots(30));
    let mut crowd = Crowd::of(&market);
    (0..DUST).step_by(2).for_each(|number| crowd.must(number, LIQUIDATE));
    crowd.enter(&mut market);
    market.must("ann", REMOVE);
    market.advance_to(2 * EPOCH);
    market.must("bob", join(50, 0));
    assert_eq!(market.fills("fan", buy(5)).lots, Lots(5));

    market.must("fan", bid(20, USD));
    market.advance_to(RETRIEVAL);
    deliver_all(&mut market);
    assert!(market.vaults().tokens.is_zero());
    market.close().unwrap();
}

#[test]
fn dust_orders_whose_keys_are_gone_stall_nothing() {
    let mut market = pool(Terms { reserve_price: Price(1), ..PLAIN_TERMS });
    let mut crowd = Crowd::of(&market);
    let fleeting = OrderRequest { good_till: Some(crowd.now), ..order(Side::Buy, 1, 50 * USD) };
    for number in 0..DUST {
        for action in [bid(1, 1), ask(1, u64::MAX), Action::Place(fleeting), Action::Place(fleeting)] {
            crowd.must(number, action);
        }
    }
    crowd.enter(&mut market);
    market.set_clock(1);

    // The expired ones are on top of the book, and the crank that clients put in front clears them.
    market.refuses("fan", sell(3), Error::CrankDue);
    assert!(market.behind_a_crank(sell(3)).is_some());
    market.advance_to(1);
    assert_eq!(market.fills("fan", sell(3)).book_lots, Lots(0));
    let order = market.rests("fan", bid(1, 2));
    market.must("fan", cancel(order));

    market.advance_to(RETRIEVAL);
    deliver_all(&mut market);
    market.close().unwrap();
}

#[test]
fn expired_orders_hidden_behind_a_live_one_delay_a_trade_by_cranks_only() {
    let mut market = pool(PLAIN_TERMS);
    let mut crowd = Crowd::of(&market);
    crowd.must(0, bid(1, 50 * USD));
    let fleeting = OrderRequest { good_till: Some(crowd.now), ..order(Side::Buy, 1, 50 * USD) };
    (0..10_000).for_each(|_| crowd.must(0, Action::Place(fleeting)));
    crowd.enter(&mut market);
    market.set_clock(1);

    let fill = market.fills("fan", sell(5));
    assert!(fill.cut_short && fill.lots == Lots(1));
    market.advance_to(1);
    assert_eq!(market.fills("fan", sell(4)).lots, Lots(4));
}
