//! A market in ordinary memory. It does what the program does around the engine, short of moving tokens.
//!
//! One difference: waking or pruning done before a refusal is kept, where a failed transaction would undo it.

mod table_bytes;

use alloc::vec::Vec;

pub use table_bytes::TableBytes;

use crate::limits::{MAX_CRANK_BUDGET, MAX_ORDERS};
use crate::params::Terms;
use crate::providers::{Claimed, DepositRequest, Deposited, ExitRequest, FloorRequest, SpotBounds, Standing};
use crate::refusal::{Refusal, Result};
use crate::state::{Exchange, State};
use crate::tables::{Book, Ladder, Level, Position, Queue, Roster, Status};
use crate::trading::{
    CollectedOrder, Fill, OrderChanges, OrderRef, OrderRequest, Placed, PlacedOrder, PutOut, Trade, Traded,
    Update,
};
use crate::units::{Amounts, Assets, Exponent, Owner, Price, Side};

/// Any of the three things that take effect at a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Vote(Exponent),
    Floor(FloorRequest),
    Exit(ExitRequest),
}

/// What an update did. `paid_in` and `paid_out` are net.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UpdatedOrders {
    pub paid_in: Amounts,
    pub paid_out: Amounts,
    pub collected: Vec<CollectedOrder>,
    pub placed: Vec<PlacedOrder>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedMarket {
    pub state: State,
    pub ladder: TableBytes,
    pub roster: TableBytes,
    pub bids: TableBytes,
    pub asks: TableBytes,
}

impl OwnedMarket {
    pub fn new(terms: &Terms, now: i64) -> Result<Self> {
        State::new(terms, now).map(Self::empty)
    }

    /// A market with an invited pool, whose creator is the first to be invited.
    pub fn new_invited(terms: &Terms, creator: &Owner, now: i64) -> Result<Self> {
        let mut market = Self::empty(State::new_invited(terms, now)?);
        market.invite(creator, now)?;
        Ok(market)
    }

    fn empty(state: State) -> Self {
        let [mut ladder, mut roster, mut bids] = <[TableBytes; 3]>::default();
        ladder.grow_to(Ladder::EMPTY_SIZE);
        roster.grow_to(Roster::EMPTY_SIZE);
        bids.grow_book_to(Book::EMPTY_SIZE);
        Self { state, ladder, roster, asks: bids.clone(), bids }
    }

    pub fn levels(&self) -> &[Level] {
        Ladder::read(self.ladder.bytes())
    }

    pub fn queue(&self, side: Side) -> Queue<'_> {
        Queue::open(if side == Side::Buy { self.bids.bytes() } else { self.asks.bytes() })
    }

    /// Every position with its row, departed ones included.
    pub fn positions(&self) -> impl Iterator<Item = (u32, &Position)> {
        (0..).zip(Roster::read(self.roster.bytes())).filter(|(_, position)| !position.is(Status::Vacant))
    }

    pub fn row_of(&self, owner: &Owner) -> Result<u32> {
        self.positions()
            .find(|(_, position)| position.owner == *owner)
            .map(|(row, _)| row)
            .ok_or(Refusal::NotAProvider)
    }

    pub fn standing(&self, owner: &Owner, now: i64) -> Result<Standing> {
        let position = &Roster::read(self.roster.bytes())[self.row_of(owner)? as usize];
        self.state.standing(self.levels(), position, now)
    }

    pub fn quote(&self, trade: &Trade, now: i64) -> Result<Fill> {
        self.state.quote(self.levels(), self.queue(trade.side().opposite()), trade, now)
    }

    pub fn trade(&mut self, trade: &Trade, now: i64) -> Result<Traded> {
        self.act(|exchange, _| exchange.trade(trade, now))
    }

    pub fn place(&mut self, owner: &Owner, request: &OrderRequest, now: i64) -> Result<Placed> {
        self.act(|exchange, _| exchange.place(owner, request, now))
    }

    pub fn place_order(
        &mut self,
        owner: &Owner,
        request: &OrderRequest,
        to_auction: bool,
        now: i64,
    ) -> Result<Placed> {
        self.act(|exchange, _| exchange.place_order(owner, request, to_auction, now))
    }

    pub fn update_orders(&mut self, owner: &Owner, changes: OrderChanges, now: i64) -> Result<UpdatedOrders> {
        let updated;
        (*self, updated) = self.after_update(owner, changes, now)?;
        Ok(updated)
    }

    /// The market that an update would leave, and what it would do. It needs a copy, since it writes as it goes.
    pub fn after_update(
        &self,
        owner: &Owner,
        changes: OrderChanges,
        now: i64,
    ) -> Result<(Self, UpdatedOrders)> {
        let (mut update, mut after) = (Update::new(owner, changes, now)?, self.clone());
        let (mut collected, mut placed) = (Vec::new(), Vec::new());
        while after.act(|exchange, _| update.advance(exchange, &mut collected, &mut placed))?.is_some() {}
        let (paid_in, paid_out) = update.net();
        Ok((after, UpdatedOrders { paid_in, paid_out, collected, placed }))
    }

    /// The order to put out so that one at `price` can rest. `None` if the book has room, or only better orders.
    pub fn order_in_the_way(&self, side: Side, price: Price, now: i64) -> Option<OrderRef> {
        let queue = self.queue(side);
        queue.all().nth(MAX_ORDERS - 1)?;
        let ended = queue.all().find(|(_, order)| !order.is_resting() || order.has_expired(now));
        let worse = || queue.best_first().last().filter(|(_, worst)| !side.accepts(price, worst.price));
        ended.or_else(worse).map(|(row, order)| OrderRef { side, row, id: order.id })
    }

    pub fn put_out(&mut self, order: OrderRef, now: i64) -> Result<Option<PutOut>> {
        self.act(|exchange, _| {
            let (state, book) = exchange.state_and_book(order.side);
            state.put_out(book, order, now)
        })
    }

    pub fn clear_lapsed(&mut self, side: Side, rank: u32, now: i64) -> Result<u32> {
        self.act(|exchange, _| {
            let (state, book) = exchange.state_and_book(side);
            state.clear_lapsed(book, rank, now)
        })
    }

    pub fn cancel(&mut self, owner: &Owner, order: OrderRef, assets: Assets, now: i64) -> Result<Amounts> {
        self.act(|exchange, _| {
            let (state, book) = exchange.state_and_book(order.side);
            state.cancel(book, owner, order, assets, now)
        })
    }

    pub fn claim_order(
        &mut self,
        owner: &Owner,
        order: OrderRef,
        assets: Assets,
        now: i64,
    ) -> Result<Amounts> {
        self.act(|exchange, _| {
            let (state, book) = exchange.state_and_book(order.side);
            state.claim_order(book, owner, order, assets, now)
        })
    }

    pub fn deposit(&mut self, owner: &Owner, request: &DepositRequest, now: i64) -> Result<Deposited> {
        let row = self.row_of(owner).ok();
        self.act(|exchange, roster| exchange.deposit(roster, row, owner, request, now))
    }

    /// Only the creator may. The engine does not know who that is, so the caller checks.
    pub fn invite(&mut self, owner: &Owner, now: i64) -> Result<()> {
        let row = self.row_of(owner).ok();
        self.act(|exchange, roster| exchange.state.invite(roster, row, owner, now)).map(drop)
    }

    pub fn vote(&mut self, owner: &Owner, vote: Exponent, now: i64) -> Result<()> {
        self.request(owner, &Change::Vote(vote), &SpotBounds::ANY, now)
    }

    pub fn set_floor(&mut self, owner: &Owner, request: &FloorRequest, now: i64) -> Result<()> {
        self.request(owner, &Change::Floor(*request), &SpotBounds::ANY, now)
    }

    pub fn request_exit(&mut self, owner: &Owner, request: &ExitRequest, now: i64) -> Result<()> {
        self.request(owner, &Change::Exit(*request), &SpotBounds::ANY, now)
    }

    /// In an invited pool, this leaves the request's boundary for the crank to finish.
    pub fn request(&mut self, owner: &Owner, change: &Change, bounds: &SpotBounds, now: i64) -> Result<()> {
        let row = self.row_of(owner)?;
        self.act(|Exchange { state, ladder, .. }, roster| {
            state.request(bounds, now, |state| match change {
                Change::Vote(vote) => state.vote(roster, row, *vote, now),
                Change::Floor(floor) => state.set_floor(roster, ladder, row, floor, now),
                Change::Exit(exit) => state.request_exit(roster, row, exit, now),
            })
        })
    }

    pub fn stay(&mut self, owner: &Owner, now: i64) -> Result<()> {
        let row = self.row_of(owner)?;
        self.act(|exchange, roster| exchange.state.stay(roster, row, now))
    }

    pub fn claim(&mut self, owner: &Owner, assets: Assets, now: i64) -> Result<Claimed> {
        let row = self.row_of(owner)?;
        self.act(|exchange, roster| exchange.state.claim(roster, exchange.ladder.levels(), row, assets, now))
    }

    pub fn has_work(&self, now: i64) -> bool {
        self.state.has_work(self.queue(Side::Buy), self.queue(Side::Sell), now)
    }

    pub fn crank(&mut self, budget: u32, now: i64) {
        self.act(|exchange, roster| exchange.crank(roster, budget, now));
    }

    pub fn crank_up_to(&mut self, budget: u32, entries: u32, now: i64) {
        self.act(|exchange, roster| exchange.crank_up_to(roster, budget, entries, now));
    }

    /// Cranks until nothing is due, and returns how many full cranks that took.
    pub fn crank_fully(&mut self, now: i64) -> u32 {
        let mut cranks = 0;
        while self.has_work(now) {
            self.crank(MAX_CRANK_BUDGET, now);
            cranks += 1;
        }
        cranks
    }

    pub fn check_closable(&self) -> Result<()> {
        let orders = self.queue(Side::Buy).all().chain(self.queue(Side::Sell).all());
        self.state.check_closable((self.positions().count() + orders.count()) as u32)
    }

    /// Runs `action`, then grows whichever table has lost its spare row.
    fn act<T>(&mut self, action: impl FnOnce(&mut Exchange, &mut Roster) -> T) -> T {
        let mut roster = Roster::open(self.roster.bytes_mut());
        let [ladder, bids, asks] =
            [&mut self.ladder, &mut self.bids, &mut self.asks].map(TableBytes::bytes_mut);
        let mut exchange = Exchange::open(&mut self.state, ladder, bids, asks);
        let outcome = action(&mut exchange, &mut roster);
        let sizes = [
            exchange.ladder.wanted_size(),
            roster.wanted_size(),
            exchange.bids.wanted_size(),
            exchange.asks.wanted_size(),
        ];
        self.ladder.grow_to(sizes[0]);
        self.roster.grow_to(sizes[1]);
        self.bids.grow_book_to(sizes[2]);
        self.asks.grow_book_to(sizes[3]);
        outcome
    }
}
