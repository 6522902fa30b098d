//! Limit orders: placing, cancelling and claiming.

use bytemuck::Zeroable;

use super::{Demand, Fill, Traded};
use crate::encoding::{Decode, Encode};
use crate::limits::MAX_LOTS;
use crate::params::Params;
use crate::refusal::{Refusal, Result, require};
use crate::state::{Exchange, Phase, State};
use crate::tables::{Book, Order};
use crate::units::{Amounts, Assets, Cash, Lots, Owner, Price, Side};
use crate::work::Work;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum OrderKind {
    /// Trades first, and rests with what is left.
    Limit,
    /// Refused if any of it would trade at once.
    PostOnly,
    /// Refused unless all of it trades at once.
    FillOrKill,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct OrderRequest {
    pub side: Side,
    pub lots: Lots,
    pub price: Price,
    pub kind: OrderKind,
    /// The last second in which it trades.
    pub good_till: Option<i64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct NewOrder {
    pub request: OrderRequest,
    /// For an ask: its unsold lots join the closing auction, at whatever they fetch there.
    pub to_auction: bool,
}

/// Where to find an order. The id guards against its row having been reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Encode, Decode)]
pub struct OrderRef {
    pub side: Side,
    pub row: u32,
    pub id: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed {
    /// What traded at once. Its `paid` includes the escrow for the rest.
    pub traded: Traded,
    /// The order, if any of it rests. None of one that was cut short does, since it would cross the book.
    pub resting: Option<OrderRef>,
}

impl OrderRequest {
    /// A plain limit order with no end.
    pub const fn limit(side: Side, lots: Lots, price: Price) -> Self {
        Self { side, lots, price, kind: OrderKind::Limit, good_till: None }
    }

    fn check(&self, params: &Params, now: i64) -> Result<()> {
        require(!self.lots.is_zero(), Refusal::ZeroLots)?;
        require(self.lots <= MAX_LOTS, Refusal::TokenLimit)?;
        require(!self.price.is_zero(), Refusal::ZeroPrice)?;
        require(self.side == Side::Sell || self.price >= params.reserve_price, Refusal::BidBelowReserve)?;
        require(self.good_till.is_none_or(|last| last >= now), Refusal::GoodTillPassed)
    }
}

impl From<OrderRequest> for NewOrder {
    fn from(request: OrderRequest) -> Self {
        Self { request, to_auction: false }
    }
}

impl Exchange<'_> {
    pub fn place(&mut self, owner: &Owner, request: &OrderRequest, now: i64) -> Result<Placed> {
        self.place_order(owner, request, false, now)
    }

    /// With `to_auction`, an ask whose unsold lots join the closing auction, at whatever they fetch there.
    pub fn place_order(
        &mut self,
        owner: &Owner,
        request: &OrderRequest,
        to_auction: bool,
        now: i64,
    ) -> Result<Placed> {
        self.place_within(owner, &NewOrder { request: *request, to_auction }, now, &mut { Work::TRADE })
    }

    pub(super) fn place_within(
        &mut self,
        owner: &Owner,
        &NewOrder { request, to_auction }: &NewOrder,
        now: i64,
        work: &mut Work,
    ) -> Result<Placed> {
        let OrderRequest { side, lots, price, kind, good_till } = request;
        let now = self.prepare(now)?;
        request.check(&self.state.params, now)?;
        require(!to_auction || side == Side::Sell, Refusal::BidToAuction)?;
        let plan = self
            .is_within_reach(side, price)
            .then(|| self.plan(&Demand::new(side, lots, Some(price)), now, work));
        let fill = plan.as_ref().map_or_else(Fill::default, |plan| plan.fill);
        require(kind != OrderKind::PostOnly || fill.lots.is_zero(), Refusal::PostOnlyWouldTrade)?;
        require(kind != OrderKind::FillOrKill || fill.lots == lots, Refusal::NotFullyFilled)?;

        let left = if fill.cut_short { Lots::ZERO } else { lots - fill.lots };
        require(left.is_zero() || !self.book(side).is_full(), Refusal::BookFull)?;
        let mut traded = self.state.settle(side, fill)?;
        traded.paid = match side {
            Side::Buy => self.state.admit(Cash(fill.cash.0.saturating_add((left * price).0)), Lots::ZERO)?,
            Side::Sell => self.state.admit(Cash::ZERO, fill.lots + left)?,
        };

        self.state.clock = now;
        if let Some(plan) = &plan {
            self.execute(plan);
        }
        let (state, book) = self.state_and_book(side);
        state.held += traded.paid;
        state.held -= traded.received;
        let resting = (!left.is_zero()).then(|| {
            state.last_order_id += 1;
            let (id, good_till) = (state.last_order_id, good_till.unwrap_or(i64::MAX));
            let order = Order { owner: *owner, id, price, lots: left, good_till, ..Order::zeroed() };
            let row = book.insert(&Order { next_vacant: to_auction.into(), ..order });
            OrderRef { side, row, id }
        });
        // An order that moved nothing has just been measured against the curve, and changed nothing for the others.
        if !fill.lots.is_zero() {
            self.wake_some();
        }
        Ok(Placed { traded, resting })
    }
}

impl State {
    /// Ends a resting order, and pays its escrow with whatever else it is owed.
    pub fn cancel(
        &mut self,
        book: &mut Book,
        owner: &Owner,
        order: OrderRef,
        assets: Assets,
        now: i64,
    ) -> Result<Amounts> {
        self.check_open(now)?;
        require(owned(book, owner, order)?.is_resting(), Refusal::OrderNotResting)?;
        Ok(self.end_order(book, order, assets))
    }

    /// Pays what an order is owed, and its escrow too if it can never trade again.
    pub fn claim_order(
        &mut self,
        book: &mut Book,
        owner: &Owner,
        order: OrderRef,
        assets: Assets,
        now: i64,
    ) -> Result<Amounts> {
        self.check_cranked(now)?;
        owned(book, owner, order)?;
        self.collect_order(book, order, assets, now).ok_or(Refusal::NothingToClaim)
    }

    /// What claiming an order would pay.
    pub fn order_claim(&self, order: &Order, side: Side, now: i64) -> Amounts {
        let mut claim = order.owed;
        if self.is_over(order, now) {
            claim += order.escrow(side, &self.params);
        }
        claim
    }

    fn is_over(&self, order: &Order, now: i64) -> bool {
        order.has_expired(now) || self.phase() == Phase::Settled
    }

    pub(super) fn end_order(&mut self, book: &mut Book, order: OrderRef, assets: Assets) -> Amounts {
        book.retire(order.row, &self.params);
        self.pay_order(book, order, assets)
    }

    /// `None`, with nothing changed, if there is nothing to claim.
    pub(super) fn collect_order(
        &mut self,
        book: &mut Book,
        order: OrderRef,
        assets: Assets,
        now: i64,
    ) -> Option<Amounts> {
        let found = book.find(order.row, order.id)?;
        if self.order_claim(found, order.side, now).only(assets).is_zero() {
            None
        } else if found.is_resting() && self.is_over(found, now) {
            Some(self.end_order(book, order, assets))
        } else {
            Some(self.pay_order(book, order, assets))
        }
    }

    pub(super) fn pay_order(&mut self, book: &mut Book, order: OrderRef, assets: Assets) -> Amounts {
        let paid = book.pay(order.row, assets);
        self.held -= paid;
        paid
    }
}

pub(super) fn find<'a>(book: &'a Book, order: OrderRef) -> Result<&'a Order> {
    book.find(order.row, order.id).filter(|_| book.side() == order.side).ok_or(Refusal::OrderNotFound)
}

fn owned<'a>(book: &'a Book, owner: &Owner, order: OrderRef) -> Result<&'a Order> {
    let found = find(book, order)?;
    require(found.owner == *owner, Refusal::NotOrderOwner)?;
    Ok(found)
}
