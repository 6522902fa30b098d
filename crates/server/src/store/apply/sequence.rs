//! Keeps track of which of each market's numbered events are counted.

use lastcall_client::record::Step;
use sqlx::{AnyConnection, Result};

use crate::store::{
    Field,
    rows::{CutRow, HoleRow, MarketRow},
    table::{Rows, delete, put},
};

/// Counts the steps whose numbers are new, and returns them.
pub async fn count<'a>(
    database: &mut AnyConnection,
    markets: &mut Rows<MarketRow>,
    steps: Vec<&'a Step>,
) -> Result<Vec<&'a Step>> {
    let mut new = Vec::with_capacity(steps.len());
    for step in steps.into_iter().filter(|step| step.sequence < CutRow::NO_EVENT) {
        let market = markets.entry(step.market);
        if step.sequence > market.sequence {
            add_hole(database, market, market.sequence + 1, step.sequence - 1, market.slot).await?;
            (market.sequence, market.slot) = (step.sequence, step.slot);
        } else if let Some(hole) = hole_at(database, step).await? {
            delete::<HoleRow>(database, &[(hole.market, hole.to_sequence)]).await?;
            add_hole(database, market, hole.from_sequence, step.sequence - 1, hole.since).await?;
            add_hole(database, market, step.sequence + 1, hole.to_sequence, step.slot).await?;
        } else {
            continue;
        }
        market.events += 1;
        new.push(step);
    }
    Ok(new)
}

async fn add_hole(
    database: &mut AnyConnection,
    market: &MarketRow,
    from: u64,
    to: u64,
    since: u64,
) -> Result<()> {
    if from > to {
        return Ok(());
    }
    put(database, &[HoleRow { market: market.address, from_sequence: from, to_sequence: to, since }]).await
}

async fn hole_at(database: &mut AnyConnection, step: &Step) -> Result<Option<HoleRow>> {
    let next: Option<HoleRow> = sqlx::query_as(
        "SELECT * FROM holes WHERE market = $1 AND to_sequence >= $2 ORDER BY to_sequence LIMIT 1",
    )
    .bind(step.market.stored())
    .bind(step.sequence.stored())
    .fetch_optional(database)
    .await?;
    Ok(next.filter(|hole| hole.from_sequence <= step.sequence))
}
