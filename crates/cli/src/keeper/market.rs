//! The work in one market. Every step starts from what the chain says now, so any can be lost or repeated.

use std::{
    collections::HashSet,
    sync::Arc,
    time::{Duration, Instant},
};

use lastcall_client::{
    Claim, Client, Error, Event, LastcallError, MarketKeys, MarketView, Payout, Result, decode_market,
    engine::Side, program::state::Market,
};
use solana_sdk::{clock::Clock, signature::SignerError, sysvar};
use tokio::sync::watch;
use tracing::{info, warn};

use super::{
    Keeper,
    back_off::BackOff,
    backlog::{Backlog, key, worthwhile_claims},
    budget::Purpose,
    purse::Allowance,
};
use crate::output::{Date, safe};

/// Far below the hour that an auction usually has to begin in.
const LONGEST_CRANK_WAIT: Duration = Duration::from_secs(30);
const LONGEST_DELIVERY_WAIT: Duration = Duration::from_secs(300);
const SECONDS_BETWEEN_CLOSINGS: i64 = 600;
/// A heap this large takes a stranger several transactions to lay, and the keeper one to clear. A smaller one
/// uses under a tenth of the orders that a trade can visit.
const LAPSED_WORTH_CLEARING: u32 = 100;

pub struct KeptMarket {
    keeper: Arc<Keeper>,
    pub keys: MarketKeys,
    /// The Market account as last seen. It says when to look, and never what to send.
    pub seen: watch::Sender<Market>,
    is_retired: watch::Sender<bool>,
}

/// How a turn of deliveries ended.
enum Turn {
    Again,
    Idle,
}

impl KeptMarket {
    pub fn new(keeper: Arc<Keeper>, keys: MarketKeys, account: Market) -> Self {
        Self { keeper, keys, seen: watch::Sender::new(account), is_retired: watch::Sender::new(false) }
    }

    /// Ends both loops once the work in hand is done and logged: it may be what closed the market.
    pub fn retire(&self) {
        self.is_retired.send_replace(true);
    }

    pub async fn keep_cranking(&self) {
        let (mut clock, mut back_off) = (self.keeper.clock.subscribe(), BackOff::up_to(LONGEST_CRANK_WAIT));
        while self.unless_retired(clock.changed()).await.is_some() {
            let now = *clock.borrow_and_update();
            if self.seen.borrow().state.is_crank_due(now) {
                self.back_off_after(self.crank(now).await, "crank", &mut back_off).await;
            }
        }
    }

    /// Runs beside [`Self::keep_cranking`], so that slow deliveries never delay an auction.
    pub async fn keep_delivering(&self) {
        let (mut clock, mut back_off) =
            (self.keeper.clock.subscribe(), BackOff::up_to(LONGEST_DELIVERY_WAIT));
        let mut backlog = Backlog::default();
        while self.unless_retired(clock.changed()).await.is_some() {
            let (now, seen) = (*clock.borrow_and_update(), *self.seen.borrow());
            if !seen.state.is_crank_due(now) && backlog.needs_look(seen.sequence, now, Instant::now()) {
                self.back_off_after(self.deliver(&mut backlog).await, "deliver", &mut back_off).await;
            }
        }
    }

    /// Does what is due at `now`, and says whether all went well.
    pub async fn keep_once(&self, now: i64) -> bool {
        let is_due = self.seen.borrow().state.is_crank_due(now);
        if is_due && let Err(error) = self.crank(now).await {
            self.report(&error, "crank");
            return false;
        }
        self.deliver(&mut Backlog::default()).await.inspect_err(|error| self.report(error, "deliver")).is_ok()
    }

    async fn back_off_after(&self, result: Result<()>, work: &str, back_off: &mut BackOff) {
        let Err(error) = result else { return back_off.reset() };
        self.report(&error, work);
        self.unless_retired(tokio::time::sleep(back_off.after_failure())).await;
    }

    async fn unless_retired<T>(&self, wait: impl Future<Output = T>) -> Option<T> {
        let mut is_retired = self.is_retired.subscribe();
        tokio::select! {
            biased;
            _ = is_retired.wait_for(|is_retired| *is_retired) => None,
            waited = wait => Some(waited),
        }
    }

    fn report(&self, error: &Error, work: &str) {
        if let Error::Signer(SignerError::Custom(cap)) = error {
            warn!(work, cap, "held back by a spending cap");
        } else {
            self.keeper.report_failure(error, work);
        }
    }

    /// Reads only the Market account, so a market's size does not slow it.
    async fn crank(&self, due_at: i64) -> Result<()> {
        let mut due = self.crank_purpose(due_at).await?;
        while let Some(purpose) = due {
            self.keeper.purse.check(&self.keys.market, purpose)?;
            let cranked = self.crank_once(purpose).await;
            due = self.crank_purpose(due_at).await?;
            // A failure no longer matters if someone else did the work.
            if due.is_some() {
                cranked?;
            }
        }
        Ok(())
    }

    /// `None` once what was due at `due_at` is done. With very short epochs, something newer always is.
    async fn crank_purpose(&self, due_at: i64) -> Result<Option<Purpose>> {
        let connection = self.keeper.client.connection();
        let accounts = connection.accounts(&[self.keys.market, sysvar::clock::ID]).await?;
        let [Some(market), Some(clock)] = &accounts[..] else { return Ok(None) };
        let market = decode_market(&market.data)?;
        let now = bincode::deserialize(&clock.data).map_or(due_at, |clock: Clock| clock.unix_timestamp);
        self.seen.send_replace(market);
        let purpose = if now >= market.state.params.retrieval { Purpose::Auction } else { Purpose::Boundary };
        Ok(market.state.is_crank_due(due_at.min(now)).then_some(purpose))
    }

    async fn crank_once(&self, purpose: Purpose) -> Result<()> {
        let client = self.client(purpose);
        let outcome = match self.keeper.options.crank_budget {
            Some(budget) => client.send(&[self.keys.crank(budget)]).await?,
            None => client.crank_once(&self.keys).await?,
        };
        let cranked = outcome.events.list.iter().find_map(|event| match event {
            Event::Cranked(cranked) => Some(cranked),
            _ => None,
        });
        self.keeper.status.figures().cranks += 1;
        info!(
            phase = cranked.map(|cranked| format!("{:?}", cranked.phase)),
            boundaries_run = cranked.map(|cranked| cranked.boundaries_run),
            signature = %outcome.signature,
            "cranked"
        );
        Ok(())
    }

    async fn deliver(&self, backlog: &mut Backlog) -> Result<()> {
        // Fixed for the whole call, so that a claim postponed in it is not tried again in it.
        let began = Instant::now();
        loop {
            match self.deliver_some(backlog, began).await {
                Ok(Turn::Again) => {}
                Ok(Turn::Idle) | Err(Error::NoMarket { .. }) => return Ok(()),
                Err(error) if error.reason() == Some(LastcallError::CrankDue) => return Ok(()),
                Err(error) => return Err(error),
            }
        }
    }

    async fn deliver_some(&self, backlog: &mut Backlog, began: Instant) -> Result<Turn> {
        let (address, client) = (&self.keys.market, self.client(Purpose::Delivery));
        let view = {
            let _turn = self.keeper.readers.acquire().await;
            client.market(address).await?
        };
        self.seen.send_replace(view.account);
        if view.account.state.is_crank_due(view.now) {
            return Ok(Turn::Idle);
        }
        if self.clear_lapsed(&view).await? {
            return Ok(Turn::Again);
        }
        let claims = backlog.select(worthwhile_claims(&view), began);
        if !claims.is_empty() {
            self.keeper.purse.check(address, Purpose::Delivery)?;
            let chosen: HashSet<_> = claims.iter().map(key).collect();
            let is_chosen = |claim: &Claim| chosen.contains(&key(claim));
            let payouts = client.deliver(address, is_chosen, self.keeper.options.missing_accounts()).await?;
            // One failure hides no other payout from the log.
            let results: Vec<_> = payouts.into_iter().map(|payout| self.record(payout, backlog)).collect();
            return results.into_iter().collect::<Result<()>>().map(|()| Turn::Again);
        }
        if view.is_closable() {
            let next_try = self.close(&client, &view).await?;
            backlog.rest_until(&view, next_try);
            return Ok(Turn::Idle);
        }
        if view.is_crank_due() {
            // Lapsed orders that cannot be delivered would otherwise stay at the top of the book.
            self.crank_once(Purpose::Delivery).await?;
            return Ok(Turn::Again);
        }
        backlog.rest(&view);
        Ok(Turn::Idle)
    }

    /// Says whether there was a heap. It goes before deliveries, which take many transactions for the same orders,
    /// and cannot reach those whose owners have no account.
    async fn clear_lapsed(&self, view: &MarketView) -> Result<bool> {
        let clearings =
            [Side::Buy, Side::Sell].map(|side| view.clearings(side, LAPSED_WORTH_CLEARING)).concat();
        if clearings.is_empty() {
            return Ok(false);
        }
        self.keeper.purse.check(&self.keys.market, Purpose::Clearing)?;
        if view.is_crank_due() {
            // The ranks hold only once the lapsed orders at the top are gone.
            return self.crank_once(Purpose::Clearing).await.map(|()| true);
        }
        for clearing in clearings {
            let outcome = self.client(Purpose::Clearing).send(&[clearing.instruction(&self.keys)]).await?;
            self.keeper.status.figures().clearings += 1;
            info!(orders = outcome.cleared(), signature = %outcome.signature, "cleared");
        }
        Ok(true)
    }

    /// An `Err` is the keeper's trouble, or the cluster's. A claim's own trouble only postpones that claim.
    fn record(&self, Payout { claims, result, .. }: Payout, backlog: &mut Backlog) -> Result<()> {
        match result {
            Ok(outcome) => {
                self.keeper.status.figures().claims += claims.len() as u64;
                info!(claims = claims.len(), signature = %outcome.signature, "delivered");
                Ok(())
            }
            Err(error) if is_claims_own(&error) => {
                for claim in claims {
                    if backlog.postpone(&claim, Instant::now()) {
                        info!(owner = %claim.owner, reason = %safe::line(&error.to_string()), "claim postponed");
                    }
                }
                Ok(())
            }
            Err(error) => Err(error),
        }
    }

    /// Returns when to look at this address again.
    async fn close(&self, client: &Client, view: &MarketView) -> Result<i64> {
        let (address, options) = (&self.keys.market, &self.keeper.options);
        let closing_time = options.closing_time(&view.engine.state.params);
        if view.now < closing_time {
            info!(closes_at = %Date(closing_time), "finished");
            return Ok(closing_time);
        }
        self.keeper.purse.check(address, Purpose::Delivery)?;
        match client.close_market(address, options.missing_accounts()).await {
            Ok(outcome) => {
                self.keeper.status.figures().closings += 1;
                info!(signature = %outcome.signature, "closed");
            }
            Err(error @ Error::CannotPay { .. }) => info!(reason = %error, "closing postponed"),
            // Someone else was first.
            Err(_) if client.connection().account(address).await?.is_none() => {}
            Err(error) => return Err(error),
        }
        Ok(view.now + SECONDS_BETWEEN_CLOSINGS)
    }

    fn client(&self, purpose: Purpose) -> Client {
        let allowance = Allowance { purse: self.keeper.purse.clone(), market: self.keys.market, purpose };
        self.keeper.client.clone().with_wallet(Arc::new(allowance))
    }
}

fn is_claims_own(error: &Error) -> bool {
    match error {
        Error::CannotPay { .. } => true,
        Error::Refused(refusal) => {
            refusal.program.is_some() && refusal.reason != Some(LastcallError::CrankDue)
        }
        _ => false,
    }
}
