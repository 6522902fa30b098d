//! A market as a user meets it. Everything here is computed from one fetch, by the program's own engine.

mod clearing;
mod preview;

use std::collections::HashSet;

use lastcall::state::Market;
use lastcall_engine::{
    Amounts, DepositRequest, Fill, Holdings, Lots, Order, OrderRef, OrderRequest, OwnedMarket, Phase, Placed,
    PoolKind, Price, Side, Standing, Trade, UpdatedOrders, defaults, math::Fixed,
};
use solana_sdk::{
    clock::{Clock, Slot, UnixTimestamp},
    pubkey::Pubkey,
};

pub use self::{
    clearing::{Clearing, OrderPlan},
    preview::Preview,
};
use super::{MarketKeys, OrderUpdate, Snapshot};
use crate::Result;

/// The most work that a crank takes on when it shares a transaction with the costliest other instruction.
pub(crate) const FRONT_CRANK_BUDGET: u32 = 300_000;
/// The most fills that such a crank logs, which leaves room for an action that opens two token accounts.
pub(crate) const FRONT_CRANK_ENTRIES: u32 = 24;

/// A whole market at one moment. Its methods make no request.
#[derive(Clone, Debug)]
pub struct MarketView {
    pub keys: MarketKeys,
    pub slot: Slot,
    /// The time of the fetch, by the chain's clock.
    pub now: UnixTimestamp,
    /// The Market account as it is stored, before any crank that is due.
    pub account: Market,
    /// The market as the next action will find it: after every crank that is due.
    pub engine: OwnedMarket,
    pub(crate) backlog: CrankBacklog,
    /// The wallet of the client that read this view.
    pub(crate) wallet: Option<Pubkey>,
    /// The totals of that wallet's deposits.
    pub(crate) deposited: Amounts,
}

/// How much cranking is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CrankBacklog {
    None,
    FitsInFront,
    NeedsOwnTransactions,
}

/// An order that rests, or is still owed something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpenOrder {
    pub reference: OrderRef,
    pub owner: Pubkey,
    pub price: Price,
    /// The lots that can still trade.
    pub resting: Lots,
    /// The lots that have traded since the order came to rest.
    pub filled: Lots,
    pub good_till: Option<UnixTimestamp>,
    pub claimable: Amounts,
}

/// The resting orders at one price.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PriceLevel {
    pub price: Price,
    pub lots: Lots,
    pub orders: u32,
}

/// The providers who share a floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Floor {
    pub price: Price,
    pub providers: u32,
    pub is_frozen: bool,
    /// What they have in the pool or, if frozen, what they would bring back into it.
    pub holdings: Holdings,
}

/// Something that the market owes now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Claim {
    pub owner: Pubkey,
    pub source: ClaimSource,
    /// What is owed. Zero for a finished position whose account has only to be closed.
    pub amounts: Amounts,
    /// Whether the order or the position is over, so that nothing will be added to this claim.
    pub is_final: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ClaimSource {
    Position,
    Order(OrderRef),
}

impl MarketView {
    pub fn new(keys: MarketKeys, snapshot: Snapshot, clock: &Clock) -> Self {
        let Snapshot { account, mut engine } = snapshot;
        let now = clock.unix_timestamp;
        let mut backlog = CrankBacklog::None;
        if engine.has_work(now) {
            engine.crank_up_to(FRONT_CRANK_BUDGET, FRONT_CRANK_ENTRIES, now);
            backlog = if engine.crank_fully(now) == 0 {
                CrankBacklog::FitsInFront
            } else {
                CrankBacklog::NeedsOwnTransactions
            };
        }
        Self { keys, slot: clock.slot, now, account, engine, backlog, wallet: None, deposited: Amounts::ZERO }
    }

    /// Whether a crank would do anything.
    pub fn is_crank_due(&self) -> bool {
        self.backlog != CrankBacklog::None
    }

    /// Whether only claims and closing are left.
    pub fn is_over(&self) -> bool {
        self.engine.state.phase() == Phase::Settled
    }

    pub fn is_closable(&self) -> bool {
        self.engine.check_closable().is_ok()
    }

    pub fn pool_kind(&self) -> PoolKind {
        self.engine.state.params.pool_kind()
    }

    /// The pool's price in cash atoms per lot, while the market has providers.
    pub fn spot(&self) -> Option<Fixed> {
        self.engine.state.spot().map(|spot| spot.fixed())
    }

    /// What the trade would fill, to the atom, or why it would be refused.
    pub fn quote(&self, trade: &Trade) -> Result<Fill> {
        Ok(self.plan_trade(trade)?.0)
    }

    /// What the order would fill at once, take from the wallet, and leave resting.
    pub fn quote_order(&self, owner: &Pubkey, request: &OrderRequest) -> Result<Placed> {
        Ok(self.plan_order(owner, request, false)?.placed)
    }

    /// What the update would do to each order, and move in all.
    pub fn quote_update(&self, owner: &Pubkey, update: &OrderUpdate) -> Result<UpdatedOrders> {
        Ok(self.engine.after_update(owner.as_array(), update.changes(), self.now)?.1)
    }

    /// What the deposit would take from the wallet.
    pub fn quote_deposit(&self, owner: &Pubkey, request: &DepositRequest) -> Result<Amounts> {
        Ok(self.engine.clone().deposit(owner.as_array(), request, self.now)?.paid)
    }

    pub fn position(&self, owner: &Pubkey) -> Option<Standing> {
        self.engine.standing(owner.as_array(), self.now).ok()
    }

    pub fn is_provider(&self, owner: &Pubkey) -> bool {
        self.position(owner).is_some_and(|position| position.providing)
    }

    /// The mean price of the deposits made by the wallet of the client that read this view.
    pub fn entry_price(&self) -> Option<Price> {
        defaults::entry_price(&self.engine.state, self.deposited)
    }

    /// The part of a token atom that `owner` is owed beyond what it can claim. It is sold in the closing auction.
    pub fn token_fraction(&self, owner: &Pubkey) -> Fixed {
        token_fraction(&self.engine, owner)
    }

    /// How many lots of `fill` would come from `owner`'s own orders, were it to trade on that `side`.
    pub fn own_lots_in(&self, owner: &Pubkey, side: Side, fill: &Fill) -> Lots {
        let (mut left, mut own) = (fill.book_lots, Lots::ZERO);
        for (_, order) in self.engine.queue(side.opposite()).best_first() {
            let lots = self.tradable_lots(order).min(left);
            left -= lots;
            if order.owner == *owner.as_array() {
                own += lots;
            }
            if left.is_zero() {
                break;
            }
        }
        own
    }

    /// How many resting orders `fill` would trade with, for a taker on that `side`.
    pub fn orders_in(&self, side: Side, fill: &Fill) -> usize {
        let mut reached = Lots::ZERO;
        let is_reached = |order: &&Order| {
            reached += order.lots;
            reached - order.lots < fill.book_lots
        };
        self.live_orders(side.opposite()).take_while(is_reached).count()
    }

    pub fn positions(&self) -> impl Iterator<Item = (Pubkey, Standing)> {
        self.engine.positions().filter_map(|(_, position)| {
            let standing = self.engine.state.standing(self.engine.levels(), position, self.now).ok()?;
            Some((position.owner.into(), standing))
        })
    }

    /// Whether this is an invitation and no more: its owner provides nothing, and is owed nothing.
    pub fn is_only_invited(&self, standing: &Standing) -> bool {
        self.pool_kind() == PoolKind::Invited && !standing.providing && standing.claimable.is_zero()
    }

    /// Everyone's orders, bids first.
    pub fn orders(&self) -> impl Iterator<Item = OpenOrder> {
        [Side::Buy, Side::Sell].into_iter().flat_map(move |side| {
            self.engine.queue(side).all().map(move |(row, order)| OpenOrder {
                reference: OrderRef { side, row, id: order.id },
                owner: order.owner.into(),
                price: order.price,
                resting: self.tradable_lots(order),
                filled: Lots(order.filled.into()),
                good_till: Some(order.good_till).filter(|last| *last != i64::MAX),
                claimable: self.engine.state.order_claim(order, side, self.now),
            })
        })
    }

    /// `owner`'s orders, the oldest first.
    pub fn orders_of(&self, owner: &Pubkey) -> Vec<OpenOrder> {
        let mut orders: Vec<OpenOrder> = self.orders().filter(|order| order.owner == *owner).collect();
        orders.sort_by_key(|order| order.reference.id);
        orders
    }

    pub fn order(&self, id: u64) -> Option<OpenOrder> {
        self.orders().find(|order| order.reference.id == id)
    }

    /// The asks whose unsold lots join the closing auction.
    pub fn asks_to_auction(&self) -> HashSet<OrderRef> {
        let asks = self.engine.queue(Side::Sell).all().filter(|(_, ask)| ask.is_to_auction());
        asks.map(|(row, ask)| OrderRef { side: Side::Sell, row, id: ask.id }).collect()
    }

    /// One side of the book, best price first.
    pub fn depth(&self, side: Side) -> Vec<PriceLevel> {
        let mut levels: Vec<PriceLevel> = Vec::new();
        for (_, order) in self.engine.queue(side).best_first() {
            match (self.tradable_lots(order), levels.last_mut()) {
                (Lots::ZERO, _) => {}
                (lots, Some(level)) if level.price == order.price => {
                    level.lots += lots;
                    level.orders += 1;
                }
                (lots, _) => levels.push(PriceLevel { price: order.price, lots, orders: 1 }),
            }
        }
        levels
    }

    /// The providers' floors, the lowest first.
    pub fn floors(&self) -> Vec<Floor> {
        let pool = &self.engine.state.pool;
        let levels = if self.is_over() { &[] } else { self.engine.levels() };
        (0..)
            .zip(levels)
            .map(|(place, level)| {
                let is_frozen = place >= pool.active_levels;
                let holdings = if is_frozen { level.point } else { pool.point }.holdings(level.liquidity);
                Floor { price: level.floor, providers: level.providers, is_frozen, holdings }
            })
            .collect()
    }

    /// All that can be claimed now, by anyone.
    pub fn claims(&self) -> Vec<Claim> {
        let positions =
            self.positions().filter(|(_, standing)| standing.finished || !standing.claimable.is_zero());
        let positions = positions.map(|(owner, standing)| Claim {
            owner,
            source: ClaimSource::Position,
            amounts: standing.claimable,
            is_final: !standing.providing,
        });
        let orders = self.orders().filter(|order| !order.claimable.is_zero()).map(|order| Claim {
            owner: order.owner,
            source: ClaimSource::Order(order.reference),
            amounts: order.claimable,
            is_final: order.resting.is_zero(),
        });
        positions.chain(orders).collect()
    }

    pub fn claims_of(&self, owner: &Pubkey) -> Vec<Claim> {
        self.claims().into_iter().filter(|claim| claim.owner == *owner).collect()
    }

    /// The orders of one side that can still trade, best first.
    pub(crate) fn live_orders(&self, side: Side) -> impl Iterator<Item = &Order> {
        let resting = self.engine.queue(side).best_first().map(|(_, order)| order);
        resting.filter(|order| !self.tradable_lots(order).is_zero())
    }

    fn tradable_lots(&self, order: &Order) -> Lots {
        if self.is_over() || order.has_expired(self.now) { Lots::ZERO } else { order.lots }
    }
}

pub(crate) fn token_fraction(engine: &OwnedMarket, owner: &Pubkey) -> Fixed {
    let position = engine.positions().find(|(_, position)| position.owner == *owner.as_array());
    Fixed { whole: 0, fraction: position.map_or(0, |(_, position)| position.fractions.tokens) }
}
