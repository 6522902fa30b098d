//! Fetches pending transactions, the oldest first. One that the node will not give waits, and holds up no other.

use std::{
    collections::{HashMap, HashSet},
    time::Duration,
};

use anyhow::Result;
use futures::{StreamExt, stream};
use lastcall_client::{Client, rpc::PARALLEL_READS};
use solana_sdk::signature::Signature;
use sqlx::AnyConnection;
use tracing::warn;

use super::chain::programs;
use crate::store::{Field, Transaction, put, rows::PendingRow, unix_milliseconds};

/// The most transactions, and the most stale accounts of each program, that a round takes on.
pub const BATCH: usize = 100;
/// After so many attempts a transaction counts as lost, and the follower as caught up without it.
const ATTEMPTS_BEFORE_LOSS: u32 = 3;
const LONGEST_WAIT: Duration = Duration::from_secs(6 * 3_600);

pub struct Fetcher<'a> {
    pub client: &'a Client,
    pub interval: Duration,
}

pub struct Fetched {
    pub transactions: Vec<Transaction>,
    /// Whether a transaction has just come to count as lost.
    pub has_lost_one: bool,
}

impl Fetcher<'_> {
    /// The next batch, apart from those that the round `has`. It takes what it can from `early`.
    pub async fn fetch(
        &self,
        database: &mut AnyConnection,
        has: &[Transaction],
        early: &mut HashMap<Signature, Transaction>,
    ) -> Result<Fetched> {
        let mut due: Vec<PendingRow> =
            sqlx::query_as("SELECT * FROM pending WHERE due <= $1 ORDER BY due, slot, place LIMIT $2")
                .bind(unix_milliseconds())
                .bind((BATCH + has.len()) as i64)
                .fetch_all(&mut *database)
                .await?;
        let has = signatures(has);
        due.retain(|row| !has.contains(&row.signature));

        let reads = due.iter().map(|row| {
            let early = early.remove(&row.signature);
            async move { if early.is_some() { early } else { self.read(row).await } }
        });
        let answers: Vec<_> = stream::iter(reads).buffered(PARALLEL_READS).collect().await;
        let missed = due.into_iter().zip(&answers).filter(|(_, answer)| answer.is_none());
        let missed: Vec<_> = missed
            .map(|(row, _)| {
                let attempts = row.attempts.saturating_add(1);
                PendingRow { attempts, due: retry_time(self.interval, attempts), ..row }
            })
            .collect();
        put(database, &missed).await?;
        let has_lost_one = missed.iter().any(|row| row.attempts == ATTEMPTS_BEFORE_LOSS);
        Ok(Fetched { transactions: answers.into_iter().flatten().collect(), has_lost_one })
    }

    async fn read(&self, &PendingRow { signature, attempts, .. }: &PendingRow) -> Option<Transaction> {
        let cause = match self.client.connection().transaction_and_calls(&signature).await {
            Ok(Some((landed, calls))) => {
                return Some(Transaction::decode(&programs(self.client), &landed, calls));
            }
            Ok(None) => "the node lists it, and does not have it".to_owned(),
            Err(error) => error.to_string(),
        };
        if attempts + 1 == ATTEMPTS_BEFORE_LOSS {
            warn!("going on without transaction {signature}, which will be asked for again: {cause}");
        }
        None
    }
}

/// Whether only lost transactions are pending besides these.
pub async fn is_drained_by(database: &mut AnyConnection, transactions: &[Transaction]) -> Result<bool> {
    let awaited: Vec<PendingRow> = sqlx::query_as("SELECT * FROM pending WHERE attempts < $1 LIMIT $2")
        .bind(ATTEMPTS_BEFORE_LOSS.stored())
        .bind(transactions.len() as i64 + 1)
        .fetch_all(database)
        .await?;
    let fetched = signatures(transactions);
    Ok(awaited.iter().all(|row| fetched.contains(&row.signature)))
}

/// When to try again after so many attempts: in one interval, and then four times as long each time.
pub fn retry_time(interval: Duration, attempts: u32) -> i64 {
    after(interval.saturating_mul(4u32.saturating_pow(attempts.saturating_sub(1))).min(LONGEST_WAIT))
}

/// The time after a wait, in Unix milliseconds.
pub fn after(wait: Duration) -> i64 {
    unix_milliseconds() + wait.as_millis() as i64
}

fn signatures(transactions: &[Transaction]) -> HashSet<Signature> {
    transactions.iter().map(|it| it.signature).collect()
}
