//! The work on sales: finds those to keep, and starts and stops the task of each.

mod sale;

use std::{
    collections::{BTreeSet, HashMap},
    sync::Arc,
    time::{Duration, Instant},
};

use lastcall_client::{Error, ListedMarket, Result, sales::ListedSale};
use solana_sdk::pubkey::Pubkey;
use tokio::{sync::watch, task::JoinSet};
use tracing::{Instrument, Span, info, info_span};

use self::sale::KeptSale;
use super::state::Keeper;

/// The exchange may be deployed alone, and its box office later.
const BETWEEN_LOOKS_FOR_BOX_OFFICE: Duration = Duration::from_secs(300);

#[derive(Default)]
pub struct Sales {
    pub has_box_office: bool,
    looked_at: Option<Instant>,
    /// The named markets' events. A sale may outlast its market, and with it the creator from which it is found.
    named: BTreeSet<Pubkey>,
    /// Each sale's channel to its task. Dropping a sender ends the task, once the work in hand is done.
    kept: HashMap<Pubkey, watch::Sender<ListedSale>>,
    running: JoinSet<()>,
}

impl Sales {
    pub fn is_empty(&self) -> bool {
        self.running.is_empty()
    }

    /// Starts a task for each new sale, and ends those of closed ones. A failure leaves the known sales as they are,
    /// and holds up no market.
    pub async fn scan(&mut self, keeper: &Arc<Keeper>, markets: &[ListedMarket]) {
        let sales = match self.list(keeper, markets).await {
            Ok(sales) => sales,
            Err(error) => return keeper.report_failure(&error, "scan sales"),
        };
        let mut known = std::mem::take(&mut self.kept);
        for listed in sales {
            let address = listed.keys.sale;
            // A task that has ended, or panicked, has dropped its receiver.
            let sender = known.remove(&address).filter(|sender| sender.send(listed.clone()).is_ok());
            let sender = sender.unwrap_or_else(|| {
                let (span, (sender, seen)) = (span(&listed), watch::channel(listed.clone()));
                span.in_scope(|| info!("keeping"));
                self.running.spawn(KeptSale::new(keeper.clone(), listed).keep(seen).instrument(span));
                sender
            });
            self.kept.insert(address, sender);
        }
        while self.running.try_join_next().is_some() {}
        keeper.status.figures().sales = self.kept.len();
    }

    /// Does what is due at `now`, and counts the sales in which that failed.
    pub async fn keep_once(
        &mut self,
        keeper: &Arc<Keeper>,
        markets: &[ListedMarket],
        now: i64,
    ) -> Result<usize> {
        let mut failed = 0;
        for listed in self.list(keeper, markets).await? {
            let span = span(&listed);
            failed += usize::from(!KeptSale::new(keeper.clone(), listed).turn(now).instrument(span).await);
        }
        Ok(failed)
    }

    /// The sales to keep. Anyone can open one on any market, so a keeper of chosen markets keeps only their creators'
    /// sales.
    async fn list(&mut self, keeper: &Keeper, markets: &[ListedMarket]) -> Result<Vec<ListedSale>> {
        let (client, creators) = (&keeper.client, &keeper.options.creators);
        if !self.find_box_office(keeper).await? {
            return Ok(Vec::new());
        }
        if keeper.named.is_empty() {
            let mut sales = client.sales(None).await?;
            sales.retain(|sale| creators.is_empty() || creators.contains(&sale.keys.organiser));
            return Ok(sales);
        }
        self.named.extend(markets.iter().map(|it| client.sale_address(&it.keys.market, &it.keys.creator)));
        client.sales_at(&Vec::from_iter(self.named.iter().copied())).await
    }

    async fn find_box_office(&mut self, keeper: &Keeper) -> Result<bool> {
        if self.has_box_office || self.looked_at.is_some_and(|at| at.elapsed() < BETWEEN_LOOKS_FOR_BOX_OFFICE)
        {
            return Ok(self.has_box_office);
        }
        match keeper.client.check_box_office().await {
            Ok(()) => self.has_box_office = true,
            Err(Error::NoBoxOffice(address)) if self.looked_at.is_none() => {
                info!(%address, "no box office here, so no sales are kept; --box-office-id names one");
            }
            Err(Error::NoBoxOffice(_)) => {}
            Err(error) => return Err(error),
        }
        self.looked_at = Some(Instant::now());
        Ok(self.has_box_office)
    }
}

fn span(sale: &ListedSale) -> Span {
    info_span!("sale", address = %sale.keys.sale, market = %sale.keys.market)
}
