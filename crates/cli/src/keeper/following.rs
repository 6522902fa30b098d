//! The two loops that follow the chain: one reads its clock, and one starts and stops each market's tasks.

use std::{
    collections::HashMap,
    mem,
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::Result;
use futures::TryFutureExt;
use lastcall_client::{Connection, Error, ListedMarket, decode_market, engine::Phase, rpc::Lane};
use solana_sdk::{clock::Clock, pubkey::Pubkey, sysvar};
use tokio::{
    task::JoinSet,
    time::{sleep, timeout},
};
use tracing::{Instrument, info};

use super::{
    Keeper, LastChecks, back_off::BackOff, entrances::Entrances, market::KeptMarket, selling::Sales, span,
};
use crate::output::pool_name;

const LONGEST_RPC_WAIT: Duration = Duration::from_secs(30);

/// Dropping it stops the market's tasks.
struct Tasks {
    market: Arc<KeptMarket>,
    running: JoinSet<()>,
}

impl Keeper {
    pub(super) async fn follow_clock(&self) {
        let (mut back_off, mut slot) = (BackOff::up_to(LONGEST_RPC_WAIT), 0);
        loop {
            match self.poll_clock().await {
                Ok(clock) => {
                    let mut figures = self.status.figures();
                    if clock.slot > slot {
                        figures.last_new_slot = Some(Instant::now());
                    }
                    (slot, figures.chain_time) = (clock.slot, clock.unix_timestamp);
                    self.clock.send_replace(clock.unix_timestamp);
                    back_off.reset();
                }
                Err(error) => self.wait_after(&error, "clock", &mut back_off).await,
            }
            // The jitter lets the first of two keepers finish before the second looks.
            let pause = rand::random_range(self.options.interval / 2..=self.options.interval);
            sleep(pause).await;
        }
    }

    /// The cranks' reads of their markets share its request.
    async fn poll_clock(&self) -> Result<Clock, Error> {
        let mut accounts = self.client.connection().poll_accounts(&[sysvar::clock::ID]).await?;
        Connection::read_clock(accounts.pop().flatten())
    }

    /// Ends only when every market that was named has closed, and its sale.
    pub(super) async fn follow_markets(self: &Arc<Self>) -> Result<()> {
        let (mut back_off, mut checks, mut is_first) =
            (BackOff::up_to(LONGEST_RPC_WAIT), LastChecks::default(), true);
        let (mut kept, mut retiring) = (HashMap::new(), JoinSet::new());
        let (mut sales, mut entrances) = (Sales::default(), Entrances::default());
        loop {
            let markets = match self.check_funds(&mut checks).and_then(|()| self.list()).await {
                Ok(markets) => markets,
                Err(error) => {
                    self.wait_after(&error, "scan", &mut back_off).await;
                    continue;
                }
            };
            back_off.reset();
            if mem::take(&mut is_first) {
                self.check_found(&markets).await?;
            }
            let still_kept =
                markets.iter().map(|listed| (listed.keys.market, self.keep(listed, &mut kept))).collect();
            for mut gone in mem::replace(&mut kept, still_kept).into_values() {
                gone.market.retire();
                retiring.spawn(async move { while gone.running.join_next().await.is_some() {} });
            }
            while retiring.try_join_next().is_some() {}
            sales.scan(self, &markets).await;
            if sales.has_box_office {
                entrances.start_round_if_due(self);
            }
            if kept.is_empty() && sales.is_empty() && !self.named.is_empty() {
                retiring.join_all().await;
                info!("every market has closed");
                return Ok(());
            }
            {
                let mut figures = self.status.figures();
                (figures.markets, figures.last_scan) = (kept.len(), Some(Instant::now()));
            }
            let _ = timeout(self.options.scan_interval, self.watch_invited_pools(&kept)).await;
        }
    }

    /// A request in an invited pool makes a boundary due that no clock foretells, and nothing trades until it has
    /// run. So these markets' own accounts are read as often as the clock. Never ends.
    async fn watch_invited_pools(&self, kept: &HashMap<Pubkey, Tasks>) {
        let takes_requests = |market: &&Arc<KeptMarket>| {
            let state = market.seen.borrow().state;
            state.params.is_invited() && state.phase() != Phase::Settled
        };
        let markets: Vec<_> = kept.values().map(|tasks| &tasks.market).filter(takes_requests).collect();
        let addresses: Vec<Pubkey> = markets.iter().map(|market| market.keys.market).collect();
        let connection = self.client.connection().in_lane(Lane::Background);
        loop {
            sleep(self.options.interval).await;
            // The clock's loop and the next scan report a node that fails.
            let Ok(accounts) = connection.accounts(&addresses).await else { continue };
            for (market, account) in markets.iter().zip(accounts) {
                let account = account.and_then(|account| decode_market(&account.data).ok());
                // Anything else waits for the scan, so that deliveries are not sent after every trade.
                if let Some(account) = account.filter(|it| it.state.is_crank_due(*self.clock.borrow())) {
                    market.seen.send_replace(account);
                }
            }
        }
    }

    /// The market's tasks, started afresh if it is new or one of them has panicked.
    fn keep(self: &Arc<Self>, listed: &ListedMarket, kept: &mut HashMap<Pubkey, Tasks>) -> Tasks {
        if let Some(mut tasks) = kept.remove(&listed.keys.market)
            && tasks.running.try_join_next().is_none()
        {
            tasks.market.seen.send_replace(listed.account);
            return tasks;
        }
        let (span, market) =
            (span(listed), Arc::new(KeptMarket::new(self.clone(), listed.keys, listed.account)));
        span.in_scope(|| info!(pool = pool_name(listed.account.state.params.pool_kind()), "keeping"));
        let (mut running, cranker, courier) = (JoinSet::new(), market.clone(), market.clone());
        running.spawn(async move { cranker.keep_cranking().await }.instrument(span.clone()));
        running.spawn(async move { courier.keep_delivering().await }.instrument(span));
        Tasks { market, running }
    }

    async fn wait_after(&self, error: &Error, work: &str, back_off: &mut BackOff) {
        self.report_failure(error, work);
        sleep(back_off.after_failure()).await;
    }
}
