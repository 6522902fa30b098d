//! Reads the accounts that a batch's transactions touched, and those that are stale for another reason.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, bail};
use futures::{StreamExt, stream};
use lastcall_client::{
    Client, MarketKeys,
    record::{Fact, MarketFacts},
    rpc::PARALLEL_READS,
};
use solana_sdk::{account::Account, pubkey::Pubkey};
use sqlx::AnyConnection;
use tracing::warn;

use super::fetching::BATCH;
use crate::store::{Batch, MarketAccounts, Transaction, get_many, rows::MarketRow};

/// How often a market's accounts are read, on a node that gives them from different slots.
const READINGS: u32 = 4;

#[derive(Default)]
pub struct Stale {
    pub markets: BTreeSet<Pubkey>,
    pub box_office: BTreeSet<Pubkey>,
}

impl Stale {
    pub fn next_batch(&self) -> Self {
        let first = |addresses: &BTreeSet<Pubkey>| addresses.iter().copied().take(BATCH).collect();
        Self { markets: first(&self.markets), box_office: first(&self.box_office) }
    }

    pub fn is_more_than(&self, batch: &Self) -> bool {
        self.markets.len() > batch.markets.len() || self.box_office.len() > batch.box_office.len()
    }

    pub fn remove(&mut self, batch: &Self) {
        self.markets.retain(|address| !batch.markets.contains(address));
        self.box_office.retain(|address| !batch.box_office.contains(address));
    }
}

pub async fn read_markets(
    client: &Client,
    database: &mut AnyConnection,
    batch: &mut Batch,
    stale: &BTreeSet<Pubkey>,
) -> Result<()> {
    let steps = || batch.transactions.iter().flat_map(|it| &it.logged.steps);
    let mut wanted: BTreeSet<_> = steps().map(|step| step.market).chain(stale.iter().copied()).collect();
    // A cut log may hide the events of any market that the transaction names.
    let cut = batch.transactions.iter().filter(|it| it.logged.is_cut);
    let named = wanted.iter().chain(cut.flat_map(|it| &it.exchange_accounts)).copied();
    let known = get_many::<MarketRow>(database, &Vec::from_iter(BTreeSet::from_iter(named))).await?;
    wanted.extend(known.iter().map(|market| market.address));

    let closings = steps().filter(|step| step.facts.iter().any(|it| matches!(it, Fact::Closed { .. })));
    let closed = known.iter().filter(|it| it.is_closed).map(|it| it.address);
    for address in closed.chain(closings.map(|step| step.market)) {
        wanted.remove(&address);
    }
    for market in known.iter().filter(|it| it.is_closed && stale.contains(&it.address)) {
        batch.facts.extend(facts_from_creation(client, market).await);
    }

    let reads = wanted.into_iter().map(|market| async move { (market, read_market(client, &market).await) });
    let mut reads = stream::iter(reads).buffered(PARALLEL_READS);
    while let Some((market, accounts)) = reads.next().await {
        let accounts = match accounts {
            Ok(accounts) => accounts,
            Err(error) => {
                // While the node gives other accounts, the fault is this market's alone.
                client.connection().clock().await?;
                warn!(
                    "going on without the accounts of market {market}, which will be asked for again: {error:#}"
                );
                MarketAccounts::Unreadable
            }
        };
        batch.markets.insert(market, accounts);
    }
    Ok(())
}

pub async fn read_box_office(client: &Client, batch: &mut Batch, stale: &BTreeSet<Pubkey>) -> Result<()> {
    let touched = batch.transactions.iter().flat_map(Transaction::box_office_accounts);
    let addresses = Vec::from_iter(BTreeSet::from_iter(touched.chain(stale.iter().copied())));
    let accounts = client.connection().accounts(&addresses).await?;
    let data = accounts.into_iter().map(|account| data_of(account, &client.box_office()));
    batch.box_office.extend(addresses.into_iter().zip(data));
    Ok(())
}

/// Whether any market's accounts in the batch show an event that neither the batch nor the store has.
pub async fn are_ahead(database: &mut AnyConnection, batch: &Batch) -> Result<bool> {
    let stored = get_many::<MarketRow>(database, &Vec::from_iter(batch.markets.keys().copied())).await?;
    let mut latest: BTreeMap<_, _> = stored.iter().map(|market| (market.address, market.sequence)).collect();
    for step in batch.transactions.iter().flat_map(|it| &it.logged.steps) {
        let latest = latest.entry(step.market).or_default();
        *latest = step.sequence.max(*latest);
    }
    Ok(batch.markets.iter().any(|(market, accounts)| {
        matches!(accounts, MarketAccounts::Closed) || accounts.sequence() > latest.get(market).copied()
    }))
}

/// The data of an account that belongs to `program`.
pub fn data_of(account: Option<Account>, program: &Pubkey) -> Option<Vec<u8>> {
    account.filter(|account| account.owner == *program).map(|account| account.data)
}

async fn read_market(client: &Client, market: &Pubkey) -> Result<MarketAccounts> {
    let state = MarketKeys::state_accounts_of(&client.program_id(), market);
    for _ in 0..READINGS {
        let accounts = client.connection().accounts(&[&state[..], &[*market]].concat()).await?;
        let mut data: Vec<_> = accounts.into_iter().map(|it| data_of(it, &client.program_id())).collect();
        // No table changes without the market's event number, so tables between two equal markets belong together.
        if data.pop().as_ref() != data.first() {
            continue;
        }
        if data[0].is_none() {
            return Ok(MarketAccounts::Closed);
        }
        let data = Option::<Vec<_>>::from_iter(data).and_then(|data| data.try_into().ok());
        return Ok(MarketAccounts::open(data.context("one of its tables is missing")?)?);
    }
    bail!("the node gives them a few at a time, and they keep changing")
}

/// The facts of a market that closed before the program logged them. A failure is retried with the market's repair.
async fn facts_from_creation(client: &Client, market: &MarketRow) -> Option<MarketFacts> {
    let creation = market.creation.filter(|_| market.facts.is_none())?;
    let mut facts = client.facts_from_creation(&market.address, &creation).await.ok()??;
    // The account had the program's own time, which a block's need not equal.
    facts.start = market.created?;
    Some(facts)
}
