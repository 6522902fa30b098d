//! Sends each lot to the better of the curve and the book.

use super::stretch::Route;
use super::walk::{Bounds, Stop, Walk};
use crate::encoding::{Decode, Encode};
use crate::journal::JournalEntry;
use crate::math::Fixed;
use crate::state::{Exchange, Pool, State};
use crate::tables::{Level, Queue};
use crate::units::{Amounts, Cash, Lots, Price, Side};
use crate::work::{Work, cost};

/// What a taker wants.
pub(crate) struct Demand {
    pub side: Side,
    pub lots: Lots,
    /// The worst price for any one lot, fee included.
    pub limit: Option<Fixed>,
    /// The most that a buyer spends in all.
    pub budget: Option<Cash>,
}

impl Demand {
    pub fn new(side: Side, lots: Lots, limit: Option<Price>) -> Self {
        Self { side, lots, limit: limit.map(|price| Fixed::from_whole(price.0)), budget: None }
    }
}

/// What a trade fills, or would.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Encode, Decode)]
pub struct Fill {
    pub lots: Lots,
    /// Paid or received, fee included.
    pub cash: Cash,
    /// How many of the lots came from resting orders.
    pub book_lots: Lots,
    /// More was on offer, but did not fit in one transaction.
    pub cut_short: bool,
}

pub(crate) struct Plan {
    side: Side,
    pub fill: Fill,
    /// The part of the fill's cash that resting orders pay or get.
    pub book_cash: Cash,
    pool: Pool,
}

impl State {
    /// `queue` is the book opposite the taker.
    pub(crate) fn plan(
        &self,
        levels: &[Level],
        queue: Queue,
        demand: &Demand,
        now: i64,
        work: &mut Work,
    ) -> Plan {
        let side = demand.side;
        let limit = demand.limit.unwrap_or(if side == Side::Buy { Fixed::MAX } else { Fixed::ZERO });
        let mut orders = queue.best_first().map(|(_, order)| order);
        let mut walk = Walk::new(Route { state: self, levels, side });
        let (mut book_lots, mut book_cash) = (Lots::ZERO, Cash::ZERO);

        let cut_short = loop {
            let order = orders.next().filter(|order| side.accepts(Fixed::from_whole(order.price.0), limit));
            if order.is_none_or(|order| !order.has_expired(now)) {
                // The curve's margin makes it a hair worse than an order at the same price, which so wins a tie.
                let bounds = Bounds {
                    lots: demand.lots - book_lots - walk.lots,
                    limit: order.map_or(limit, |order| Fixed::from_whole(order.price.0)),
                    budget: demand.budget.map(|budget| Fixed::from_whole((budget - book_cash).0)),
                };
                if walk.advance(&bounds, work) == Stop::OutOfWork {
                    break true;
                }
                let wanted = demand.lots - book_lots - walk.lots;
                let Some(order) = order.filter(|_| !wanted.is_zero()) else { break false };
                let affordable =
                    demand.budget.map(|budget| Lots((budget - book_cash - walk.cash()).0 / order.price.0));
                let lots = order.lots.min(wanted).min(affordable.unwrap_or(Lots::MAX));
                book_lots += lots;
                book_cash = Cash(book_cash.0.saturating_add((lots * order.price).0));
                if lots < order.lots || lots == wanted {
                    break false;
                }
            }
            work.spend(cost::ORDER);
            if !work.is_left() {
                break true;
            }
        };

        let cash = Cash(book_cash.0.saturating_add(walk.cash().0));
        Plan {
            side,
            fill: Fill { lots: book_lots + walk.lots, cash, book_lots, cut_short },
            book_cash,
            pool: walk.pool,
        }
    }

    /// Books the providers' side of a trade with the curve, in which someone on `side` took `lots` for `cash`.
    pub(crate) fn pool_trades(&mut self, side: Side, lots: Lots, cash: Cash) {
        let (cash, tokens) = (Amounts::of_cash(cash), Amounts::of_tokens(self.params.tokens(lots)));
        let (gained, given) = if side == Side::Buy { (cash, tokens) } else { (tokens, cash) };
        self.pooled += gained;
        self.pooled -= given;
    }
}

impl Exchange<'_> {
    /// False if neither spot, before its fee, nor the best order would do for a taker. No plan would then fill a lot.
    pub(crate) fn is_within_reach(&self, side: Side, limit: Price) -> bool {
        side.accepts(self.state.pool.point.spot.fixed(), Fixed::from_whole(limit.0))
            || self.book(side.opposite()).best().is_some_and(|best| side.accepts(best.price, limit))
    }

    pub(crate) fn plan(&self, demand: &Demand, now: i64, work: &mut Work) -> Plan {
        self.state.plan(self.ladder.levels(), self.book(demand.side.opposite()).queue(), demand, now, work)
    }

    /// Carries out a plan made as of the market's clock, and counts the orders that it fills. The taker's own funds
    /// are the caller's to book.
    pub(crate) fn execute(&mut self, plan: &Plan) -> u32 {
        let curve_lots = plan.fill.lots - plan.fill.book_lots;
        if !curve_lots.is_zero() {
            self.move_pool(plan.side, &plan.pool);
            self.state.pool_trades(plan.side, curve_lots, plan.fill.cash - plan.book_cash);
        }
        let (mut left, mut orders) = (plan.fill.book_lots, 0);
        while !left.is_zero()
            && let (state, book) = self.state_and_book(plan.side.opposite())
            && let Some(order) = book.best()
        {
            if order.has_expired(state.clock) {
                book.prune(0, state.clock, &state.params);
            } else {
                let lots = order.lots.min(left);
                let (_, fill) = book.fill_best(lots, lots * order.price, &state.params);
                self.note(&match plan.side {
                    Side::Buy => JournalEntry::AskTaken(fill),
                    Side::Sell => JournalEntry::BidTaken(fill),
                });
                left -= lots;
                orders += 1;
            }
        }
        orders
    }
}
