//! The closing auction, read from token accounts.

use crate::support::*;

/// Three tickets, and bids for four.
fn sale(auction: AuctionKind) -> LocalMarket {
    let mut market = LocalMarket::open(Terms { auction, ..PLAIN_TERMS });
    market.must("ann", seed(3, 300 * USD));
    market.must("fan", bid(2, 40 * USD));
    market.must("bob", bid(1, 30 * USD));
    market.must("cat", bid(1, 20 * USD));
    market.wind_up();
    market
}

#[test]
fn in_a_next_bid_auction_each_lot_pays_the_price_of_the_next() {
    let mut market = sale(AuctionKind::NextBid);
    assert_eq!(market.gain("fan"), Gain { cash: -70_000_000, tokens: 2 });
    assert_eq!(market.gain("bob"), Gain { cash: -20_000_000, tokens: 1 });
    assert_eq!(market.gain("cat"), Gain::default());
    assert_eq!(market.gain("ann"), Gain { cash: 90_000_000, tokens: -3 });
}

#[test]
fn in_a_uniform_auction_every_lot_pays_the_best_bid_left_unserved() {
    let mut market = sale(AuctionKind::Uniform);
    assert_eq!(market.gain("fan"), Gain { cash: -40_000_000, tokens: 2 });
    assert_eq!(market.gain("bob"), Gain { cash: -20_000_000, tokens: 1 });
    assert_eq!(market.gain("ann"), Gain { cash: 60_000_000, tokens: -3 });
}

#[test]
fn providers_who_bore_risk_sell_first_and_unsold_stock_goes_back() {
    let mut market = pool(PLAIN_TERMS);
    market.must("scalper", buy(10));
    market.must("bob", join(90, 0));
    market.must("fan", bid(1, 30 * USD));
    market.must("cat", ask(4, 500 * USD));
    market.wind_up();
    assert_eq!(market.gain("fan"), Gain { cash: -i128::from(PLAIN_TERMS.reserve_price.0), tokens: 1 });
    assert_eq!(["ann", "bob", "cat"].map(|who| market.gain(who).tokens), [-11, 0, 0]);
}

#[test]
fn live_asks_to_auction_sell_after_the_stock_in_rank_order_for_what_their_lots_fetch() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    market.must("ann", seed(1, 100 * USD));
    let lapsing = OrderRequest { good_till: Some(GENESIS_TIME + 1), ..order(Side::Sell, 5, 160 * USD) };
    market.must("scalper", Action::PlaceToAuction(lapsing));
    market.must("scalper", ask(5, 150 * USD));
    market.must("bob", ask_to_auction(3, 300 * USD));
    market.must("cat", ask_to_auction(1, 200 * USD));
    [40, 30, 20].into_iter().for_each(|price| drop(market.must("fan", bid(1, price * USD))));
    market.wind_up();

    assert_eq!(market.gain("ann"), Gain { cash: 30_000_000, tokens: -1 });
    assert_eq!(market.gain("cat"), Gain { cash: 20_000_000, tokens: -1 });
    assert_eq!(market.gain("bob"), Gain { cash: PLAIN_TERMS.reserve_price.0.into(), tokens: -1 });
    assert_eq!(market.gain("scalper"), Gain::default());
}
