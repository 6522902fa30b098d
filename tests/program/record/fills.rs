//! Each way in which an order fills, and each way in which it ends.

use anchor_lang::Event;
use lastcall::events::Filled;
use lastcall_client::record::{AgainstHolding, OfferStatus, Sums, TradeKind::*, Volume};

use super::*;

#[test]
fn a_maker_finds_each_of_its_fills_in_lines_that_anchor_can_read() {
    let mut market = recorded(PLAIN_TERMS);
    for price in 1..=20 {
        market.must("maker", ask(2, price * USD));
    }
    let receipt = market.must("fan", buy(39));
    let expected: Vec<_> = (1..=20)
        .map(|price| (price, if price < 20 { 2 } else { 1 }))
        .map(|(price, lots)| fill(Book, "fan", "maker", lots, lots * price * USD))
        .collect();
    assert_eq!(fills(&market, &record_of(&market)), expected);

    let lines = receipt.events::<Filled>();
    assert_eq!(
        lines.iter().map(|it| (it.entries.len(), it.following)).collect::<Vec<_>>(),
        [(16, 4), (4, 0)]
    );
    assert_eq!(lines.iter().map(Event::data).collect::<Vec<_>>(), receipt.raw_events()[1..]);
}

#[test]
fn a_trade_with_the_curve_logs_nothing_new_and_its_fee_is_what_the_provider_earns() {
    let mut market = recorded(PLAIN_TERMS);
    market.must("ann", seed(100, 5_000 * USD));
    let receipt = market.must("fan", buy(20));
    assert_eq!(receipt.raw_events().len(), 1);
    // 20 of 100 lots move 1,250 along the curve, and the fee is 0.3% of that.
    let (cash, fee) = (1_253_750_001, 3_750_000);
    let [ann, fan] = ["ann", "fan"].map(|who| market.person(who).owner);
    let record = record_of(&market);
    assert_eq!(fills(&market, &record), [fill(Curve, "fan", "pool", 20, cash)]);
    assert_eq!(record.statement(&fan).fees_paid, fee);
    let provided = record.statement(&ann);
    assert!(provided.fees_earned.abs_diff(fee) <= 1 && provided.result.cash.abs_diff(cash.into()) <= 2);
    assert_eq!((provided.result.tokens, provided.still_in.tokens), (-20, 80));
    let gain = provided.result.cash - 20 * 100 * i128::from(USD);
    assert_eq!(
        provided.valued_at(100 * USD).against_holding,
        Some(AgainstHolding { price: 100 * USD, gain })
    );

    market.wind_up();
    assert!(record_of(&market).statement(&ann).fees_earned.abs_diff(fee) <= 1);
}

#[test]
fn an_order_that_a_vote_wakes_trades_at_the_curves_price() {
    let mut market = recorded(PLAIN_TERMS);
    market.must("ann", seed(100, 5_000 * USD));
    let order = market.rests("maker", bid(2, 40 * USD));
    market.must("ann", vote(2 * BILLION));
    market.advance_to(EPOCH);
    market.must("maker", claim_order(order));
    let paid = -market.gain("maker").cash as u64;
    assert!(paid < 2 * 26 * USD);
    assert_eq!(fills(&market, &record_of(&market)), [fill(Waking, "maker", "pool", 2, paid)]);
}

#[test]
fn a_liquidation_names_its_seller_unless_several_sell_together() {
    for (liquidators, seller) in [(&["bob"][..], "bob"), (&["bob", "cat"], "pool")] {
        let mut market = recorded(PLAIN_TERMS);
        market.must("ann", seed(100, 5_000 * USD));
        market.must("maker", bid(3, 49 * USD));
        for who in liquidators {
            market.must(who, join(10, 0));
            market.must(who, LIQUIDATE);
        }
        market.advance_to(EPOCH);
        let (record, sale) = (record_of(&market), market.engine().state.boundary);
        let to_curve = fill(Liquidation, "pool", seller, sale.sold.0 - 3, sale.proceeds.0 - 147 * USD);
        assert_eq!(fills(&market, &record), [to_curve, fill(Liquidation, "maker", seller, 3, 147 * USD)]);
        for who in liquidators {
            let sold = record.statement(&market.person(who).owner).liquidated;
            assert!(
                sold.tokens == 10
                    && sold.cash.abs_diff(u128::from(sale.proceeds.0) / liquidators.len() as u128) <= 1
            );
        }
        assert_eq!(record.statement(&market.person("maker").owner).fees_paid, 0);
    }
}

#[test]
fn the_auction_names_each_winner_and_whether_the_pool_or_an_ask_sold() {
    let mut market = recorded(Terms { auction: AuctionKind::Uniform, ..PLAIN_TERMS });
    market.must("ann", seed(3, 150 * USD));
    market.must("maker", ask_to_auction(2, 900 * USD));
    market.must("fan", bid(4, 20 * USD));
    market.must("bob", bid(1, 15 * USD));
    market.must("cat", bid(1, 10 * USD));
    market.wind_up();
    let record = record_of(&market);
    let sold = [("fan", "pool", 3), ("fan", "maker", 1), ("bob", "maker", 1)];
    assert_eq!(
        fills(&market, &record),
        sold.map(|(to, by, lots)| fill(Auction, to, by, lots, lots * 10 * USD))
    );
    let mut part = |who| record.statement(&market.person(who).owner).auction;
    assert_eq!(part("ann").as_provider, Sums::from(amounts(30 * USD, 3)));
    assert_eq!(
        [part("fan").bought, part("maker").sold],
        [Volume::new(4, 40 * USD), Volume::new(2, 20 * USD)]
    );
    assert_eq!(record.offers(&market.person("cat").owner)[0].status, OfferStatus::Unfilled);
}

#[test]
fn a_sale_that_meets_a_bid_sells_in_a_reprice_and_its_takings_leave_out_resales() {
    let mut market = recorded(PLAIN_TERMS);
    market.must("fan", bid(2, 70 * USD));
    market.open_sale("olga", SaleTerms::new(Lots(100), Price(50 * USD))).unwrap();
    market.must("fan", ask(1, 5 * USD));
    market.must("bob", buy(1));
    let (record, olga) = (record_of(&market), market.person("olga").owner);
    let (takings, own) = record.takings(&olga);
    assert_eq!(fills(&market, &record).pop(), Some(fill(Book, "bob", "fan", 1, 5 * USD)));
    assert!(own.iter().all(|trade| trade.kind == Reprice) && own == record.trades(Some(&olga)).trades);
    assert_eq!(
        (takings.sold, takings.paid, takings.owed),
        (Volume::new(2, 140 * USD), 0, (140 * USD).into())
    );
    assert_eq!(record.statement(&olga).still_in, amounts(140 * USD, 98).into());
}

#[test]
fn each_offer_says_how_it_ended() {
    use OfferStatus::*;
    let mut market = eventful();
    let maker = market.person("maker").owner;
    let statuses = |market: &LocalMarket| -> Vec<_> {
        record_of(market).offers(&maker).iter().map(|offer| offer.status).collect()
    };
    assert_eq!(statuses(&market), [Filled, Filled, Cancelled, Lapsed, Lapsed, Filled, Filled, Open, Open]);
    finish(&mut market);
    // Nothing that was logged tells an order that lapsed, and was never claimed in time, from one that lost.
    assert_eq!(
        statuses(&market),
        [Filled, Filled, Cancelled, Lapsed, Unfilled, Filled, Filled, Filled, Unfilled]
    );

    let record = record_of(&market);
    assert!(record.is_closed() && record.market.name == "Sandbox");
    for who in CAST {
        assert_eq!(change_in(&record.statement(&market.person(who).owner)), market.gain(who), "{who}");
    }
}
