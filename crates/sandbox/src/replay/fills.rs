//! Which resting orders traded between two sights of a market.

use lastcall_engine::{BookHead, Lots, Order, OwnedMarket, Side};

use super::{Moved, OrderFill};
use crate::market::LocalMarket;

/// What the orders that rested `before` have traded since, best first. Orders fill in rank order, so the first that
/// is untouched ends the search, and a step's cost does not grow with the book.
pub(super) fn order_fills(market: &LocalMarket, before: &OwnedMarket, after: &OwnedMarket) -> Vec<OrderFill> {
    let mut fills = Vec::new();
    for side in [Side::Buy, Side::Sell] {
        let ranked = before.queue(side).best_first().map(|(row, old)| (old, order_at(after, side, row)));
        for (old, new) in ranked.take_while(|(old, new)| old != new) {
            if new.id != old.id || new.filled <= old.filled {
                continue;
            }
            let lots = Lots((new.filled - old.filled).into());
            let owed = new.owed.cash - old.owed.cash;
            let cash = if side == Side::Buy { lots * old.price - owed } else { owed };
            let who = market.name_of(old.owner).unwrap_or_default().to_owned();
            fills.push(OrderFill {
                who,
                is_bid: side == Side::Buy,
                moved: Moved { lots: lots.0, cash: cash.0 },
            });
        }
    }
    fills
}

/// A book never shrinks, so it still has every row that it had.
fn order_at(market: &OwnedMarket, side: Side, row: u32) -> &Order {
    let book = if side == Side::Buy { &market.bids } else { &market.asks };
    let start = size_of::<BookHead>() + row as usize * size_of::<Order>();
    bytemuck::from_bytes(&book.bytes()[start..][..size_of::<Order>()])
}
