//! The asks that join the auction, against what the books at retrieval say that they must fetch.

use std::ops::Range;

use lastcall_engine::{AuctionKind, Book, Order, Phase, Side, TableBytes};

use crate::sim::Sim;

pub(super) fn sell_asks(sim: &Sim) {
    let params = sim.market.state.params;
    let has_joiner = sim.market.queue(Side::Sell).best_first().any(|(_, ask)| ask.is_to_auction());
    if !has_joiner || sim.now >= params.retrieval {
        return;
    }
    let mut before = sim.clone();
    before.advance_to(params.retrieval - 1);
    let (mut after, mut without_asks) = (before.clone(), before.clone());
    without_asks.market.asks = TableBytes::copy_of(&[0; Book::size(0)]);
    after.advance_to(params.retrieval);
    without_asks.advance_to(params.retrieval);
    assert_eq!(after.market.state.phase(), Phase::Settled);

    let is_live = |order: &Order| !order.has_expired(params.retrieval);
    let joins = |ask: &Order| is_live(ask) && ask.is_to_auction();
    let ranked = |side| before.market.queue(side).best_first();
    let bids: Vec<_> = ranked(Side::Buy).map(|(_, bid)| bid).filter(|bid| is_live(bid)).collect();
    let stock = without_asks.market.state.auction.stock.0;
    let supply =
        stock + ranked(Side::Sell).filter(|(_, ask)| joins(ask)).map(|(_, ask)| ask.lots.0).sum::<u64>();
    let sold = supply.min(bids.iter().map(|bid| bid.lots.0).sum());
    let bid_for = |lots| total_bid(&bids, lots, params.reserve_price.0);
    let fetched = |lots: Range<u64>| match params.auction_kind() {
        AuctionKind::NextBid => bid_for(lots.start + 1..lots.end + 1),
        AuctionKind::Uniform => u128::from(lots.end - lots.start) * bid_for(sold..sold + 1),
    };
    let auction = after.market.state.auction;
    assert_eq!((auction.stock.0, auction.sold.0, auction.revenue.0.into()), (supply, sold, fetched(0..sold)));

    let mut next = stock.min(sold);
    for (row, ask) in ranked(Side::Sell) {
        let lots = next..(next + if joins(ask) { ask.lots.0 } else { 0 }).min(sold);
        next = lots.end;
        let ended = after.market.queue(Side::Sell).all().find(|(other, _)| *other == row);
        let claim = ended.map(|(_, ask)| after.market.state.order_claim(ask, Side::Sell, after.now));
        let claim = claim.unwrap_or_default();
        assert_eq!(
            (claim.tokens.0, claim.cash.0.into()),
            (
                (ask.lots.0 - (lots.end - lots.start)) * params.lot_size.0,
                u128::from(ask.owed.cash.0) + fetched(lots)
            ),
            "{ask:?} was paid wrongly"
        );
    }
    if params.auction_kind() == AuctionKind::NextBid {
        assert!(after.market.roster == without_asks.market.roster, "the asks changed what providers get");
    }
}

/// The sum of the prices of these lots of the book, counted from its best. Beyond its end, each is at the reserve.
fn total_bid(bids: &[&Order], lots: Range<u64>, reserve: u64) -> u128 {
    let runs = bids.iter().map(|bid| (bid.lots.0, bid.price.0)).chain([(u64::MAX, reserve)]);
    let (mut start, mut total) = (0u64, 0);
    for (count, price) in runs {
        let end = start.saturating_add(count);
        total += u128::from(end.min(lots.end).saturating_sub(start.max(lots.start))) * u128::from(price);
        start = end;
    }
    total
}
