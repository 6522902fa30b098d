//! A sale whose price falls onto a crowd of bids.

use box_office::sales::crowd::MIN_REPRICE_BIDS;
use lastcall_client::sales::{SaleKeys, SaleTerms};

use super::*;

const PERIOD: i64 = RETRIEVAL / 30;

/// A sale at 50 that has sold nothing by its 20th period, so that its price will fall below these bids of 45.
fn behind_plan(seats: u64, bids: u64) -> (Stage, SaleKeys) {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    market.open_sale("olga", SaleTerms::new(Lots(seats), Price(50 * USD))).unwrap();
    let sale = market.sale_keys("olga");
    let mut stage = Stage::new(market).crowded(bids, |_| bid(1, 45 * USD));
    stage.node.listed.insert(sale.sale);
    stage.market.advance_to(20 * PERIOD);
    (stage, sale)
}

fn asks(stage: &Stage) -> Vec<(u64, u64, bool)> {
    let engine = stage.market.engine();
    engine
        .queue(Side::Sell)
        .best_first()
        .map(|(_, ask)| (ask.lots.0, ask.price.0, ask.is_to_auction()))
        .collect()
}

fn reprice_up_to(stage: &mut Stage, sale: &SaleKeys, bids: u32) -> usize {
    let chain = &mut stage.market.chain;
    let receipt = chain.send(&[sale.reprice_up_to(chain.fee_payer(), bids)]).unwrap();
    receipt.events::<Filled>().iter().map(|line| line.entries.len()).sum()
}

#[test]
fn the_client_and_the_keeper_reprice_into_200_bids_with_a_whole_record() {
    let by_client: fn(&mut Stage, Pubkey) =
        |stage, sale| drop(stage.client(async |client, _| client.reprice(&sale).await).unwrap());
    let by_keeper: fn(&mut Stage, Pubkey) =
        |stage, _| drop(stage.succeeds("keeper --once --rate-limit none"));
    for (seats, bids, run) in
        [(1_000, 200, by_keeper), (10_000_000, 32, by_client), (10_000_000, 224, by_client)]
    {
        let (mut stage, keys) = behind_plan(seats, bids);
        run(&mut stage, keys.sale);
        assert_eq!(stage.recorded_fills(), (bids as usize, bids * 45 * USD));
        let sale = stage.market.sale(&keys).unwrap();
        assert_eq!((sale.cut_short, sale.period, sale.unsold), (false, 20, Lots(seats - bids)));
        assert_eq!(asks(&stage).iter().map(|(lots, ..)| lots).sum::<u64>(), seats - bids);
        assert!(asks(&stage)[0].1 < 45 * USD);
    }
}

#[test]
fn seats_beyond_the_limit_wait_at_the_highest_price_and_join_the_auction() {
    let (mut stage, keys) = behind_plan(1_000, 200);
    assert_eq!(reprice_up_to(&mut stage, &keys, 40), 40);
    assert_eq!(asks(&stage), [(960, 150 * USD, true)]);
    assert!(stage.market.sale(&keys).unwrap().cut_short);
    assert_eq!(reprice_up_to(&mut stage, &keys, 0), MIN_REPRICE_BIDS as usize);

    stage.market.advance_to(RETRIEVAL);
    stage.market.close_sale(&keys).unwrap();
    assert_eq!(stage.market.gain("olga").tokens, -200);
}

#[test]
fn within_its_limit_it_does_just_what_reprice_does() {
    // The second has bids to spare, but its price rises above them after 15 seats.
    for (seats, bids) in [(1_000, 16), (40, 200)] {
        let [(mut limited, keys), (mut plain, _)] = [(); 2].map(|()| behind_plan(seats, bids));
        assert!(reprice_up_to(&mut limited, &keys, 16) > 0);
        plain.market.reprice(&keys).unwrap();
        assert_eq!(limited.market.sale(&keys), plain.market.sale(&keys));
        limited.market.assert_matches(&plain.market.engine());
    }
}

#[test]
fn lapsed_bids_do_not_count() {
    let (stage, keys) = behind_plan(1_000, 10);
    let now = stage.market.chain.now();
    let mut stage = stage.crowded(30, |_| fleeting_bid(44 * USD, now)).crowded(20, |_| bid(1, 43 * USD));
    stage.market.chain.advance_time(1);
    assert_eq!(reprice_up_to(&mut stage, &keys, 20), 20);
    assert_eq!(asks(&stage), [(980, 150 * USD, true)]);
}

#[test]
fn seats_that_were_off_the_book_stay_off_it_while_bids_beat_the_highest_price() {
    let mut stage = Stage::new(LocalMarket::open(PLAIN_TERMS)).crowded(2_050, |_| bid(1, 50 * USD));
    let price = Price(50 * USD);
    let terms = SaleTerms { seats: Lots(3_000), list: price, lowest: price, highest: price };
    stage.market.open_sale("olga", terms).unwrap();
    let keys = stage.market.sale_keys("olga");
    let left = stage.market.engine().queue(Side::Buy).best_first().len();
    assert!((17..=64).contains(&left) && asks(&stage).is_empty(), "{left} bids are left");

    assert_eq!((reprice_up_to(&mut stage, &keys, 16), asks(&stage)), (16, Vec::new()));
    assert_eq!(reprice_up_to(&mut stage, &keys, 64), left - 16);
    assert_eq!(asks(&stage).iter().map(|(lots, ..)| lots).sum::<u64>(), 950);
}
