//! Adds a batch to the database. Every figure is a sum, an extreme or the latest account, so the result does not
//! depend on the order of the transactions, or on how they were cut into batches.

mod box_office;
mod markets;
mod repairs;
mod sequence;
mod steps;

use std::collections::{BTreeSet, HashSet};

use lastcall_client::record::Step;
use sqlx::{AnyConnection, Result};

use super::{
    Batch, Field, Programs,
    rows::{AppliedRow, FeedRow, PendingRow, StatusRow},
    table::{Rows, delete, get_many, put},
};

/// How many of the latest events the feed keeps.
pub const FEED_LENGTH: u64 = 10_000;

pub(super) async fn apply(
    database: &mut AnyConnection,
    status: &mut StatusRow,
    mut batch: Batch,
) -> Result<()> {
    let programs = Programs { exchange: status.exchange, box_office: status.box_office };
    keep_new_transactions(database, &mut batch).await?;
    let mut named = box_office::apply(database, &batch).await?;

    let mut steps: Vec<&Step> = batch.transactions.iter().flat_map(|it| &it.logged.steps).collect();
    steps.sort_by_key(|step| (step.slot, step.sequence));
    named.extend(steps.iter().map(|step| step.market));
    named.extend(batch.markets.keys().chain(batch.facts.iter().map(|facts| &facts.address)));
    let mut markets = Rows::load(database, named.clone()).await?;
    for address in named {
        markets.entry(address);
    }

    let steps = sequence::count(database, &mut markets, steps).await?;
    steps::apply(database, &steps).await?;
    steps::note_cuts(database, &batch.transactions).await?;
    extend_feed(database, status, &steps).await?;
    markets::apply(database, &programs, markets, &steps, &batch).await
}

async fn keep_new_transactions(database: &mut AnyConnection, batch: &mut Batch) -> Result<()> {
    let signatures = Vec::from_iter(BTreeSet::from_iter(batch.transactions.iter().map(|it| it.signature)));
    let applied = get_many::<AppliedRow>(database, &signatures).await?;
    let mut seen: HashSet<_> = applied.into_iter().map(|row| row.signature).collect();
    batch.transactions.retain(|it| seen.insert(it.signature));
    delete::<PendingRow>(database, &signatures).await?;
    put(database, &Vec::from_iter(signatures.into_iter().map(|signature| AppliedRow { signature }))).await
}

async fn extend_feed(database: &mut AnyConnection, status: &mut StatusRow, steps: &[&Step]) -> Result<()> {
    if steps.is_empty() {
        return Ok(());
    }
    let row = |(id, step): (u64, &&Step)| FeedRow { id, market: step.market, sequence: step.sequence };
    put(database, &Vec::from_iter((status.feed + 1..).zip(steps).map(row))).await?;
    status.feed += steps.len() as u64;
    let trim = sqlx::query("DELETE FROM feed WHERE id <= $1");
    trim.bind(status.feed.saturating_sub(FEED_LENGTH).stored()).execute(database).await.map(drop)
}
