//! The keeper: cranks when the chain's clock says so, clears lapsed orders, delivers claims, and closes finished
//! markets.
//!
//! One loop reads the clock and one lists the markets. Each market has two tasks of its own, with their own
//! back-off, so that none waits for another. Nothing is written to disk.

mod back_off;
mod backlog;
mod budget;
mod log;
mod market;
mod options;
mod purse;
mod status;

use std::{
    collections::HashMap,
    io, mem,
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::{Result, bail, ensure};
use futures::{StreamExt, TryFutureExt, stream};
use lastcall_client::{Client, Error, ListedMarket, MarketKeys, decode_market, engine::Phase};
use solana_sdk::pubkey::Pubkey;
use tokio::{
    sync::{Semaphore, watch},
    task::JoinSet,
    time::{sleep, timeout},
};
use tracing::{Instrument, Span, info, info_span, warn};

use self::{back_off::BackOff, budget::Budget, market::KeptMarket, purse::Purse, status::Status};
pub use self::{options::Options, purse::token_account_rent};
use crate::{
    output::{Decimal, pool_name, safe},
    session::Session,
};

const LONGEST_RPC_WAIT: Duration = Duration::from_secs(30);
const LOW_BALANCE_REMINDER: Duration = Duration::from_secs(600);
/// Markets whose tables are fetched at once.
const READERS: usize = 8;
const MARKETS_AT_ONCE: usize = 32;

struct Keeper {
    options: Options,
    /// It has no wallet: only an allowance from the purse signs.
    client: Client,
    purse: Arc<Purse>,
    status: Status,
    /// The chain's time.
    clock: watch::Sender<i64>,
    readers: Semaphore,
}

/// Dropping it stops the market's tasks.
struct Tasks {
    market: Arc<KeptMarket>,
    running: JoinSet<()>,
}

pub async fn run(session: &Session, mut options: Options) -> Result<()> {
    options.markets.sort();
    options.markets.dedup();
    let (status, budget) = (Status::default(), Budget::new(options.daily_cap, options.daily_market_cap));
    let purse = Arc::new(Purse::new(session.config.keypair()?, budget, status.clone()));
    let stop = stop_signal()?;
    log::start(session.format());
    if let Some(port) = options.status_port {
        let patience =
            Duration::from_secs(60).max(options.interval.max(options.scan_interval).saturating_mul(3));
        info!(address = %status.serve(port, patience)?, "serving /health and /metrics");
    }
    // Deliveries leave cranks to the task that has the budget for them.
    let client = session.reader().without_cranking();
    info!(
        wallet = %purse.address(),
        program = %client.program_id(),
        daily_cap_sol = %Decimal::sol(options.daily_cap),
        daily_market_cap_sol = %Decimal::sol(options.daily_market_cap),
        pay_rent = options.pay_rent,
        "started"
    );
    let (clock, readers) = (watch::Sender::new(0), Semaphore::new(READERS));
    let keeper = Arc::new(Keeper { options, client, purse, status, clock, readers });
    let work = async {
        if keeper.options.once {
            return keeper.keep_once().await;
        }
        tokio::select! {
            () = keeper.follow_clock() => Ok(()),
            ended = keeper.follow_markets() => ended,
        }
    };
    // A transaction in flight lands or does not, and the next start finds out which.
    tokio::select! {
        ended = work => ended?,
        () = stop => {}
    }
    info!(spent_sol = %Decimal::sol(keeper.status.figures().spent), "stopped");
    Ok(())
}

impl Keeper {
    async fn keep_once(self: &Arc<Self>) -> Result<()> {
        self.check_balance(&mut None).await?;
        let markets = self.list().await?;
        self.check_found(&markets).await?;
        let (total, now) = (markets.len(), self.client.connection().clock().await?.unix_timestamp);
        let turns = stream::iter(markets).map(|listed| {
            let (span, market) = (span(&listed), KeptMarket::new(self.clone(), listed.keys, listed.account));
            tokio::spawn(async move { market.keep_once(now).await }.instrument(span))
        });
        let ends: Vec<_> = turns.buffer_unordered(MARKETS_AT_ONCE).collect().await;
        let failed = ends.iter().filter(|end| !matches!(end, Ok(true))).count();
        ensure!(failed == 0, "work is left in {failed} of {total} markets; the log says why");
        Ok(())
    }

    async fn follow_clock(&self) {
        let (mut back_off, mut slot) = (BackOff::up_to(LONGEST_RPC_WAIT), 0);
        loop {
            match self.client.connection().clock().await {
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

    /// Ends only when every market that was named has closed.
    async fn follow_markets(self: &Arc<Self>) -> Result<()> {
        let (mut back_off, mut warned_at, mut is_first) = (BackOff::up_to(LONGEST_RPC_WAIT), None, true);
        let (mut kept, mut retiring) = (HashMap::new(), JoinSet::new());
        loop {
            let markets = match self.check_balance(&mut warned_at).and_then(|()| self.list()).await {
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
            if kept.is_empty() && !self.options.markets.is_empty() {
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
        loop {
            sleep(self.options.interval).await;
            // The clock's loop and the next scan report a node that fails.
            let Ok(accounts) = self.client.connection().accounts(&addresses).await else { continue };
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

    /// Named markets are fetched by address, which works on nodes that will not list a program's accounts.
    async fn list(&self) -> Result<Vec<ListedMarket>, Error> {
        let (Options { markets: named, creators, .. }, program) = (&self.options, self.client.program_id());
        if named.is_empty() {
            let mut markets = self.client.markets().await?;
            markets.retain(|market| creators.is_empty() || creators.contains(&market.keys.creator));
            return Ok(markets);
        }
        let accounts = self.client.connection().accounts(named).await?;
        let (mut markets, mut unreadable) = (Vec::new(), None);
        for (address, account) in named.iter().zip(accounts) {
            match account
                .filter(|account| account.owner == program)
                .map(|account| decode_market(&account.data))
            {
                Some(Ok(account)) => {
                    markets.push(ListedMarket { keys: MarketKeys::of(program, *address, &account), account })
                }
                Some(Err(error)) => unreadable = Some(error),
                None => {}
            }
        }
        // A market in a newer format has not closed, but must not hold up the others.
        match unreadable {
            Some(error) if markets.is_empty() => Err(error.into()),
            _ => Ok(markets),
        }
    }

    /// A keeper that is pointed at nothing would otherwise look healthy.
    async fn check_found(&self, markets: &[ListedMarket]) -> Result<()> {
        let (named, program) = (&self.options.markets, self.client.program_id());
        for address in
            named.iter().filter(|address| markets.iter().all(|market| market.keys.market != **address))
        {
            if markets.is_empty() {
                bail!(Error::NoMarket { address: *address, program_id: program });
            }
            warn!(market = %address, "no such market");
        }
        if markets.is_empty() && matches!(self.client.connection().account(&program).await, Ok(None)) {
            bail!("no program is deployed at {program} on this cluster: check --program-id and --url");
        }
        Ok(())
    }

    async fn check_balance(&self, warned_at: &mut Option<Instant>) -> Result<(), Error> {
        let wallet = self.purse.address();
        let balance = self.client.connection().balance(&wallet).await?;
        let mut figures = self.status.figures();
        (figures.balance, figures.is_balance_low) = (balance, balance < self.options.low_balance);
        if figures.is_balance_low && warned_at.is_none_or(|at| at.elapsed() >= LOW_BALANCE_REMINDER) {
            warn!(%wallet, balance_sol = %Decimal::sol(balance), "low balance");
            *warned_at = Some(Instant::now());
        }
        Ok(())
    }

    async fn wait_after(&self, error: &Error, work: &str, back_off: &mut BackOff) {
        self.report_failure(error, work);
        sleep(back_off.after_failure()).await;
    }

    fn report_failure(&self, error: &Error, work: &str) {
        self.status.figures().errors += 1;
        warn!(work, error = %safe::line(&error.to_string()), "failed");
    }
}

fn span(market: &ListedMarket) -> Span {
    info_span!("market", address = %market.keys.market, title = safe::line(market.account.name()))
}

/// Listens from the moment it is called.
#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { tokio::signal::ctrl_c().await.unwrap_or_default() })
}
