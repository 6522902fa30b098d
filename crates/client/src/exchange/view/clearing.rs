//! What stands in a trade's way in the books: lapsed orders, and a book that is full.

use lastcall_engine::{
    self as engine, Fill, OrderRef, OrderRequest, OwnedMarket, Placed, PutOut, Refusal, Side, Trade,
    limits::CLEARING_WINDOW,
};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::MarketView;
use crate::{Result, exchange::MarketKeys};

/// One `clear_lapsed`. Its rank holds once the crank that is due, and the clearings before it, have run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Clearing {
    pub side: Side,
    pub rank: u32,
    /// How many orders it takes off the book.
    pub orders: u32,
}

/// What a new order does, and what must happen first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OrderPlan {
    pub placed: Placed,
    pub clearings: Vec<Clearing>,
    /// The order that goes back to its owner, to make room in a full book.
    pub put_out: Option<(OrderRef, PutOut)>,
}

impl Clearing {
    pub fn instruction(&self, keys: &MarketKeys) -> Instruction {
        keys.clear_lapsed(self.side, self.rank)
    }
}

impl MarketView {
    /// The clearings that take one book's lapsed orders off it, leaving out each window that holds fewer than
    /// `least`.
    pub fn clearings(&self, side: Side, least: u32) -> Vec<Clearing> {
        if self.is_over() {
            return Vec::new();
        }
        let ranked = (0u32..).zip(self.engine.queue(side).best_first());
        let mut lapsed = ranked.filter(|(_, (_, order))| order.has_expired(self.now)).peekable();
        let (mut clearings, mut gone) = (Vec::new(), 0);
        while let Some((first, _)) = lapsed.next() {
            let mut orders = 1;
            while lapsed.next_if(|(rank, _)| rank - first < CLEARING_WINDOW as u32).is_some() {
                orders += 1;
            }
            if orders >= least {
                clearings.push(Clearing { side, rank: first - gone, orders });
                gone += orders;
            }
        }
        clearings
    }

    /// What the trade would fill, and the clearings without which it would be cut short.
    pub fn plan_trade(&self, trade: &Trade) -> Result<(Fill, Vec<Clearing>)> {
        self.past_lapsed(trade.side(), |engine| engine.quote(trade, self.now), |fill| fill.cut_short)
    }

    /// What a new order would do, with the clearings and the room in the book that it needs first.
    pub fn plan_order(&self, owner: &Pubkey, request: &OrderRequest, to_auction: bool) -> Result<OrderPlan> {
        let (owner, now) = (owner.as_array(), self.now);
        let place = |engine: &OwnedMarket| {
            let mut engine = engine.clone();
            match engine.place_order(owner, request, to_auction, now) {
                Err(Refusal::BookFull) => {}
                placed => return Ok((placed?, None)),
            }
            let order = engine.order_in_the_way(request.side, request.price, now).ok_or(Refusal::BookFull)?;
            let put_out = engine.put_out(order, now)?.map(|put_out| (order, put_out));
            Ok((engine.place_order(owner, request, to_auction, now)?, put_out))
        };
        let ((placed, put_out), clearings) =
            self.past_lapsed(request.side, place, |(placed, _)| placed.traded.fill.cut_short)?;
        Ok(OrderPlan { placed, clearings, put_out })
    }

    /// Clears the book opposite a taker until its attempt is whole, and keeps only the clearings that helped.
    fn past_lapsed<T: PartialEq>(
        &self,
        taker: Side,
        attempt: impl Fn(&OwnedMarket) -> engine::Result<T>,
        is_cut_short: impl Fn(&T) -> bool,
    ) -> Result<(T, Vec<Clearing>)> {
        // A refusal can be that of a bound which the short fill missed.
        let falls_short = |result: &engine::Result<T>| result.as_ref().map_or(true, &is_cut_short);
        let (mut result, mut needed, mut cleared) = (attempt(&self.engine), 0, None);
        let mut clearings =
            if falls_short(&result) { self.clearings(taker.opposite(), 1) } else { Vec::new() };
        for (count, clearing) in (1..).zip(&clearings) {
            let engine = cleared.get_or_insert_with(|| self.engine.clone());
            engine.clear_lapsed(clearing.side, clearing.rank, self.now)?;
            let next = attempt(engine);
            if next != result {
                (result, needed) = (next, count);
            }
            if !falls_short(&result) {
                break;
            }
        }
        clearings.truncate(needed);
        Ok((result?, clearings))
    }
}
