//! A market in ordinary memory. It does what the program does around the engine, short of moving tokens.
//!
//! One difference: waking or pruning done before a refusal is kept, where a failed transaction would undo it.

use alloc::vec::Vec;

use crate::limits::MAX_CRANK_BUDGET;
use crate::{
    Amounts, Assets, Book, Claimed, DepositRequest, Deposited, Exchange, ExitRequest, Exponent, Fill,
    FloorRequest, Ladder, Level, OrderRef, OrderRequest, Owner, Placed, Position, Queue, Refusal, Result,
    Roster, Side, Standing, State, Status, Terms, Trade, Traded,
};

/// A table's bytes, aligned as the engine needs them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TableBytes {
    words: Vec<u64>,
    len: usize,
}

impl TableBytes {
    pub fn copy_of(bytes: &[u8]) -> Self {
        let mut table = Self::default();
        table.grow_to(bytes.len());
        table.bytes_mut().copy_from_slice(bytes);
        table
    }

    pub fn bytes(&self) -> &[u8] {
        &bytemuck::cast_slice(&self.words)[..self.len]
    }

    fn bytes_mut(&mut self) -> &mut [u8] {
        &mut bytemuck::cast_slice_mut(&mut self.words)[..self.len]
    }

    /// Says whether it had to grow.
    fn grow_to(&mut self, len: usize) -> bool {
        let grows = len > self.len;
        if grows {
            self.words.resize(len.div_ceil(8), 0);
            self.len = len;
        }
        grows
    }

    fn grow_book_to(&mut self, len: usize) {
        if self.grow_to(len) {
            Book::absorb_growth(self.bytes_mut());
        }
    }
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
        let [mut ladder, mut roster, mut bids] = <[TableBytes; 3]>::default();
        ladder.grow_to(Ladder::EMPTY_SIZE);
        roster.grow_to(Roster::EMPTY_SIZE);
        bids.grow_book_to(Book::EMPTY_SIZE);
        Ok(Self { state: State::new(terms, now)?, ladder, roster, asks: bids.clone(), bids })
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

    pub fn vote(&mut self, owner: &Owner, vote: Exponent, now: i64) -> Result<()> {
        let row = self.row_of(owner)?;
        self.act(|exchange, roster| exchange.state.vote(roster, row, vote, now))
    }

    pub fn set_floor(&mut self, owner: &Owner, request: &FloorRequest, now: i64) -> Result<()> {
        let row = self.row_of(owner)?;
        self.act(|exchange, roster| exchange.state.set_floor(roster, &mut exchange.ladder, row, request, now))
    }

    pub fn request_exit(&mut self, owner: &Owner, request: &ExitRequest, now: i64) -> Result<()> {
        let row = self.row_of(owner)?;
        self.act(|exchange, roster| exchange.state.request_exit(roster, row, request, now))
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
        let mut exchange = Exchange {
            state: &mut self.state,
            ladder: Ladder::open(self.ladder.bytes_mut()),
            bids: Book::open(Side::Buy, self.bids.bytes_mut()),
            asks: Book::open(Side::Sell, self.asks.bytes_mut()),
        };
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
