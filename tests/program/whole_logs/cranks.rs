//! Auctions and boundaries with hundreds of fills.

use super::*;

const UNIFORM: Terms = Terms { auction: AuctionKind::Uniform, ..PLAIN_TERMS };

/// The auction is due, in which a pool's 400 tickets meet 300 bids of 10.
fn auction() -> Stage {
    let mut market = LocalMarket::open(Terms { reserve_price: Price(10 * USD), ..UNIFORM });
    market.must("ann", seed(400, 20_000 * USD));
    let mut stage = Stage::new(market).crowded(300, |_| bid(1, 10 * USD));
    stage.market.set_clock(RETRIEVAL);
    stage
}

/// The user provides 1,000 tickets beside a far smaller provider, at a spot of 50, above 200 bids of 49.
fn liquidator(mut market: LocalMarket) -> Stage {
    market.must(USER, join(1_000, 0));
    Stage::new(market).crowded(200, |_| bid(1, 49 * USD))
}

#[test]
fn a_300_bid_auction_is_logged_whole_by_the_client_and_by_the_keeper() {
    let runs: [fn(&mut Stage); 3] = [
        |stage| drop(stage.client(async |client, keys| client.crank(&keys.market).await).unwrap()),
        |stage| drop(stage.succeeds("keeper --once --rate-limit none")),
        |stage| drop(stage.succeeds("keeper --once --rate-limit none --crank-budget 700000")),
    ];
    for run in runs {
        let mut stage = auction();
        run(&mut stage);
        assert_eq!(stage.market.engine().state.phase(), Phase::Settled);
        assert_eq!(stage.recorded_fills(), (300, 3_000 * USD));
    }
}

#[test]
fn a_trade_behind_a_liquidation_that_sweeps_200_bids_leaves_every_log_whole() {
    let mut stage = liquidator(pool(PLAIN_TERMS));
    stage.market.must(USER, LIQUIDATE);
    stage.market.set_clock(EPOCH);
    let outcome = stage.client(async |client, keys| client.trade(&keys.market, &Trade::buy(Lots(1))).await);
    assert_eq!(outcome.unwrap().fill().unwrap().lots, Lots(1));
    assert_eq!(stage.recorded_fills(), (200, 200 * 49 * USD));
}

#[test]
fn so_does_that_liquidation_in_an_invited_pool() {
    let mut market = invited_pool(&Chain::start(), PLAIN_TERMS);
    market.must(USER, Action::Invite);
    let mut stage = liquidator(market);
    stage
        .client(async |client, keys| client.liquidate(&keys.market, ExitRequest::WHOLE, None).await)
        .unwrap();
    assert_eq!(stage.market.engine().state.phase(), Phase::Open);
    assert_eq!(stage.recorded_fills(), (200, 200 * 49 * USD));
}

#[test]
fn a_crank_whose_fills_do_not_fit_beside_a_trades_goes_first() {
    let mut market = pool(PLAIN_TERMS);
    market.must(USER, join(20, 0));
    market.must(USER, LIQUIDATE);
    let mut stage =
        Stage::new(market).crowded(20, |_| bid(1, 49_900_000)).crowded(90, |_| ask(1, 50_100_000));
    stage.market.set_clock(EPOCH);
    let trade =
        Trade::Buy(BuyRequest { lots: Lots(90), limit: None, min_lots: Lots(90), max_cash: Cash::MAX });
    stage.client(async |client, keys| client.trade(&keys.market, &trade).await).unwrap();
    assert_eq!(
        (stage.node.landed.len(), stage.recorded_fills()),
        (2, (110, 20 * 49_900_000 + 90 * 50_100_000))
    );
}
