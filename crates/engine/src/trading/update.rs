//! Many of one owner's orders at once: cancelled, collected and placed, for one net amount of each asset.

use super::{Fill, NewOrder, OrderRef, OrderRequest, Placed};
use crate::encoding::{Decode, Encode};
use crate::limits::{MAX_ORDERS_COLLECTED, MAX_ORDERS_PLACED};
use crate::refusal::{Refusal, Result, require};
use crate::state::Exchange;
use crate::units::{Amounts, Assets, Lots, Owner, Price, Side};
use crate::work::Work;

/// What an update does, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OrderChanges<'a> {
    pub cancel: &'a [OrderRef],
    pub collect: &'a [OrderRef],
    pub place: &'a [NewOrder],
    /// What is taken out of the orders that are cancelled or collected.
    pub assets: Assets,
}

/// An order that an update ended, or took something out of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct CollectedOrder {
    pub order: OrderRef,
    pub amounts: Amounts,
    /// It was still on the book, and its owner took it off.
    pub cancelled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct PlacedOrder {
    pub side: Side,
    pub lots: Lots,
    pub price: Price,
    /// What traded at once.
    pub fill: Fill,
    /// The order, if any of it rests.
    pub resting: Option<OrderRef>,
}

/// An update under way. Unlike other actions it writes as it goes, so after a refusal the caller must undo it all.
pub struct Update<'a> {
    owner: &'a Owner,
    changes: OrderChanges<'a>,
    now: i64,
    /// How many of the new orders have been placed.
    placed: usize,
    /// They share one trade's budget.
    work: Work,
    /// The side on which they have traded at once.
    taker: Option<Side>,
    paid: Amounts,
    received: Amounts,
}

impl<'a> Update<'a> {
    pub fn new(owner: &'a Owner, changes: OrderChanges<'a>, now: i64) -> Result<Self> {
        let collected = changes.cancel.len() + changes.collect.len();
        let fits = collected <= MAX_ORDERS_COLLECTED && changes.place.len() <= MAX_ORDERS_PLACED;
        require(fits, Refusal::TooManyOrders)?;
        let (paid, received) = (Amounts::ZERO, Amounts::ZERO);
        Ok(Self { owner, changes, now, placed: 0, work: Work::TRADE, taker: None, paid, received })
    }

    /// Goes on to the end, or until a book has lost its spare row. It then returns that book's side, and must be
    /// called again once the book has grown.
    pub fn advance(
        &mut self,
        exchange: &mut Exchange,
        collected: &mut impl Extend<CollectedOrder>,
        placed: &mut impl Extend<PlacedOrder>,
    ) -> Result<Option<Side>> {
        let OrderChanges { cancel, collect, place, .. } = self.changes;
        if self.placed == 0 {
            // With no new order it is a claim, which the end of trading does not stop.
            if place.is_empty() {
                exchange.state.check_cranked(self.now)?;
            } else {
                exchange.prepare(self.now)?;
            }
            for (orders, cancels) in [(cancel, true), (collect, false)] {
                for &order in orders {
                    if let Some(order) = self.collect(exchange, order, cancels)? {
                        collected.extend([order]);
                    }
                }
            }
        }
        while let Some(order) = place.get(self.placed) {
            placed.extend([self.place(exchange, order)?]);
            self.placed += 1;
            if exchange.book(order.request.side).wants_to_grow() {
                return Ok(Some(order.request.side));
            }
        }
        Ok(None)
    }

    /// What the owner pays, and what it receives. Each asset is zero in at least one of them.
    pub fn net(&self) -> (Amounts, Amounts) {
        (self.paid.beyond(self.received), self.received.beyond(self.paid))
    }

    /// `None` if the order has gone, or there is nothing to do to it.
    fn collect(
        &mut self,
        exchange: &mut Exchange,
        order: OrderRef,
        cancels: bool,
    ) -> Result<Option<CollectedOrder>> {
        let (state, book) = exchange.state_and_book(order.side);
        let Some(found) = book.find(order.row, order.id) else { return Ok(None) };
        require(found.owner == *self.owner, Refusal::NotOrderOwner)?;
        let (assets, cancelled) = (self.changes.assets, cancels && found.is_resting());
        let amounts = if cancelled {
            state.end_order(book, order, assets)
        } else if let Some(amounts) = state.collect_order(book, order, assets, self.now) {
            amounts
        } else {
            return Ok(None);
        };
        self.received += amounts;
        Ok(Some(CollectedOrder { order, amounts, cancelled }))
    }

    fn place(&mut self, exchange: &mut Exchange, order: &NewOrder) -> Result<PlacedOrder> {
        let OrderRequest { side, lots, price, .. } = order.request;
        let Placed { traded, resting } =
            exchange.place_within(self.owner, order, self.now, &mut self.work)?;
        // Netted, a sale and a purchase would move the price with tickets that their owner never held.
        if !traded.fill.lots.is_zero() {
            require(*self.taker.get_or_insert(side) == side, Refusal::TradesBothWays)?;
        }
        self.paid += traded.paid;
        self.received += traded.received;
        Ok(PlacedOrder { side, lots, price, fill: traded.fill, resting })
    }
}
