//! What a view shows of a market, and the defaults that are made from it.

use bytemuck::Zeroable;
use lastcall_client::{
    ClaimSource, Clearing, MarketKeys, MarketView, PriceLevel, Snapshot, defaults, engine::*,
    program::state::Market,
};
use solana_sdk::{clock::Clock, pubkey::Pubkey};

const ANN: Pubkey = Pubkey::new_from_array([1; 32]);
const BOB: Pubkey = Pubkey::new_from_array([2; 32]);
const RETRIEVAL: i64 = 100_000;

/// Spot is 50,000, and Bob has a floor at 45,000.
fn market() -> OwnedMarket {
    let mut market = OwnedMarket::new(&defaults::terms(Tokens(1), RETRIEVAL, Price::ZERO), 0).unwrap();
    market.deposit(ANN.as_array(), &DepositRequest::new(Lots(100), Cash(5_000_000)), 0).unwrap();
    let request = DepositRequest { floor: Price(45_000), ..DepositRequest::new(Lots(100), Cash::MAX) };
    market.deposit(BOB.as_array(), &request, 0).unwrap();
    market
}

fn view(engine: &OwnedMarket, now: i64) -> MarketView {
    let account = Market { state: engine.state, ..Market::zeroed() };
    let clock = Clock { unix_timestamp: now, ..Clock::default() };
    MarketView::new(MarketKeys::of(ANN, BOB, &account), Snapshot { account, engine: engine.clone() }, &clock)
}

fn bid(market: &mut OwnedMarket, lots: u64, price: u64, good_till: Option<i64>) -> OrderRef {
    let request = OrderRequest { good_till, ..OrderRequest::limit(Side::Buy, Lots(lots), Price(price)) };
    market.place(ANN.as_array(), &request, 0).unwrap().resting.unwrap()
}

#[test]
fn depth_sums_each_price_and_leaves_out_what_has_expired() {
    let mut market = market();
    bid(&mut market, 2, 30_000, None);
    bid(&mut market, 3, 30_000, None);
    let brief = bid(&mut market, 7, 20_000, Some(10));
    assert_eq!(view(&market, 10).depth(Side::Buy).len(), 2);

    let later = view(&market, 11);
    assert_eq!(later.depth(Side::Buy), [PriceLevel { price: Price(30_000), lots: Lots(5), orders: 2 }]);
    let [claim] = later.claims_of(&ANN)[..] else { panic!("the expired order is owed its escrow") };
    assert_eq!(
        (claim.source, claim.amounts.cash, claim.is_final),
        (ClaimSource::Order(brief), Cash(140_000), true)
    );
}

#[test]
fn a_view_at_retrieval_shows_the_auction_done() {
    let mut market = market();
    bid(&mut market, 2, 30_000, None);
    assert!(!view(&market, RETRIEVAL - 1).is_over());

    let over = view(&market, RETRIEVAL);
    assert!(over.is_crank_due() && over.is_over() && !over.is_closable());
    assert_eq!((over.depth(Side::Buy), over.floors()), (vec![], vec![]));
    assert_eq!(over.claims().iter().map(|claim| claim.amounts.tokens.0).sum::<u64>(), 200);
}

#[test]
fn min_spot_protects_a_lowering_and_a_liquidation_only() {
    let mut market = market();
    assert_eq!(defaults::floor_request(&view(&market, 0), &BOB, Price(10)).min_spot, Price(45_000));
    market.trade(&Trade::sell(Lots(30)), 0).unwrap();
    let view = view(&market, 0);
    let spot = view.spot().unwrap().whole;
    assert_eq!(view.floors().iter().map(|floor| floor.is_frozen).collect::<Vec<_>>(), [false, true]);

    assert_eq!(defaults::floor_request(&view, &BOB, Price(10)).min_spot, Price(36_000));
    assert_eq!(defaults::floor_request(&view, &BOB, Price(46_000)).min_spot, Price::ZERO);
    assert_eq!(defaults::exit_request(&view, ExitKind::Liquidate, 1).min_spot, Price(spot * 9 / 10));
    assert_eq!(defaults::exit_request(&view, ExitKind::Remove, 1).min_spot, Price::ZERO);
}

#[test]
fn an_order_clears_only_the_lapsed_orders_that_would_cut_it_short() {
    let mut market = market();
    bid(&mut market, 1, 49_000, None);
    for price in [48_000, 20_000] {
        for _ in 0..limits::CLEARING_WINDOW {
            bid(&mut market, 1, price, Some(0));
        }
    }
    let view = view(&market, 1);
    let ranks = |clearings: &[Clearing]| clearings.iter().map(|clearing| clearing.rank).collect::<Vec<_>>();
    assert_eq!(ranks(&view.clearings(Side::Buy, 1)), [1, 1]);

    let ask = OrderRequest {
        kind: OrderKind::FillOrKill,
        ..OrderRequest::limit(Side::Sell, Lots(10), Price(40_000))
    };
    assert_eq!(market.place(BOB.as_array(), &ask, 1), Err(Refusal::NotFullyFilled));
    let plan = view.plan_order(&BOB, &ask, false).unwrap();
    assert_eq!((plan.placed.traded.fill.lots, ranks(&plan.clearings)), (Lots(10), vec![1]));
    assert_eq!(view.plan_trade(&Trade::sell(Lots(1))).unwrap().1, []);
}

#[test]
fn a_bounded_trade_bears_a_small_move_and_not_a_large_one() {
    let mut market = market();
    market.deposit(ANN.as_array(), &DepositRequest::new(Lots(800), Cash::MAX), 0).unwrap();
    // The budget has enough to spare for one lot at nearly twice its price.
    for trade in [Trade::buy(Lots(3)), Trade::sell(Lots(3)), Trade::spend(Cash(99_000))] {
        let bounded =
            defaults::bounded_trade(trade, &view(&market, 0).quote(&trade).unwrap(), defaults::SLIPPAGE_BPS);
        let after_others_trade = |lots| {
            let mut moved = market.clone();
            moved
                .trade(&if trade.side() == Side::Buy { Trade::buy(lots) } else { Trade::sell(lots) }, 0)
                .unwrap();
            moved.quote(&bounded, 0)
        };
        assert!(after_others_trade(Lots(4)).is_ok(), "{trade:?}");
        assert!(after_others_trade(Lots(6)).is_err(), "{trade:?}");
    }
}
