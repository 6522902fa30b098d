//! Follows both programs through a node, and keeps the store up to date.
//!
//! Each round lists the programs' new transactions into the table `pending`, fetches a batch of those, reads the
//! accounts that they touched, and stores all of it in one commit. The database holds all that is left to do, so a
//! round can be cut short anywhere. Memory holds one batch at most, however long the history is.

mod accounts;
mod chain;
mod fetching;
mod listing;
mod metrics;
mod reconciling;
mod round;

use std::time::Duration;

use anyhow::Result;
use lastcall_client::Client;
use sqlx::Connection;
use tokio::time::{Instant, sleep, sleep_until};
use tracing::{info, warn};

use self::round::Session;
pub use self::{
    chain::{genesis_hash, programs},
    metrics::Metrics,
    round::Pace,
};
use crate::store::{Database, Unfit, Writer};

/// After a round has failed, the pause doubles up to this many intervals.
const LONGEST_PAUSE: u32 = 16;

pub struct Follower {
    pub client: Client,
    pub database: Database,
    pub pace: Pace,
    pub metrics: Metrics,
}

impl Follower {
    /// Follows whenever no other process does. It ends only for a fault that waiting cannot mend.
    pub async fn run(self, mut writer: Option<Writer>) -> Result<()> {
        loop {
            let writer = match writer.take() {
                Some(writer) => writer,
                None => self.wait_to_write().await?,
            };
            info!("following the chain into {}", self.database.location());
            self.metrics.is_writer.set(1);
            let session = Session::new(&self.client, writer, self.pace, &self.metrics);
            self.follow(session).await?;
            self.metrics.is_writer.set(0);
            warn!("the connection to the database is lost, and with it the right to write");
        }
    }

    async fn wait_to_write(&self) -> Result<Writer> {
        let mut warnings = Warnings::default();
        info!("standing by, to follow the chain when no other process does");
        loop {
            match self.database.writer().await {
                Ok(Some(writer)) => return Ok(writer),
                Ok(None) => {}
                Err(error) => warnings.give(error)?,
            }
            sleep(self.pace.interval).await;
        }
    }

    /// Runs rounds until the writer's connection is lost.
    async fn follow(&self, mut session: Session<'_>) -> Result<()> {
        let (mut warnings, mut pause) = (Warnings::default(), 1);
        loop {
            let began = Instant::now();
            match session.round().await {
                Ok(is_idle) => {
                    (warnings, pause) = (Warnings::default(), 1);
                    sleep_until(began + if is_idle { self.pace.interval } else { Duration::ZERO }).await;
                }
                Err(error) => {
                    self.metrics.failed_rounds.inc();
                    warnings.give(error)?;
                    if session.writer.connection.ping().await.is_err() {
                        return Ok(());
                    }
                    sleep(self.pace.interval * pause).await;
                    pause = LONGEST_PAUSE.min(pause * 2);
                }
            }
        }
    }
}

/// Logs a fault once, however often it recurs in a row.
#[derive(Default)]
struct Warnings {
    last: String,
}

impl Warnings {
    /// Gives back a fault that waiting cannot mend.
    fn give(&mut self, error: anyhow::Error) -> Result<()> {
        if error.is::<Unfit>() {
            return Err(error);
        }
        let message = lastcall_operator::echo::printable(&format!("{error:#}"));
        if message != self.last {
            warn!("{message}; trying again");
            self.last = message;
        }
        Ok(())
    }
}
