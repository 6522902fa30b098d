//! What the books must satisfy together with their market, and the sum of all that a market owes.

use lastcall_engine::{Amounts, OwnedMarket, Side};

/// Whether the market can have taken these orders. Crossed books would trade through the curve without end.
pub fn fits_book(market: &OwnedMarket, side: Side) -> bool {
    let (state, queue) = (&market.state, market.queue(side));
    let is_allowed = match side {
        Side::Buy => queue.all().all(|(_, bid)| bid.price >= state.params.reserve_price),
        Side::Sell => {
            let best =
                |side| market.queue(side).best_first().find(|(_, order)| !order.has_expired(state.clock));
            best(Side::Buy).zip(best(Side::Sell)).is_none_or(|((_, bid), (_, ask))| bid.price < ask.price)
        }
    };
    is_allowed && queue.all().all(|(_, order)| order.id <= state.last_order_id)
}

/// Whether every atom that the market holds has one owner. No sum of them can then overflow.
pub fn add_up(market: &OwnedMarket) -> bool {
    let state = &market.state;
    let wide = |Amounts { cash, tokens }: Amounts| [u128::from(cash.0), u128::from(tokens.0)];
    let mut owed = wide(state.pooled);
    let mut add = |[cash, tokens]: [u128; 2]| owed = [owed[0] + cash, owed[1] + tokens];
    market.positions().for_each(|(_, position)| add(wide(position.claimable)));
    for (_, bid) in market.queue(Side::Buy).all() {
        add(wide(bid.owed));
        add([u128::from(bid.lots.0) * u128::from(bid.price.0), 0]);
    }
    for (_, ask) in market.queue(Side::Sell).all() {
        add(wide(ask.owed));
        add([0, u128::from(ask.lots.0) * u128::from(state.params.lot_size.0)]);
    }
    owed == wide(state.held)
}
