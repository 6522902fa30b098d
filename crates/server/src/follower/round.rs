//! One round of following.

use std::{
    collections::HashMap,
    mem,
    time::{Duration, Instant},
};

use anyhow::Result;
use lastcall_client::Client;
use solana_sdk::signature::Signature;
use tracing::{info, warn};

use super::{
    accounts::{self, Stale},
    chain,
    fetching::{self, Fetcher},
    listing::Lister,
    metrics::Metrics,
    reconciling,
};
use crate::store::{Batch, Field, MarketAccounts, Transaction, Writer, rows::Purpose};

/// Between counts of the work that is left, which read whole tables.
const BETWEEN_REPORTS: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// Between looks for new transactions. Every pause before a retry is a multiple of it.
    pub interval: Duration,
    /// Between checks that nothing has been missed.
    pub review: Duration,
}

/// One process's time as the writer.
pub struct Session<'a> {
    pub writer: Writer,
    client: &'a Client,
    pace: Pace,
    metrics: &'a Metrics,
    has_begun: bool,
    /// Whether the last round ended well. After a failure the node may be another one.
    is_chain_checked: bool,
    is_caught_up: bool,
    reconciled: Option<Instant>,
    reported: Option<Instant>,
    /// Accounts to read again, though no new transaction names them.
    stale: Stale,
    /// Pending transactions that were fetched too early for their round.
    early: HashMap<Signature, Transaction>,
}

impl<'a> Session<'a> {
    pub fn new(client: &'a Client, writer: Writer, pace: Pace, metrics: &'a Metrics) -> Self {
        Self {
            writer,
            client,
            pace,
            metrics,
            has_begun: false,
            is_chain_checked: false,
            is_caught_up: false,
            reconciled: None,
            reported: None,
            stale: Stale::default(),
            early: HashMap::new(),
        }
    }

    /// Says whether nothing is left to do for now.
    pub async fn round(&mut self) -> Result<bool> {
        let Self { client, pace: Pace { interval, review }, .. } = *self;
        let is_review_due = self.reconciled.is_none_or(|last| last.elapsed() >= review);
        if !mem::take(&mut self.is_chain_checked) || (is_review_due && self.is_caught_up) {
            chain::check(client, &mut self.writer).await?;
        }
        let database = &mut self.writer.connection;
        let (lister, fetcher) = (Lister { client, interval, review }, Fetcher { client, interval });
        if !self.has_begun {
            lister.begin(database).await?;
            self.has_begun = true;
        }

        // The clock comes first, so that the listings reach at least its slot.
        let clock = chain::clock(client, database).await?;
        lister.list_new(database).await?;
        let fetched = fetcher.fetch(database, &[], &mut self.early).await?;
        let is_drained = fetching::is_drained_by(database, &fetched.transactions).await?;
        // Only their accounts can show which markets a lost transaction belongs to.
        self.reconciled = self.reconciled.filter(|_| !fetched.has_lost_one);
        let mut batch = Batch { transactions: fetched.transactions, ..Batch::default() };
        if is_drained {
            if is_review_due || fetched.has_lost_one {
                reconciling::find_stale(client, database, &mut self.stale).await?;
                self.reconciled = Some(Instant::now());
            }
            match lister.list_due(database).await? {
                Some((market, Purpose::RepairMarket)) => self.stale.markets.extend([market]),
                Some((address, Purpose::RepairBoxOffice)) => self.stale.box_office.extend([address]),
                _ => {}
            }
        }

        let stale = self.stale.next_batch();
        accounts::read_markets(client, database, &mut batch, &stale.markets).await?;
        if is_drained && accounts::are_ahead(database, &batch).await? {
            // A statement sets a market's accounts beside its events, so both should end with the same event.
            lister.list_new(database).await?;
            let later = fetcher.fetch(database, &batch.transactions, &mut self.early).await?;
            self.reconciled = self.reconciled.filter(|_| !later.has_lost_one);
            let (shown, early): (Vec<_>, Vec<_>) =
                later.transactions.into_iter().partition(|it| is_shown_by(&batch, it));
            batch.transactions.extend(shown);
            self.early = early.into_iter().map(|it| (it.signature, it)).collect();
        }
        accounts::read_box_office(client, &mut batch, &stale.box_office).await?;

        let count = batch.transactions.len();
        let has_more = self.stale.is_more_than(&stale);
        let is_caught_up = is_drained && !has_more;
        self.writer.apply(batch, is_caught_up.then_some(&clock)).await?;
        self.stale.remove(&stale);
        self.is_chain_checked = true;
        self.metrics.transactions.inc_by(count as u64);
        self.report(is_caught_up, clock.slot).await?;
        Ok(is_caught_up || (count == 0 && !has_more))
    }

    async fn report(&mut self, is_caught_up: bool, slot: u64) -> Result<()> {
        if is_caught_up && !mem::replace(&mut self.is_caught_up, true) {
            info!(slot, "caught up with the chain");
        } else if self.reported.is_some_and(|last| last.elapsed() < BETWEEN_REPORTS) {
            return Ok(());
        }
        self.reported = Some(Instant::now());
        let (pending, repairs): (i64, i64) = sqlx::query_as(
            "SELECT (SELECT count(*) FROM pending), (SELECT count(*) FROM listings WHERE purpose IN ($1, $2))",
        )
        .bind(Purpose::RepairMarket.stored())
        .bind(Purpose::RepairBoxOffice.stored())
        .fetch_one(&mut self.writer.connection)
        .await?;
        self.metrics.pending.set(pending);
        let repairs_before = self.metrics.repairs.set(repairs);
        if !is_caught_up {
            self.is_caught_up = false;
            info!(pending, "catching up");
        } else if repairs > repairs_before {
            warn!(repairs, "some markets, sales or entrances lack events, which will be asked for again");
        }
        Ok(())
    }
}

/// Whether the accounts in a batch already show all that a transaction did to markets.
fn is_shown_by(batch: &Batch, Transaction { logged, .. }: &Transaction) -> bool {
    let mut steps = logged.steps.iter();
    !logged.is_cut
        && steps.all(|step| match batch.markets.get(&step.market) {
            Some(MarketAccounts::Closed) => true,
            accounts => accounts.and_then(MarketAccounts::sequence) >= Some(step.sequence),
        })
}
