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
        self.begin().await?;
        // The clock comes first, so that the listings reach at least its slot.
        let clock = chain::clock(self.client, &mut self.writer.connection).await?;
        let mut batch = Batch { transactions: self.fetch_new(&[]).await?, ..Batch::default() };
        let is_drained = fetching::is_drained_by(&mut self.writer.connection, &batch.transactions).await?;
        if is_drained {
            self.look_back().await?;
        }

        let stale = self.stale.next_batch();
        accounts::read_markets(self.client, &mut self.writer.connection, &mut batch, &stale.markets).await?;
        if is_drained && accounts::are_ahead(&mut self.writer.connection, &batch).await? {
            self.top_up(&mut batch).await?;
        }
        accounts::read_box_office(self.client, &mut batch, &stale.box_office).await?;

        let (count, has_more_stale) = (batch.transactions.len(), self.stale.is_more_than(&stale));
        let is_caught_up = is_drained && !has_more_stale;
        self.writer.apply(batch, is_caught_up.then_some(&clock)).await?;
        self.stale.remove(&stale);
        self.is_chain_checked = true;
        self.metrics.transactions.inc_by(count as u64);
        self.report(is_caught_up, clock.slot).await?;
        Ok(is_caught_up || (count == 0 && !has_more_stale))
    }

    async fn begin(&mut self) -> Result<()> {
        if !mem::take(&mut self.is_chain_checked) || (self.is_caught_up && self.is_review_due()) {
            chain::check(self.client, &mut self.writer).await?;
        }
        if !self.has_begun {
            self.lister().begin(&mut self.writer.connection).await?;
            self.has_begun = true;
        }
        Ok(())
    }

    /// Lists what is new, and fetches the next batch apart from the transactions that the round `has`.
    async fn fetch_new(&mut self, has: &[Transaction]) -> Result<Vec<Transaction>> {
        self.lister().list_new(&mut self.writer.connection).await?;
        let fetcher = Fetcher { client: self.client, interval: self.pace.interval };
        let fetched = fetcher.fetch(&mut self.writer.connection, has, &mut self.early).await?;
        if fetched.has_lost_one {
            // Only their accounts can show which markets a lost transaction belongs to.
            self.reconciled = None;
        }
        Ok(fetched.transactions)
    }

    /// Does a little of the search for what earlier rounds missed.
    async fn look_back(&mut self) -> Result<()> {
        if self.is_review_due() {
            reconciling::find_stale(self.client, &mut self.writer.connection, &mut self.stale).await?;
            self.reconciled = Some(Instant::now());
        }
        match self.lister().list_due(&mut self.writer.connection).await? {
            Some((market, Purpose::RepairMarket)) => self.stale.markets.extend([market]),
            Some((address, Purpose::RepairBoxOffice)) => self.stale.box_office.extend([address]),
            _ => {}
        }
        Ok(())
    }

    /// Adds the transactions that landed before the batch's accounts were read, and keeps later ones for the next
    /// round. A statement sets a market's accounts beside its events, so both should end with the same event.
    async fn top_up(&mut self, batch: &mut Batch) -> Result<()> {
        let later = self.fetch_new(&batch.transactions).await?;
        let (shown, early): (Vec<_>, Vec<_>) = later.into_iter().partition(|it| is_shown_by(batch, it));
        batch.transactions.extend(shown);
        self.early = early.into_iter().map(|it| (it.signature, it)).collect();
        Ok(())
    }

    fn is_review_due(&self) -> bool {
        self.reconciled.is_none_or(|last| last.elapsed() >= self.pace.review)
    }

    fn lister(&self) -> Lister<'a> {
        Lister { client: self.client, interval: self.pace.interval, review: self.pace.review }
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
