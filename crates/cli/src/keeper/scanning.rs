//! Lists the markets again and again, and hands them to each product's tasks.

use std::{mem, sync::Arc, time::Instant};

use anyhow::{Result, ensure};
use futures::TryFutureExt;
use tokio::time::timeout;
use tracing::info;

use super::{
    back_off::BackOff,
    entry::Entrances,
    exchange::Markets,
    funds::LastChecks,
    sales::Sales,
    state::{Keeper, LONGEST_RPC_WAIT},
};

impl Keeper {
    /// Scans once, does what is due, and fails if any of it is left.
    pub async fn keep_once(self: &Arc<Self>) -> Result<()> {
        self.check_funds(&mut LastChecks::default()).await?;
        let mut markets = self.list_markets().await?;
        self.check_found(&markets).await?;
        // Auctions go first.
        markets.sort_by_key(|market| market.account.state.params.retrieval);
        let now = self.client.connection().clock().await?.unix_timestamp;
        self.clock.send_replace(now);
        let failed = Markets::keep_once(self, &markets, now).await;
        let mut sales = Sales::default();
        let failed_sales = sales.keep_once(self, &markets, now).await?;
        let failed_entrances = if sales.has_box_office { self.close_entrances().await? } else { 0 };
        ensure!(failed == 0, "work is left in {failed} of {} markets; the log says why", markets.len());
        ensure!(failed_sales == 0, "work is left in {failed_sales} of the sales; the log says why");
        ensure!(
            failed_entrances == 0,
            "work is left in {failed_entrances} of the entrances; the log says why"
        );
        Ok(())
    }

    /// Scans until every market that was named has closed, and its sale. With none named, it never ends.
    pub async fn keep_scanning(self: &Arc<Self>) -> Result<()> {
        let mut back_off = BackOff::up_to(LONGEST_RPC_WAIT);
        let mut checks = LastChecks::default();
        let mut is_first = true;
        let (mut kept, mut sales, mut entrances) =
            (Markets::default(), Sales::default(), Entrances::default());
        loop {
            let markets = match self.check_funds(&mut checks).and_then(|()| self.list_markets()).await {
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
            kept.update(self, &markets);
            sales.scan(self, &markets).await;
            if sales.has_box_office {
                entrances.start_round_if_due(self);
            }
            if kept.count() == 0 && sales.is_empty() && !self.named.is_empty() {
                kept.finish().await;
                info!("every market has closed");
                return Ok(());
            }
            {
                let mut figures = self.status.figures();
                (figures.markets, figures.last_scan) = (kept.count(), Some(Instant::now()));
            }
            let _ = timeout(self.options.scan_interval, kept.watch_invited_pools(self)).await;
        }
    }
}
