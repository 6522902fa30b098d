//! What is fixed when a market is created.

use super::action::Who;

/// Exponents, votes and the step are kept in billionths.
pub const BILLION: u64 = 1_000_000_000;

/// Basis points in a whole.
pub(super) const WHOLE_BPS: u16 = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Auction {
    NextBid,
    Uniform,
}

/// Taken on trust: the reference does not judge a market's creation.
#[derive(Clone, Debug)]
pub struct Params {
    /// Token atoms in a lot.
    pub lot: u64,
    pub epoch: u64,
    pub retrieval: u64,
    pub expiry: u64,
    pub c: u64,
    pub c_min: u64,
    pub c_max: u64,
    pub c_step: Option<u64>,
    pub guard: bool,
    pub fee_bps: u16,
    pub reserve_price: u64,
    pub auction: Auction,
    /// In lots.
    pub min_deposit: u64,
    /// The creator of an invited pool, in which `epoch`, `c_step` and `guard` count for nothing.
    pub inviter: Option<Who>,
}

impl Params {
    pub(super) fn is_invited(&self) -> bool {
        self.inviter.is_some()
    }

    /// The date of the latest boundary that time alone brings at or before `time`, or 0 if there is none.
    pub(super) fn latest_boundary(&self, time: u64) -> u64 {
        if self.is_invited() { 0 } else { time.min(self.retrieval - 1) / self.epoch * self.epoch }
    }
}
