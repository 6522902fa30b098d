//! The resting orders of both sides, oldest first.

use super::action::{OrderId, Side, Who};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Order {
    pub id: OrderId,
    pub who: Who,
    pub side: Side,
    pub price: u64,
    /// What is still unfilled.
    pub lots: u64,
    /// The last second at which it is live.
    pub good_till: Option<u64>,
    pub to_auction: bool,
}

/// Escrow is not modelled: it all goes back, so an order's owner simply pays for each lot as it fills.
#[derive(Clone, Debug, Default)]
pub(super) struct Book {
    pub orders: Vec<Order>,
    pub next_id: OrderId,
}

impl Book {
    /// By price, then age.
    pub fn best(&self, side: Side) -> Option<Order> {
        let orders = self.orders.iter().copied().filter(|order| order.side == side);
        match side {
            Side::Buy => orders.min_by_key(|order| (u64::MAX - order.price, order.id)),
            Side::Sell => orders.min_by_key(|order| (order.price, order.id)),
        }
    }

    pub fn take_lot(&mut self, id: OrderId) {
        self.orders.iter_mut().find(|order| order.id == id).expect("the order rests").lots -= 1;
        self.orders.retain(|order| order.lots > 0);
    }

    pub fn drop_lapsed(&mut self, time: u64) {
        self.orders.retain(|order| order.good_till.is_none_or(|good_till| time <= good_till));
    }
}
