//! The keeper: cranks when the chain's clock says so, clears lapsed orders, delivers claims, and closes finished
//! markets. It reprices, collects and closes the box office's sales too, and closes passes after their event.
//!
//! Each market has two tasks of its own and each sale one, with their own back-off, so that none waits for another. All share one
//! rate limit, in which auctions go first and deliveries last. Nothing is written to disk.

mod back_off;
mod backlog;
mod budget;
mod entrances;
mod following;
mod listing;
mod log;
mod market;
mod options;
mod purse;
mod sale;
mod selling;
mod signal;
mod status;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use futures::{StreamExt, stream};
use lastcall_client::{
    Client, Error, ListedMarket,
    cost::LARGEST_TOKEN_ACCOUNT,
    rpc::{Lane, PriorityFee},
};
use solana_sdk::{pubkey::Pubkey, signature::SignerError};
use tokio::sync::{Semaphore, watch};
use tracing::{Instrument, Span, info, info_span, warn};

pub use self::options::Options;
use self::{
    budget::{Budget, Purpose},
    market::KeptMarket,
    purse::{Allowance, Purse},
    selling::Sales,
    signal::stop_signal,
    status::Status,
};
use crate::{
    output::{Decimal, safe},
    session::Session,
};

const LOW_BALANCE_REMINDER: Duration = Duration::from_secs(600);
const BETWEEN_READS_OF_RENT: Duration = Duration::from_secs(600);
/// Markets whose tables are fetched at once.
const READERS: usize = 8;
const MARKETS_AT_ONCE: usize = 32;

struct Keeper {
    options: Options,
    /// The addresses of `--market`.
    named: Vec<Pubkey>,
    /// For the few reads that all work waits on. It has no wallet: only an allowance from the purse signs.
    client: Client,
    purse: Arc<Purse>,
    status: Status,
    /// The chain's time.
    clock: watch::Sender<i64>,
    readers: Semaphore,
}

#[derive(Default)]
struct LastChecks {
    rent_read_at: Option<Instant>,
    /// Of a low balance.
    warned_at: Option<Instant>,
}

pub async fn run(session: &Session, options: Options) -> Result<()> {
    let (status, budget) = (Status::default(), Budget::new(options.daily_cap, options.daily_market_cap));
    let purse = Arc::new(Purse::new(session.config.keypair()?, budget, status.clone()));
    let stop = stop_signal()?;
    log::start(session.format());
    if let Some(port) = options.status_port {
        let patience =
            Duration::from_secs(60).max(options.interval.max(options.scan_interval).saturating_mul(3));
        info!(address = %status.serve(port, patience).await?, "serving /health and /metrics");
    }
    let connection = session.config.connection().with_pacing(options.rate_limit).in_lane(Lane::Urgent);
    let connection = connection.with_wait_notice(|notice| warn!(notice, "waiting"));
    let client = session.config.client(connection);
    let named = listing::addresses_of(&options.markets, &client).await?;
    info!(
        wallet = %purse.address(),
        program = %client.program_id(),
        daily_cap_sol = %Decimal::sol(options.daily_cap),
        daily_market_cap_sol = %Decimal::sol(options.daily_market_cap),
        pay_rent = options.pay_rent,
        "started"
    );
    let (clock, readers) = (watch::Sender::new(0), Semaphore::new(READERS));
    let keeper = Arc::new(Keeper { options, named, client, purse, status, clock, readers });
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
        self.check_funds(&mut LastChecks::default()).await?;
        let mut markets = self.list().await?;
        self.check_found(&markets).await?;
        // Auctions first.
        markets.sort_by_key(|market| market.account.state.params.retrieval);
        let (total, now) = (markets.len(), self.client.connection().clock().await?.unix_timestamp);
        self.clock.send_replace(now);
        let turns = stream::iter(markets.clone()).map(|listed| {
            let (span, market) = (span(&listed), KeptMarket::new(self.clone(), listed.keys, listed.account));
            tokio::spawn(async move { market.keep_once(now).await }.instrument(span))
        });
        let ends: Vec<_> = turns.buffer_unordered(MARKETS_AT_ONCE).collect().await;
        let failed = ends.iter().filter(|end| !matches!(end, Ok(true))).count();
        let mut sales = Sales::default();
        let failed_sales = sales.keep_once(self, &markets, now).await?;
        let failed_entrances = if sales.has_box_office { self.close_entrances().await? } else { 0 };
        ensure!(failed == 0, "work is left in {failed} of {total} markets; the log says why");
        ensure!(failed_sales == 0, "work is left in {failed_sales} of the sales; the log says why");
        ensure!(
            failed_entrances == 0,
            "work is left in {failed_entrances} of the entrances; the log says why"
        );
        Ok(())
    }

    /// Reads the balance, and now and then the rate of rent, which a cluster can change.
    async fn check_funds(
        &self,
        LastChecks { rent_read_at, warned_at }: &mut LastChecks,
    ) -> Result<(), Error> {
        if rent_read_at.is_none_or(|at| at.elapsed() >= BETWEEN_READS_OF_RENT) {
            self.purse.set_account_rent(self.client.connection().rent(LARGEST_TOKEN_ACCOUNT).await?);
            *rent_read_at = Some(Instant::now());
        }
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

    /// A client that signs for this work on one market or sale, within the caps.
    fn spender(&self, market: Pubkey, purpose: Purpose) -> Client {
        let connection = self.client.connection().in_lane(purpose.lane());
        let connection = connection.with_priority_fee(self.priority_fee(&market, purpose));
        let allowance = Allowance { purse: self.purse.clone(), market, purpose };
        let client =
            Client::new(connection, self.client.program_id()).with_box_office(self.client.box_office());
        // Other work leaves cranks to the task that has the budget for them.
        client.without_cranking().with_wallet(Arc::new(allowance))
    }

    /// An estimate gives way to the caps, so that it never prices out work that they could pay for.
    fn priority_fee(&self, market: &Pubkey, purpose: Purpose) -> PriorityFee {
        match self.client.connection().priority_fee() {
            PriorityFee::Estimated { max_lamports } => {
                let spare = self.purse.spare_for_priority(market, purpose);
                PriorityFee::Estimated { max_lamports: max_lamports.min(spare) }
            }
            explicit => explicit,
        }
    }

    fn report(&self, error: &Error, work: &str) {
        if let Error::Signer(SignerError::Custom(cap)) = error {
            warn!(work, cap, "held back by a spending cap");
        } else {
            self.report_failure(error, work);
        }
    }

    fn report_failure(&self, error: &Error, work: &str) {
        self.status.figures().errors += 1;
        warn!(work, error = %safe::line(&error.to_string()), "failed");
    }
}

fn span(market: &ListedMarket) -> Span {
    info_span!("market", address = %market.keys.market, title = safe::line(market.account.name()))
}
