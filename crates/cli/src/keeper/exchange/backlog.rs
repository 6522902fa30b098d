//! Decides which of a market's claims to deliver, and when to look at it again.

use std::{
    collections::{HashMap, HashSet},
    time::{Duration, Instant},
};

use lastcall_client::{Claim, ClaimSource, MarketView};
use solana_sdk::pubkey::Pubkey;

use crate::keeper::back_off::BackOff;

/// The most claims that one turn tries, however large the market.
const CLAIMS_PER_TURN: usize = 2_000;
const LONGEST_POSTPONEMENT: Duration = Duration::from_secs(600);
/// The least time between looks at postponed claims. Among thousands one is always due, and each look fetches the
/// whole market.
const BETWEEN_RETRIES: Duration = Duration::from_secs(30);

/// What a claim is for, whatever it has grown to.
pub type Key = (Pubkey, ClaimSource);

/// What the keeper remembers of one market's deliveries. Losing it costs a few reads, and nothing else.
#[derive(Default)]
pub struct Backlog {
    postponed: HashMap<Key, (BackOff, Instant)>,
    looked_at: Option<Instant>,
    /// The market's event number when it last had nothing to deliver.
    idle_at: Option<u64>,
    /// When time alone, with no event, next makes work.
    wake_at: Option<i64>,
}

impl Backlog {
    /// Whether the market's tables, which can be megabytes, are worth fetching.
    pub fn needs_look(&self, sequence: u64, chain_now: i64, now: Instant) -> bool {
        self.idle_at != Some(sequence)
            || self.wake_at.is_some_and(|time| chain_now >= time)
            || (self.looked_at.is_some_and(|at| now >= at + BETWEEN_RETRIES)
                && self.postponed.values().any(|(_, until)| *until <= now))
    }

    /// The claims to try now. Forgets those that were settled meanwhile.
    pub fn select(&mut self, mut claims: Vec<Claim>, now: Instant) -> Vec<Claim> {
        let open: HashSet<_> = claims.iter().map(key).collect();
        self.postponed.retain(|key, _| open.contains(key));
        (self.idle_at, self.looked_at) = (None, Some(now));
        claims.retain(|claim| self.postponed.get(&key(claim)).is_none_or(|(_, until)| *until <= now));
        // Claims that keep failing wait behind those never tried.
        claims.sort_by_key(|claim| self.postponed.contains_key(&key(claim)));
        claims.truncate(CLAIMS_PER_TURN);
        claims
    }

    /// Leaves the market alone until its next event, or until an order lapses.
    pub fn rest(&mut self, market: &MarketView) {
        let resting = market.orders().filter(|order| !order.resting.is_zero());
        let lapse = resting.filter_map(|order| order.good_till?.checked_add(1)).min();
        (self.idle_at, self.wake_at) = (Some(market.account.sequence), lapse);
    }

    pub fn rest_until(&mut self, market: &MarketView, time: i64) {
        (self.idle_at, self.wake_at) = (Some(market.account.sequence), Some(time));
    }

    /// Puts off a claim that failed, and says whether this is its first failure.
    pub fn postpone(&mut self, claim: &Claim, now: Instant) -> bool {
        let (back_off, until) =
            self.postponed.entry(key(claim)).or_insert((BackOff::up_to(LONGEST_POSTPONEMENT), now));
        let is_first = back_off.is_fresh();
        *until = now + back_off.after_failure();
        is_first
    }
}

pub fn key(claim: &Claim) -> Key {
    (claim.owner, claim.source)
}

/// The claims that are worth a transaction. A provider's fees grow with every trade, so its claim waits until it is
/// worth a lot. An order is owed only when whole lots have filled.
pub fn worthwhile_claims(market: &MarketView) -> Vec<Claim> {
    let (lot, spot) = (market.engine.state.params.lot_size, market.spot().unwrap_or_default().whole);
    let mut claims = market.claims();
    claims.retain(|Claim { source, amounts, is_final, .. }| {
        *is_final || *source != ClaimSource::Position || amounts.tokens >= lot || amounts.cash.0 > spot
    });
    claims
}

#[cfg(test)]
mod tests {
    use bytemuck::Zeroable;
    use lastcall_client::{MarketKeys, Snapshot, defaults, engine::*, program::state::Market};
    use solana_sdk::clock::Clock;

    use super::*;

    const PROVIDER: Owner = [1; 32];
    const FAN: Owner = [2; 32];

    /// 1,000 lots at 50,000 atoms each, a fee of 1%, a boundary at 100 and retrieval at 150.
    fn market() -> OwnedMarket {
        let terms = Terms { epoch: 100, fee_bps: 100, ..defaults::terms(Tokens(1), 150, Price::ZERO) };
        let mut market = OwnedMarket::new(&terms, 0).unwrap();
        market.deposit(&PROVIDER, &DepositRequest::new(Lots(1_000), Cash(50_000_000)), 0).unwrap();
        market
    }

    fn view(engine: &OwnedMarket, now: i64) -> MarketView {
        let account = Market { state: engine.state, sequence: 7, ..Market::zeroed() };
        let keys = MarketKeys::of(Pubkey::default(), Pubkey::default(), &account);
        let clock = Clock { unix_timestamp: now, ..Clock::default() };
        MarketView::new(keys, Snapshot { account, engine: engine.clone() }, &clock)
    }

    fn owners(market: &OwnedMarket, now: i64) -> Vec<Owner> {
        worthwhile_claims(&view(market, now)).iter().map(|claim| claim.owner.to_bytes()).collect()
    }

    #[test]
    fn a_live_providers_fees_wait_until_they_are_worth_a_lot() {
        let mut market = market();
        market.trade(&Trade::buy(Lots(10)), 1).unwrap();
        assert_eq!(view(&market, 1).claims().len(), 1);
        assert!(owners(&market, 1).is_empty());
        market.trade(&Trade::buy(Lots(200)), 2).unwrap();
        assert_eq!(owners(&market, 2), [PROVIDER]);
    }

    #[test]
    fn exits_fills_and_everything_at_the_end_are_delivered() {
        let mut market = market();
        market.place(&FAN, &OrderRequest::limit(Side::Buy, Lots(5), Price(50_100)), 1).unwrap();
        assert!(owners(&market, 1).is_empty());
        market.trade(&Trade::sell(Lots(1)), 2).unwrap();
        assert_eq!(owners(&market, 2), [FAN]);

        let exit = ExitRequest { kind: ExitKind::Remove, portion: 10_000_000, min_spot: Price::ZERO };
        market.request_exit(&PROVIDER, &exit, 3).unwrap();
        market.crank_fully(100);
        assert_eq!(owners(&market, 100), [PROVIDER, FAN]);

        market.crank_fully(150);
        assert_eq!(worthwhile_claims(&view(&market, 150)).iter().filter(|claim| claim.is_final).count(), 2);
    }

    #[test]
    fn an_idle_market_is_read_again_only_after_an_event_or_a_lapse() {
        let (mut market, mut backlog, now) = (market(), Backlog::default(), Instant::now());
        let order =
            OrderRequest { good_till: Some(20), ..OrderRequest::limit(Side::Buy, Lots(1), Price(10)) };
        market.place(&FAN, &order, 1).unwrap();
        assert!(backlog.needs_look(7, 1, now));
        backlog.rest(&view(&market, 1));
        assert!(!backlog.needs_look(7, 20, now));
        assert!(backlog.needs_look(8, 20, now));
        assert!(backlog.needs_look(7, 21, now));
        assert_eq!(owners(&market, 21), [FAN]);
    }

    #[test]
    fn claims_that_fail_wait_and_hold_up_no_other() {
        let claim = |_| Claim {
            owner: Pubkey::new_unique(),
            source: ClaimSource::Position,
            amounts: Amounts::ZERO,
            is_final: true,
        };
        let claims: Vec<Claim> = (0..=CLAIMS_PER_TURN).map(claim).collect();
        let (mut backlog, now) = (Backlog::default(), Instant::now());
        for claim in backlog.select(claims.clone(), now) {
            assert!(backlog.postpone(&claim, now));
        }
        assert_eq!(backlog.select(claims.clone(), now), claims[CLAIMS_PER_TURN..]);

        let later = backlog.select(claims.clone(), now + Duration::from_secs(1));
        assert_eq!((later.len(), later[0]), (CLAIMS_PER_TURN, claims[CLAIMS_PER_TURN]));
        assert!(!backlog.postpone(&claims[0], now));

        backlog.rest(&view(&market(), 1));
        assert!(!backlog.needs_look(7, 1, now + BETWEEN_RETRIES));
        assert!(backlog.needs_look(7, 1, now + 2 * BETWEEN_RETRIES));
    }
}
