//! What a market's creator fixes for good.

use bytemuck::{Pod, Zeroable};

use crate::encoding::{Decode, Encode};
use crate::limits::{BILLION, MAX_EXPONENT, MAX_FEE_BPS, MAX_LIFE, MAX_LOTS, MIN_EXPONENT};
use crate::refusal::{Refusal, Result, require};
use crate::units::{Exponent, Lots, Price, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub enum AuctionKind {
    /// Each lot pays the price of the next lot in the book.
    NextBid,
    /// Every lot pays the best bid left unserved.
    Uniform,
}

/// Who provides, and what their votes can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PoolKind {
    /// Anyone provides, and votes move `c` at each boundary. Providers can prey on each other.
    Open,
    /// Anyone provides, and `c` cannot move.
    Fixed,
    /// Only those invited provide, and each request takes effect at once.
    Invited,
}

/// A new market's parameters. Times are Unix seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct Terms {
    /// Token atoms in one lot.
    pub lot_size: Tokens,
    /// Seconds between boundaries.
    pub epoch: i64,
    /// When trading stops and the auction is due.
    pub retrieval: i64,
    /// When the tokens expire, and an auction that has not begun never will.
    pub expiry: i64,
    pub c: Exponent,
    pub c_min: Exponent,
    pub c_max: Exponent,
    /// The largest factor by which one boundary moves `c`, in billionths.
    pub c_step: Option<u64>,
    /// Whether boundaries are held to the epoch's average price.
    pub guard: bool,
    pub fee_bps: u16,
    /// The lowest bid accepted, and the auction's price when no bid follows.
    pub reserve_price: Price,
    pub auction: AuctionKind,
    pub min_deposit: Lots,
}

/// The terms as they are stored, with the market's start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Params {
    pub lot_size: Tokens,
    pub start: i64,
    pub epoch: i64,
    pub retrieval: i64,
    pub expiry: i64,
    pub first_c: Exponent,
    pub c_min: Exponent,
    pub c_max: Exponent,
    /// In billionths; 0 for no limit.
    pub c_step: u64,
    pub reserve_price: Price,
    pub min_deposit: Lots,
    pub fee_bps: u16,
    /// 1 if on.
    pub guard: u8,
    /// 0 for next-bid, 1 for uniform.
    pub auction: u8,
    /// 1 if only those invited can provide.
    pub invited: u8,
    pub spare: [u8; 3],
}

impl Params {
    pub(crate) fn new(terms: &Terms, start: i64) -> Result<Self> {
        let exponents = [MIN_EXPONENT, terms.c_min, terms.c, terms.c_max, MAX_EXPONENT];
        require(!terms.lot_size.is_zero(), Refusal::ZeroLotSize)?;
        require((1..=MAX_LIFE).contains(&terms.epoch), Refusal::InvalidEpoch)?;
        require(terms.retrieval > start, Refusal::RetrievalPassed)?;
        require(terms.expiry > terms.retrieval && terms.expiry <= start + MAX_LIFE, Refusal::InvalidExpiry)?;
        require(exponents.is_sorted(), Refusal::ExponentOutOfRange)?;
        require(terms.c_step.is_none_or(|step| step >= BILLION), Refusal::StepBelowOne)?;
        require(terms.fee_bps <= MAX_FEE_BPS, Refusal::FeeTooHigh)?;
        require((Lots::ONE..=MAX_LOTS).contains(&terms.min_deposit), Refusal::InvalidMinimumDeposit)?;
        Ok(Self {
            lot_size: terms.lot_size,
            start,
            epoch: terms.epoch,
            retrieval: terms.retrieval,
            expiry: terms.expiry,
            first_c: terms.c,
            c_min: terms.c_min,
            c_max: terms.c_max,
            c_step: terms.c_step.unwrap_or(0),
            reserve_price: terms.reserve_price,
            min_deposit: terms.min_deposit,
            fee_bps: terms.fee_bps,
            guard: terms.guard.into(),
            auction: terms.auction as u8,
            invited: 0,
            spare: [0; 3],
        })
    }

    pub fn is_guarded(&self) -> bool {
        self.guard != 0
    }

    pub fn is_invited(&self) -> bool {
        self.invited != 0
    }

    pub fn pool_kind(&self) -> PoolKind {
        if self.is_invited() {
            PoolKind::Invited
        } else if self.c_min == self.c_max {
            PoolKind::Fixed
        } else {
            PoolKind::Open
        }
    }

    pub fn auction_kind(&self) -> AuctionKind {
        if self.auction == AuctionKind::Uniform as u8 { AuctionKind::Uniform } else { AuctionKind::NextBid }
    }

    /// The atoms in lots that the market holds or has agreed to take.
    pub fn tokens(&self, lots: Lots) -> Tokens {
        Tokens(lots.0 * self.lot_size.0)
    }

    pub fn whole_lots(&self, tokens: Tokens) -> Lots {
        Lots(tokens.0 / self.lot_size.0)
    }

    /// The date of the latest boundary that is not after `now`.
    pub(crate) fn latest_boundary(&self, now: i64) -> i64 {
        let elapsed = now.min(self.retrieval - 1) - self.start;
        self.start + elapsed - (elapsed as u64 % self.epoch as u64) as i64
    }

    pub(crate) fn check_vote(&self, vote: Exponent) -> Result<()> {
        require((self.c_min..=self.c_max).contains(&vote), Refusal::VoteOutOfRange)
    }
}
