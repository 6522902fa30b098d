//! The work in one market. Every step starts from what the chain says now, so any can be lost or repeated.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use lastcall_client::{Client, MarketKeys, Result, program::state::Market};
use tokio::sync::watch;

use super::backlog::Backlog;
use crate::keeper::{back_off::BackOff, budget::Purpose, state::Keeper};

/// The longest wait after a failed crank, far below the hour that an auction usually has to begin in.
const LONGEST_CRANK_WAIT: Duration = Duration::from_secs(30);
const LONGEST_DELIVERY_WAIT: Duration = Duration::from_secs(300);

pub struct KeptMarket {
    pub keeper: Arc<Keeper>,
    pub keys: MarketKeys,
    /// The Market account as last seen. It says when to look, and never what to send.
    pub seen: watch::Sender<Market>,
    is_retired: watch::Sender<bool>,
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

    /// Delivers claims until the market is retired. It runs beside [`Self::keep_cranking`], so that slow deliveries
    /// never delay an auction.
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
            self.keeper.report(&error, "crank");
            return false;
        }
        self.deliver(&mut Backlog::default())
            .await
            .inspect_err(|error| self.keeper.report(error, "deliver"))
            .is_ok()
    }

    async fn back_off_after(&self, result: Result<()>, work: &str, back_off: &mut BackOff) {
        let Err(error) = result else { return back_off.reset() };
        self.keeper.report(&error, work);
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

    pub fn client(&self, purpose: Purpose) -> Client {
        self.keeper.signing_client(self.keys.market, purpose)
    }
}
