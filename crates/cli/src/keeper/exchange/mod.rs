//! The exchange's work: starts and stops the two tasks of each market, one that cranks and one that delivers.

mod backlog;
mod cranking;
mod delivering;
pub mod listing;
mod market;

use std::{collections::HashMap, mem, sync::Arc};

use futures::{StreamExt, stream};
use lastcall_client::{ListedMarket, decode_market, engine::Phase, rpc::Lane};
use solana_sdk::pubkey::Pubkey;
use tokio::{task::JoinSet, time::sleep};
use tracing::{Instrument, Span, info, info_span};

use self::market::KeptMarket;
use super::state::Keeper;
use crate::output::{pool_name, safe};

const MARKETS_AT_ONCE: usize = 32;

#[derive(Default)]
pub struct Markets {
    kept: HashMap<Pubkey, Tasks>,
    /// The tasks of markets that have closed, until their work in hand is done.
    retiring: JoinSet<()>,
}

/// One market's two tasks, which stop when this is dropped.
struct Tasks {
    market: Arc<KeptMarket>,
    running: JoinSet<()>,
}

impl Markets {
    pub fn count(&self) -> usize {
        self.kept.len()
    }

    /// Keeps these markets from now on, and no others.
    pub fn update(&mut self, keeper: &Arc<Keeper>, markets: &[ListedMarket]) {
        let mut known = mem::take(&mut self.kept);
        for listed in markets {
            let address = listed.keys.market;
            let tasks = known.remove(&address).and_then(|tasks| tasks.refresh(listed));
            self.kept.insert(address, tasks.unwrap_or_else(|| Tasks::start(keeper, listed)));
        }
        for mut gone in known.into_values() {
            gone.market.retire();
            self.retiring.spawn(async move { while gone.running.join_next().await.is_some() {} });
        }
        while self.retiring.try_join_next().is_some() {}
    }

    /// Waits for the last work of the markets that have closed.
    pub async fn finish(self) {
        self.retiring.join_all().await;
    }

    /// Does what is due at `now`, and counts the markets in which that failed.
    pub async fn keep_once(keeper: &Arc<Keeper>, markets: &[ListedMarket], now: i64) -> usize {
        let turns = stream::iter(markets).map(|listed| {
            let market = KeptMarket::new(keeper.clone(), listed.keys, listed.account);
            tokio::spawn(async move { market.keep_once(now).await }.instrument(span(listed)))
        });
        let ends: Vec<_> = turns.buffer_unordered(MARKETS_AT_ONCE).collect().await;
        ends.iter().filter(|end| !matches!(end, Ok(true))).count()
    }

    /// Reads invited pools' Market accounts as often as the clock, and never ends. A request in such a pool makes a
    /// boundary due that no clock foretells, and nothing trades until it has run.
    pub async fn watch_invited_pools(&self, keeper: &Keeper) {
        let takes_requests = |market: &&Arc<KeptMarket>| {
            let state = market.seen.borrow().state;
            state.params.is_invited() && state.phase() != Phase::Settled
        };
        let markets: Vec<_> = self.kept.values().map(|tasks| &tasks.market).filter(takes_requests).collect();
        let addresses: Vec<Pubkey> = markets.iter().map(|market| market.keys.market).collect();
        let connection = keeper.client.connection().in_lane(Lane::Background);
        loop {
            sleep(keeper.options.interval).await;
            // The clock's loop and the next scan report a node that fails.
            let Ok(accounts) = connection.accounts(&addresses).await else { continue };
            for (market, account) in markets.iter().zip(accounts) {
                let account = account.and_then(|account| decode_market(&account.data).ok());
                // Anything else waits for the scan, so that deliveries are not sent after every trade.
                if let Some(account) = account.filter(|it| it.state.is_crank_due(*keeper.clock.borrow())) {
                    market.seen.send_replace(account);
                }
            }
        }
    }
}

impl Tasks {
    fn start(keeper: &Arc<Keeper>, listed: &ListedMarket) -> Self {
        let span = span(listed);
        span.in_scope(|| info!(pool = pool_name(listed.account.state.params.pool_kind()), "keeping"));
        let market = Arc::new(KeptMarket::new(keeper.clone(), listed.keys, listed.account));
        let (cranker, deliverer) = (market.clone(), market.clone());
        let mut running = JoinSet::new();
        running.spawn(async move { cranker.keep_cranking().await }.instrument(span.clone()));
        running.spawn(async move { deliverer.keep_delivering().await }.instrument(span));
        Self { market, running }
    }

    /// Gives the tasks the market's latest account. `None` if one of them has panicked, which stops the other.
    fn refresh(mut self, listed: &ListedMarket) -> Option<Self> {
        if self.running.try_join_next().is_some() {
            return None;
        }
        self.market.seen.send_replace(listed.account);
        Some(self)
    }
}

fn span(market: &ListedMarket) -> Span {
    info_span!("market", address = %market.keys.market, title = safe::line(market.account.name()))
}
