//! What an auction that is under way must satisfy, so that the crank can finish it.

use lastcall_engine::{
    Auction, AuctionKind, Order, OwnedMarket, Phase, Position, Roster, Side, Status,
    limits::{MAX_CASH, MAX_LOTS},
};

use super::is_number;

pub fn can_finish(market: &OwnedMarket) -> bool {
    let (state, rows) = (&market.state, Roster::read(market.roster.bytes()));
    let (auction, cursor) = (&state.auction, state.cursor as usize);
    let Some(sellers) = rows.get(..auction.sellers as usize) else { return false };
    let are_ranked = |from: usize| auction.is_drawn != 0 || sellers[from..].iter().all(has_risk_left);
    let is_at_its_place = match state.phase() {
        Phase::GatheringStock => is_gathering(market, rows),
        Phase::RankingSellers => {
            cursor <= sellers.len() && are_ranked(sellers.len() - cursor) && auction.counted.is_zero()
        }
        Phase::FindingPrice => {
            let bids = market.queue(Side::Buy).best_first().map(|(_, bid)| bid);
            cursor <= bids.len() && are_ranked(0) && live_lots(market, bids.take(cursor)) == auction.counted.0
        }
        Phase::Selling => cursor <= sellers.len() && are_ranked(0) && has_a_price_that_bids_meet(market),
        _ => return true,
    };
    is_at_its_place
        && sellers.iter().all(|entry| (entry.seller.row as usize) < rows.len())
        && has_valid_totals(auction)
        && (state.phase() == Phase::GatheringStock || has_counted_all_stock(market))
}

fn has_risk_left(entry: &Position) -> bool {
    // Sellers without risk weigh almost nothing, so the weight may be too small for `is_rate`.
    is_number(entry.seller.risk_left) && !entry.seller.risk_left.is_zero()
}

fn has_valid_totals(auction: &Auction) -> bool {
    auction.sold <= auction.stock && auction.stock.0 <= 2 * MAX_LOTS.0 && auction.revenue <= MAX_CASH
}

/// Whether the stock gathered so far matches the cursor, which runs over the roster's rows and then over the asks.
fn is_gathering(market: &OwnedMarket, rows: &[Position]) -> bool {
    let (auction, cursor) = (&market.state.auction, market.state.cursor as usize);
    let (visited, asks) = (&rows[..cursor.min(rows.len())], cursor.saturating_sub(rows.len()));
    visited.iter().all(|position| !position.is(Status::Providing))
        && visited.iter().filter(|position| !position.is(Status::Vacant)).count() == auction.sellers as usize
        && joining_lots(market, asks) == auction.stock.0
        && auction.counted.is_zero()
        && auction.last_price.is_zero()
        && auction.sold.is_zero()
}

fn has_counted_all_stock(market: &OwnedMarket) -> bool {
    let state = &market.state;
    let left = state.params.whole_lots(state.pooled.tokens).0 + joining_lots(market, usize::MAX);
    state.providers == 0 && left <= (state.auction.stock - state.auction.sold).0
}

/// Whether enough bids meet a uniform auction's price. One that was served above its own would be owed less than
/// nothing.
fn has_a_price_that_bids_meet(market: &OwnedMarket) -> bool {
    let auction = &market.state.auction;
    let bids = || market.queue(Side::Buy).best_first().map(|(_, bid)| bid);
    let willing = live_lots(market, bids().filter(|bid| bid.price >= auction.last_price));
    market.state.params.auction_kind() == AuctionKind::NextBid
        || willing >= auction.stock.0.saturating_sub(auction.sold.0).min(live_lots(market, bids()))
}

/// The lots that join the auction, among this many of the best asks.
fn joining_lots(market: &OwnedMarket, count: usize) -> u64 {
    let asks = market.queue(Side::Sell).best_first().take(count).map(|(_, ask)| ask);
    live_lots(market, asks.filter(|ask| market.state.auction.was_held != 0 && ask.is_to_auction()))
}

fn live_lots<'a>(market: &OwnedMarket, orders: impl Iterator<Item = &'a Order>) -> u64 {
    orders.filter(|order| !order.has_expired(market.state.clock)).map(|order| order.lots.0).sum()
}
