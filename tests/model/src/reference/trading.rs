//! Trades, limit orders and waking, one lot at a time.

use std::cmp::Ordering;

use super::action::{Bounds, OrderId, OrderKind, Outcome, Refusal, Side, Who, require};
use super::book::Order;
use super::curve::{self, Quote};
use super::market::Market;
use super::ties::Decision;
use crate::real::Real;

impl Side {
    fn opposite(self) -> Side {
        match self {
            Side::Buy => Side::Sell,
            Side::Sell => Side::Buy,
        }
    }

    /// Turns a comparison of prices into one in which the price that suits this side better is less.
    fn rank(self, prices: Ordering) -> Ordering {
        match self {
            Side::Buy => prices,
            Side::Sell => prices.reverse(),
        }
    }
}

/// Where a lot can be had.
enum Offer {
    Curve(Quote),
    Book(Order),
}

impl Offer {
    fn price(&self) -> Real {
        match self {
            Offer::Curve(quote) => quote.price.clone(),
            Offer::Book(order) => order.price.into(),
        }
    }
}

impl Market {
    pub(super) fn trade(
        &mut self,
        who: Who,
        side: Side,
        lots: u64,
        bounds: Bounds,
    ) -> Result<Outcome, Refusal> {
        require(lots > 0, Refusal::ZeroAmount)?;
        let filled = self.fill(side, lots, bounds.limit.map(Real::from), None);
        self.conclude(who, side, filled, bounds)
    }

    pub(super) fn spend(&mut self, who: Who, cash: u64, bounds: Bounds) -> Result<Outcome, Refusal> {
        require(cash > 0, Refusal::ZeroAmount)?;
        let filled = self.fill(Side::Buy, u64::MAX, bounds.limit.map(Real::from), Some(cash));
        self.conclude(who, Side::Buy, filled, bounds)
    }

    pub(super) fn place(&mut self, order: Order, kind: OrderKind) -> Result<Outcome, Refusal> {
        require(order.lots > 0 && order.price > 0, Refusal::ZeroAmount)?;
        require(
            order.side == Side::Sell || order.price >= self.params.reserve_price,
            Refusal::BelowReservePrice,
        )?;
        require(order.side == Side::Sell || !order.to_auction, Refusal::BidToAuction)?;
        require(order.good_till.is_none_or(|good_till| self.now <= good_till), Refusal::GoodTillPassed)?;
        let mut filled = self.fill(order.side, order.lots, Some(order.price.into()), None);
        match kind {
            OrderKind::Limit => {}
            OrderKind::PostOnly => require(filled.lots == 0, Refusal::WouldTrade)?,
            OrderKind::FillOrKill => require(filled.lots == order.lots, Refusal::NotFilledWhole)?,
        }
        self.settle(order.who, order.side, filled.lots, &filled.cash);
        if filled.lots < order.lots {
            self.book.orders.push(Order { lots: order.lots - filled.lots, ..order });
            self.book.next_id += 1;
            filled.order = Some(order.id);
        }
        self.wake();
        Ok(filled)
    }

    pub(super) fn cancel(&mut self, who: Who, id: OrderId) -> Result<(), Refusal> {
        let place = self.book.orders.iter().position(|order| order.id == id).ok_or(Refusal::NotResting)?;
        require(self.book.orders.remove(place).who == who, Refusal::NotYourOrder)
    }

    /// Takes the best offer for each lot in turn. The caller settles with the taker.
    pub(super) fn fill(
        &mut self,
        side: Side,
        lots: u64,
        limit: Option<Real>,
        budget: Option<u64>,
    ) -> Outcome {
        let mut filled = Outcome::default();
        while filled.lots < lots {
            let Some(offer) = self.best_offer(side) else { break };
            let price = offer.price();
            let total = &filled.cash + &price;
            let past = |limit| side.rank(self.judge.compare(Decision::Limit, &price, limit)).is_gt();
            if limit.as_ref().is_some_and(past) || budget.is_some_and(|budget| self.over(&total, budget)) {
                break;
            }
            match offer {
                Offer::Curve(quote) => self.pool = quote.pool,
                Offer::Book(order) => self.fill_resting_lot(order, &price),
            }
            filled.lots += 1;
            filled.cash = total;
        }
        filled
    }

    /// The book is never crossed, so at most one side can wake.
    pub(super) fn wake(&mut self) {
        for side in [Side::Buy, Side::Sell] {
            while let Some(order) = self.book.best(side)
                && let Some(quote) = self.quote(side)
                && side.rank(self.judge.compare(Decision::CurveOrOrder, &quote.price, order.price)).is_le()
            {
                self.pool = quote.pool;
                self.fill_resting_lot(order, &quote.price);
            }
        }
    }

    pub(super) fn quote(&self, side: Side) -> Option<Quote> {
        curve::quote(&self.pool, side, self.params.fee_bps, &self.judge)
    }

    pub(super) fn fill_resting_lot(&mut self, order: Order, price: &Real) {
        self.book.take_lot(order.id);
        self.settle(order.who, order.side, 1, price);
    }

    pub(super) fn over(&self, total: &Real, bound: u64) -> bool {
        self.judge.compare(Decision::Total, total, bound).is_gt()
    }

    pub(super) fn under(&self, total: &Real, bound: u64) -> bool {
        bound > 0 && self.judge.compare(Decision::Total, total, bound).is_lt()
    }

    fn best_offer(&self, side: Side) -> Option<Offer> {
        match (self.quote(side), self.book.best(side.opposite())) {
            (Some(quote), Some(order)) => {
                let curve = side.rank(self.judge.compare(Decision::CurveOrOrder, &quote.price, order.price));
                Some(if curve.is_lt() { Offer::Curve(quote) } else { Offer::Book(order) })
            }
            (quote, order) => quote.map(Offer::Curve).or(order.map(Offer::Book)),
        }
    }

    fn conclude(
        &mut self,
        who: Who,
        side: Side,
        filled: Outcome,
        bounds: Bounds,
    ) -> Result<Outcome, Refusal> {
        require(filled.lots > 0, Refusal::NothingFilled)?;
        require(side == Side::Buy || !self.under(&filled.cash, 1), Refusal::ProceedsRoundToZero)?;
        let missed = filled.lots < bounds.min_lots
            || bounds.min_cash.is_some_and(|least| self.under(&filled.cash, least))
            || bounds.max_cash.is_some_and(|most| self.over(&filled.cash, most));
        require(!missed, Refusal::BoundFailed)?;
        self.settle(who, side, filled.lots, &filled.cash);
        self.wake();
        Ok(filled)
    }

    fn settle(&mut self, who: Who, side: Side, lots: u64, cash: &Real) {
        let direction = if side == Side::Buy { 1 } else { -1 };
        let wallet = self.wallet(who);
        wallet.tokens += Real::from(lots) * direction;
        wallet.cash -= cash * direction;
    }
}
