//! Closes the passes, doors and entrances of events that are over, which returns their rent.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use lastcall_client::{Error, Result, entry::ListedEntrance};
use tokio::task::JoinSet;
use tracing::info;

use super::{budget::Purpose, state::Keeper};

/// Rounds are rare, since closing is never urgent.
const BETWEEN_ROUNDS: Duration = Duration::from_secs(600);

#[derive(Default)]
pub struct Entrances {
    began_at: Option<Instant>,
    /// The round that is under way. It runs beside the scans, since a large event takes hundreds of transactions.
    round: JoinSet<()>,
}

impl Entrances {
    pub fn start_round_if_due(&mut self, keeper: &Arc<Keeper>) {
        self.round.try_join_next();
        if self.round.is_empty() && self.began_at.is_none_or(|at| at.elapsed() >= BETWEEN_ROUNDS) {
            let keeper = keeper.clone();
            self.began_at = Some(Instant::now());
            self.round.spawn(async move {
                if let Err(error) = keeper.close_entrances().await {
                    keeper.report_failure(&error, "scan entrances");
                }
            });
        }
    }
}

impl Keeper {
    /// Closes the entrances that are due, and counts those for which that failed.
    pub async fn close_entrances(&self) -> Result<usize> {
        let (entrances, mut failed) = (self.list_entrances().await?, 0);
        let now = self.client.connection().clock().await?.unix_timestamp;
        for entrance in
            entrances.iter().filter(|it| now >= self.options.entrance_closing_time(it.account.ends))
        {
            let (address, market) = (entrance.keys.entrance, entrance.keys.market);
            match self.signing_client(address, Purpose::Delivery).close_entrance(entrance).await {
                Ok(receipts) => {
                    self.status.figures().entrances_closed += 1;
                    info!(%market, passes = entrance.account.passes, transactions = receipts.len(), "entrance closed");
                }
                Err(error) => {
                    self.report(&error, "close entrance");
                    failed += 1;
                }
            }
        }
        Ok(failed)
    }

    async fn list_entrances(&self) -> Result<Vec<ListedEntrance>> {
        let (creators, mut entrances) = (&self.options.creators, Vec::new());
        if self.named.is_empty() {
            entrances = self.client.entrances(None).await?;
            entrances.retain(|it| creators.is_empty() || creators.contains(&it.keys.organiser));
        }
        for market in &self.named {
            match self.client.entrance_of(market).await {
                Err(Error::NoEntrance(_)) => {}
                entrance => entrances.push(entrance?),
            }
        }
        Ok(entrances)
    }
}
