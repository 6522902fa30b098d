//! Everything about a market that is not a row of a table.

mod auction;
mod average;
mod boundary;
mod pool;

pub use auction::Auction;
pub use average::Average;
pub use boundary::Boundary;
use bytemuck::{Pod, Zeroable};
pub use pool::Pool;

use crate::curve::Curve;
use crate::encoding::{Decode, Encode};
use crate::journal::{Journal, JournalEntry};
use crate::limits::{MAX_CASH, MAX_LIFE, MAX_LOTS};
use crate::math::{Growth, Scaled};
use crate::params::{Params, Terms};
use crate::refusal::{Refusal, Result, require};
use crate::tables::{Book, Ladder};
use crate::units::{Amounts, Cash, Lots, Side};

/// What the crank does next. In every phase but the first two, it has work in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum Phase {
    Open,
    /// The market is over, and only claims are left.
    Settled,
    Waking,
    TakingExits,
    Liquidating,
    CountingVotes,
    Rebuilding,
    GatheringStock,
    RankingSellers,
    FindingPrice,
    Selling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct State {
    pub params: Params,
    /// The fee, in units of 2^-64.
    pub fee: u64,
    pub curve: Curve,
    pub pool: Pool,
    /// Cash moved per unit of active liquidity since the last boundary. It yields both fees and risk.
    pub growth: Growth,
    pub average: Average,
    /// All that the vaults have taken in and not paid out. Their real balances are never read.
    pub held: Amounts,
    /// The part of `held` that providers own together. Every whole atom credited to one of them comes out of
    /// it, so no rounding can promise more than the vaults have.
    pub pooled: Amounts,
    /// The date of the latest trade, deposit, boundary or auction. Unfinished work goes on as of this date.
    pub clock: i64,
    /// The date of the next boundary or, if none is left, of retrieval.
    pub next_deadline: i64,
    pub boundaries_run: u64,
    pub last_order_id: u64,
    /// Active and frozen.
    pub providers: u32,
    /// How far the current phase has got.
    pub cursor: u32,
    /// A `Phase`.
    pub phase: u8,
    /// While a boundary has just one liquidator, the first four bytes hold its row plus one. The rest are zero.
    pub spare: [u8; 7],
    pub boundary: Boundary,
    pub auction: Auction,
}

impl State {
    pub fn new(terms: &Terms, now: i64) -> Result<Self> {
        let params = Params::new(terms, now)?;
        Ok(Self {
            params,
            fee: Scaled::ratio(params.fee_bps.into(), 10_000).fixed().fraction,
            curve: Curve::new(params.first_c),
            clock: now,
            next_deadline: (now + params.epoch).min(params.retrieval),
            ..Self::zeroed()
        })
    }

    /// A market with an invited pool. It has no epoch, step or guard, and ignores those of `terms`.
    pub fn new_invited(terms: &Terms, now: i64) -> Result<Self> {
        // An epoch that outlasts the market, so that time alone brings no boundary.
        let mut state = Self::new(&Terms { epoch: MAX_LIFE, c_step: None, guard: false, ..*terms }, now)?;
        state.params.invited = 1;
        Ok(state)
    }

    pub fn phase(&self) -> Phase {
        use Phase::*;
        const ALL: [Phase; 11] = [
            Open,
            Settled,
            Waking,
            TakingExits,
            Liquidating,
            CountingVotes,
            Rebuilding,
            GatheringStock,
            RankingSellers,
            FindingPrice,
            Selling,
        ];
        ALL[usize::from(self.phase)]
    }

    pub(crate) fn enter(&mut self, phase: Phase) {
        self.phase = phase as u8;
        self.cursor = 0;
    }

    /// Cash atoms per lot, while the market has providers.
    pub fn spot(&self) -> Option<Scaled> {
        (self.providers > 0).then_some(self.pool.point.spot)
    }

    pub fn next_boundary(&self) -> Option<i64> {
        (self.next_deadline < self.params.retrieval).then_some(self.next_deadline)
    }

    /// Whether a crank has to run before anything else can.
    pub fn is_crank_due(&self, now: i64) -> bool {
        match self.phase() {
            Phase::Open => now >= self.next_deadline,
            Phase::Settled => false,
            _ => true,
        }
    }

    pub(crate) fn check_cranked(&self, now: i64) -> Result<()> {
        require(!self.is_crank_due(now), Refusal::CrankDue)
    }

    pub(crate) fn check_before_retrieval(&self, now: i64) -> Result<()> {
        require(now.max(self.clock) < self.params.retrieval, Refusal::TradingClosed)
    }

    pub(crate) fn check_open(&self, now: i64) -> Result<()> {
        self.check_before_retrieval(now)?;
        self.check_cranked(now)
    }

    /// What taking in `cash` and `lots` amounts to, if the market's limits allow it.
    pub(crate) fn admit(&self, cash: Cash, lots: Lots) -> Result<Amounts> {
        require(cash <= MAX_CASH - self.held.cash, Refusal::CashLimit)?;
        if lots.is_zero() {
            return Ok(Amounts::of_cash(cash));
        }
        let most = MAX_LOTS.0.saturating_mul(self.params.lot_size.0);
        require(lots.0 <= (most - self.held.tokens.0) / self.params.lot_size.0, Refusal::TokenLimit)?;
        Ok(Amounts { cash, tokens: self.params.tokens(lots) })
    }

    /// A market closes only when it owes nothing. `open_rows` counts those of the roster and both books.
    pub fn check_closable(&self, open_rows: u32) -> Result<()> {
        require(self.phase() == Phase::Settled, Refusal::NotSettled)?;
        require(open_rows == 0, Refusal::ClaimsOutstanding)
    }
}

/// A market with all that a change of price can touch. The roster is not part of it: trades never visit a provider.
pub struct Exchange<'a> {
    pub state: &'a mut State,
    pub ladder: Ladder<'a>,
    pub bids: Book<'a>,
    pub asks: Book<'a>,
}

impl<'a> Exchange<'a> {
    /// From the bytes of its three tables.
    #[inline(always)]
    pub fn open(state: &'a mut State, ladder: &'a mut [u8], bids: &'a mut [u8], asks: &'a mut [u8]) -> Self {
        Self {
            state,
            ladder: Ladder::open(ladder),
            bids: Book::open(Side::Buy, bids),
            asks: Book::open(Side::Sell, asks),
        }
    }

    /// Has `journal` take note of all that this exchange does from here on.
    #[inline(always)]
    pub fn keep_journal(&mut self, journal: &'a mut (dyn Journal + 'static)) {
        self.bids.journal = Some(journal);
    }

    #[inline(always)]
    pub(crate) fn note(&mut self, entry: &JournalEntry) {
        if let Some(journal) = &mut self.bids.journal {
            journal.note(entry);
        }
    }

    pub fn book(&self, side: Side) -> &Book<'a> {
        match side {
            Side::Buy => &self.bids,
            Side::Sell => &self.asks,
        }
    }

    pub(crate) fn state_and_book(&mut self, side: Side) -> (&mut State, &mut Book<'a>) {
        match side {
            Side::Buy => (self.state, &mut self.bids),
            Side::Sell => (self.state, &mut self.asks),
        }
    }
}
