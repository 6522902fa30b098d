//! What a transaction pays to go ahead of others.

use std::time::{Duration, Instant};

use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::{Connection, budget::MAX_COMPUTE_UNITS, confirm::Fate, lock};

const MICRO_LAMPORTS: u128 = 1_000_000;
const ESTIMATE_LIFE: Duration = Duration::from_secs(10);
/// A node reports each block's lowest price, which is nearly always zero, even while transactions are dropped.
const LEAST_ESTIMATE: u64 = 1_000;
/// After a transaction is dropped, estimates are at least this many times its price.
const RISE: u64 = 4;
/// The rise ends when this has passed since the last drop, and a transaction has landed.
const RISE_LIFE: Duration = Duration::from_secs(60);
/// The most that `getRecentPrioritizationFees` takes.
const MAX_ACCOUNTS: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PriorityFee {
    /// In micro-lamports per compute unit, whatever that comes to.
    Fixed(u64),
    /// The price that was enough in three of four recent blocks, for the accounts that the transaction writes.
    /// It is at least 1,000, and rises after a dropped transaction.
    /// It is lowered where one transaction would pay more than `max_lamports`.
    Estimated {
        max_lamports: u64,
    },
    Quoted(FeeQuote),
    /// An estimate that has been shown. Its price rises after a dropped transaction, within its `max_lamports`.
    Rising(FeeQuote),
}

impl PriorityFee {
    pub const DEFAULT_MAX_LAMPORTS: u64 = 100_000;
}

impl Default for PriorityFee {
    fn default() -> Self {
        Self::Estimated { max_lamports: Self::DEFAULT_MAX_LAMPORTS }
    }
}

/// The most that one transaction pays for priority, on top of its signatures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FeeQuote {
    /// In micro-lamports per compute unit.
    pub price: u64,
    pub max_lamports: u64,
}

impl FeeQuote {
    /// No transaction has been simulated yet, so this allows for the largest.
    fn new(price: u64, cap: u64) -> Self {
        let most = (u128::from(price) * u128::from(MAX_COMPUTE_UNITS)).div_ceil(MICRO_LAMPORTS);
        Self { price, max_lamports: u64::try_from(most).map_or(cap, |most| most.min(cap)) }
    }

    pub(super) fn price_for(&self, compute_units: u32) -> u64 {
        let affordable = u128::from(self.max_lamports) * MICRO_LAMPORTS / u128::from(compute_units.max(1));
        u64::try_from(affordable).map_or(self.price, |affordable| affordable.min(self.price))
    }
}

pub(super) struct Estimate {
    writable: Vec<Pubkey>,
    price: u64,
    made: Instant,
}

/// The dearest of the transactions that were dropped lately.
#[derive(Clone, Copy)]
pub(super) struct Dropped {
    price: u64,
    /// When the latest was dropped.
    at: Instant,
    has_landed_since: bool,
}

impl Dropped {
    fn least_price(&self, now: Instant) -> u64 {
        let is_over = self.has_landed_since && now >= self.at + RISE_LIFE;
        if is_over { 0 } else { self.price.saturating_mul(RISE) }
    }
}

impl Connection {
    pub fn priority_fee(&self) -> PriorityFee {
        *lock(&self.fee)
    }

    /// What a transaction that writes these accounts would pay now.
    pub async fn quote_priority_fee(&self, writable: &[Pubkey]) -> FeeQuote {
        match self.priority_fee() {
            PriorityFee::Fixed(price) => FeeQuote::new(price, u64::MAX),
            PriorityFee::Estimated { max_lamports } => {
                FeeQuote::new(self.raised(self.estimate(writable).await.max(LEAST_ESTIMATE)), max_lamports)
            }
            PriorityFee::Quoted(quote) => quote,
            PriorityFee::Rising(quote) => FeeQuote { price: self.raised(quote.price), ..quote },
        }
    }

    /// Whatever this connection or a clone of it signs from now on pays no more than the quote.
    pub fn hold_to(&self, quote: FeeQuote) {
        *lock(&self.fee) = PriorityFee::Quoted(quote);
    }

    /// As [`Self::hold_to`], but an estimate's price may still rise, as far as the quote's `max_lamports` allows.
    pub fn hold_within(&self, quote: FeeQuote) {
        let mut fee = lock(&self.fee);
        *fee = match *fee {
            PriorityFee::Estimated { .. } | PriorityFee::Rising(_) => PriorityFee::Rising(quote),
            PriorityFee::Fixed(_) | PriorityFee::Quoted(_) => PriorityFee::Quoted(quote),
        };
    }

    /// Notes what became of a transaction that offered this price.
    pub(super) fn learn_from(&self, fate: &Fate, price: u64) {
        let (mut dropped, now) = (lock(&self.shared.dropped), Instant::now());
        *dropped = match (fate, dropped.filter(|earlier| earlier.least_price(now) > 0)) {
            (Fate::Expired { .. }, earlier) => {
                let price = earlier.map_or(price, |earlier| earlier.price.max(price));
                Some(Dropped { price, at: now, has_landed_since: false })
            }
            (_, earlier) => earlier.map(|earlier| Dropped { has_landed_since: true, ..earlier }),
        };
    }

    fn raised(&self, price: u64) -> u64 {
        lock(&self.shared.dropped).map_or(price, |dropped| price.max(dropped.least_price(Instant::now())))
    }

    pub(super) async fn quote_for(&self, instructions: &[Instruction]) -> FeeQuote {
        let accounts = instructions.iter().flat_map(|instruction| &instruction.accounts);
        let writable: Vec<_> = accounts.filter(|meta| meta.is_writable).map(|meta| meta.pubkey).collect();
        self.quote_priority_fee(&writable).await
    }

    async fn estimate(&self, writable: &[Pubkey]) -> u64 {
        let mut writable = writable.to_vec();
        writable.sort();
        writable.dedup();
        writable.truncate(MAX_ACCOUNTS);
        {
            let mut estimates = lock(&self.shared.estimates);
            estimates.retain(|estimate| estimate.made.elapsed() < ESTIMATE_LIFE);
            if let Some(estimate) = estimates.iter().find(|estimate| estimate.writable == writable) {
                return estimate.price;
            }
        }
        let recent = self.retry_briefly(|| self.rpc().get_recent_prioritization_fees(&writable)).await;
        let price = upper_quartile(recent.iter().flatten().map(|fee| fee.prioritization_fee).collect());
        lock(&self.shared.estimates).push(Estimate { writable, price, made: Instant::now() });
        price
    }
}

fn upper_quartile(mut prices: Vec<u64>) -> u64 {
    prices.sort_unstable();
    (prices.len() * 3).div_ceil(4).checked_sub(1).map_or(0, |index| prices[index])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rise_ends_once_a_transaction_has_landed_and_a_minute_has_passed() {
        let at = Instant::now();
        let least = |has_landed_since, seconds| {
            Dropped { price: 1_000, at, has_landed_since }.least_price(at + Duration::from_secs(seconds))
        };
        assert_eq!([least(false, 3_600), least(true, 59), least(true, 60)], [4_000, 4_000, 0]);
    }
}
