//! The one handle that changes the database.

use std::{
    fs::File,
    time::{SystemTime, UNIX_EPOCH},
};

use anyhow::{Context, Result, bail};
use solana_sdk::clock::Clock;
use sqlx::{AnyConnection, AssertSqlSafe, Connection};

use super::{
    Batch, Programs, Unfit,
    apply::apply,
    rows::StatusRow,
    table::{get, put},
};

/// The tables that come out the same, however and whenever the chain was read.
pub const RECORD_TABLES: [&str; 17] = [
    "markets",
    "snapshots",
    "stakes",
    "trades",
    "candles",
    "totals",
    "offers",
    "order_totals",
    "holes",
    "cuts",
    "sales",
    "entrances",
    "doors",
    "passes",
    "redemptions",
    "admissions",
    "applied",
];
const WORK_TABLES: [&str; 3] = ["feed", "listings", "pending"];

const ADVICE: &str = "name another with --database, or empty this one with --rebuild";

/// See [`Database::writer`](super::Database::writer).
pub struct Writer {
    pub(crate) connection: AnyConnection,
    _lock: Option<File>,
}

impl Writer {
    pub(super) fn new(connection: AnyConnection, lock: Option<File>) -> Self {
        Self { connection, _lock: lock }
    }

    /// Gives a new database to this chain and these programs, and refuses one that has others. `chain` is the
    /// genesis hash.
    pub async fn claim(&mut self, chain: &str, programs: &Programs) -> Result<()> {
        let Some(status) = get::<StatusRow>(&mut self.connection, 0).await? else {
            return Ok(put(&mut self.connection, &[StatusRow::new(chain, programs, 0)]).await?);
        };
        status.check_programs(programs)?;
        if status.chain != chain {
            bail!(other_chain(&format!("its genesis hash is {}, and the node's is {chain}", status.chain)));
        }
        Ok(())
    }

    /// Forgets everything, and gives the database to this chain and these programs.
    pub async fn empty(&mut self, chain: &str, programs: &Programs) -> Result<()> {
        let mut commit = self.connection.begin().await?;
        for table in RECORD_TABLES.iter().chain(&WORK_TABLES) {
            sqlx::query(AssertSqlSafe(format!("DELETE FROM {table}"))).execute(&mut *commit).await?;
        }
        let feed = get::<StatusRow>(&mut commit, 0).await?.map_or(0, |status| status.feed);
        put(&mut commit, &[StatusRow::new(chain, programs, feed)]).await?;
        Ok(commit.commit().await?)
    }

    /// Stores all of a batch, or none of it. `caught_up` is the chain's clock in a slot up to which every
    /// transaction is then stored.
    pub async fn apply(&mut self, batch: Batch, caught_up: Option<&Clock>) -> Result<()> {
        let mut commit = self.connection.begin().await?;
        let mut status: StatusRow = get(&mut commit, 0).await?.context("the database has no chain yet")?;
        apply(&mut commit, &mut status, batch).await?;
        if let Some(clock) = caught_up {
            (status.slot, status.time) = (clock.slot, clock.unix_timestamp);
            status.caught_up_at = Some(unix_milliseconds());
        }
        put(&mut commit, &[status]).await?;
        Ok(commit.commit().await?)
    }

    /// Gives up the right to write, and waits until another process can take it.
    pub async fn close(self) -> Result<()> {
        Ok(self.connection.close().await?)
    }
}

impl StatusRow {
    fn new(chain: &str, &Programs { exchange, box_office }: &Programs, feed: u64) -> Self {
        Self { chain: chain.to_owned(), exchange, box_office, feed, ..Self::default() }
    }

    pub fn check_programs(&self, programs: &Programs) -> Result<(), Unfit> {
        let Self { exchange, box_office, .. } = *self;
        if *programs == (Programs { exchange, box_office }) {
            return Ok(());
        }
        Err(Unfit(format!(
            "the database is of other programs, the exchange {exchange} and the box office {box_office}: {ADVICE}"
        )))
    }
}

pub(crate) fn other_chain(evidence: &str) -> Unfit {
    Unfit(format!("the database is of another chain, or of one that has been reset ({evidence}): {ADVICE}"))
}

/// By this machine's clock.
pub fn unix_milliseconds() -> i64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_millis() as i64)
}
