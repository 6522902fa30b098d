//! Caps on what the keeper spends in any 24 hours, in all and on one market.

use std::{
    collections::{HashMap, VecDeque},
    time::{Duration, Instant},
};

use lastcall_client::rpc::Lane;
use solana_sdk::pubkey::Pubkey;

const DAY: Duration = Duration::from_secs(24 * 3600);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Delivery,
    Clearing,
    Reprice,
    Boundary,
    Auction,
}

impl Purpose {
    /// How much of a cap may be used up. Claims never lapse and missed boundaries merge, but an auction that
    /// has not begun by expiry never runs, so the others leave room for it. Deliveries leave room for clearing
    /// too, or a stranger could use them up first and then clog the book.
    fn share_of(self, cap: u64) -> u64 {
        match self {
            Self::Delivery => cap / 10 * 7,
            Self::Clearing | Self::Reprice => cap / 10 * 8,
            Self::Boundary => cap / 10 * 9,
            Self::Auction => cap,
        }
    }

    /// How much of a cap may be used up before this work stops paying for priority. Only an auction needs speed
    /// more than the rest of the day needs its signatures paid.
    fn priority_share_of(self, cap: u64) -> u64 {
        if self == Self::Auction { cap } else { self.share_of(cap) / 2 }
    }

    pub fn lane(self) -> Lane {
        match self {
            Self::Delivery => Lane::Background,
            Self::Clearing | Self::Reprice | Self::Boundary => Lane::Ordinary,
            Self::Auction => Lane::Urgent,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OverCap {
    #[error("the keeper has spent what --daily-cap allows")]
    Total,
    #[error("this market or sale has cost what --daily-market-cap allows")]
    Market,
}

#[derive(Debug)]
struct Charge {
    at: Instant,
    market: Pubkey,
    lamports: u64,
}

#[derive(Debug, Default)]
pub struct Budget {
    total_cap: u64,
    market_cap: u64,
    /// The charges of the last day, the oldest first.
    charges: VecDeque<Charge>,
    total: u64,
    by_market: HashMap<Pubkey, u64>,
}

impl Budget {
    pub fn new(total_cap: u64, market_cap: u64) -> Self {
        Self { total_cap, market_cap, ..Self::default() }
    }

    pub fn check(
        &mut self,
        market: &Pubkey,
        purpose: Purpose,
        lamports: u64,
        at: Instant,
    ) -> Result<(), OverCap> {
        let on_market = self.spent_on(market, at);
        if on_market.saturating_add(lamports) > purpose.share_of(self.market_cap) {
            Err(OverCap::Market)
        } else if self.total.saturating_add(lamports) > purpose.share_of(self.total_cap) {
            Err(OverCap::Total)
        } else {
            Ok(())
        }
    }

    pub fn charge(
        &mut self,
        market: Pubkey,
        purpose: Purpose,
        lamports: u64,
        at: Instant,
    ) -> Result<(), OverCap> {
        self.check(&market, purpose, lamports, at)?;
        self.charges.push_back(Charge { at, market, lamports });
        self.total += lamports;
        *self.by_market.entry(market).or_default() += lamports;
        Ok(())
    }

    /// What is left for transactions that pay for priority.
    pub fn room_for_priority(&mut self, market: &Pubkey, purpose: Purpose, at: Instant) -> u64 {
        let in_market = purpose.priority_share_of(self.market_cap).saturating_sub(self.spent_on(market, at));
        in_market.min(purpose.priority_share_of(self.total_cap).saturating_sub(self.total))
    }

    /// What the last day cost on one market. It forgets older charges, in the total too.
    fn spent_on(&mut self, market: &Pubkey, at: Instant) -> u64 {
        while let Some(old) = self.charges.pop_front_if(|charge| at.duration_since(charge.at) >= DAY) {
            self.total -= old.lamports;
            let left = self.by_market.remove(&old.market).unwrap_or(0) - old.lamports;
            self.by_market.extend((left > 0).then_some((old.market, left)));
        }
        self.by_market.get(market).copied().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::{Purpose::*, *};

    fn affordable(budget: &mut Budget, market: Pubkey, purpose: Purpose, at: Instant) -> usize {
        (0..).take_while(|_| budget.charge(market, purpose, 10, at).is_ok()).count()
    }

    #[test]
    fn each_kind_of_work_leaves_room_for_what_matters_more() {
        let (mut budget, market, now) = (Budget::new(1_000, 100), Pubkey::new_unique(), Instant::now());
        let counts = [Delivery, Clearing, Boundary, Auction]
            .map(|purpose| affordable(&mut budget, market, purpose, now));
        assert_eq!(counts, [7, 1, 1, 1]);
        assert_eq!(budget.charge(market, Auction, 1, now), Err(OverCap::Market));
    }

    #[test]
    fn one_market_cannot_spend_anothers_share_nor_all_pass_the_total() {
        let (mut budget, now) = (Budget::new(250, 100), Instant::now());
        let counts = [(); 4].map(|()| affordable(&mut budget, Pubkey::new_unique(), Auction, now));
        assert_eq!(counts, [10, 10, 5, 0]);
        assert_eq!(budget.charge(Pubkey::new_unique(), Auction, 1, now), Err(OverCap::Total));
    }

    #[test]
    fn priority_stops_halfway_except_for_an_auction() {
        let (mut budget, market, now) = (Budget::new(120, 100), Pubkey::new_unique(), Instant::now());
        budget.charge(market, Boundary, 40, now).unwrap();
        let rooms =
            [Delivery, Boundary, Auction].map(|purpose| budget.room_for_priority(&market, purpose, now));
        assert_eq!(rooms, [0, 5, 60]);
        assert_eq!(budget.room_for_priority(&Pubkey::new_unique(), Auction, now), 80);
    }

    #[test]
    fn a_charge_counts_for_a_day() {
        let (mut budget, market, now) = (Budget::new(100, 100), Pubkey::new_unique(), Instant::now());
        budget.charge(market, Auction, 40, now).unwrap();
        assert_eq!(affordable(&mut budget, market, Auction, now + DAY - Duration::from_secs(1)), 6);
        assert_eq!(affordable(&mut budget, market, Auction, now + DAY), 4);
    }
}
