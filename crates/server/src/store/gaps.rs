//! What a market's stored record lacks, in the terms of [`lastcall_client::record::Gathering`].

use lastcall_client::record::{Gap, GapCause};
use sqlx::{AnyConnection, Result};

use super::{
    Field,
    rows::{CutRow, HoleRow, MarketRow},
};

/// The most holes, and the most cut logs, that are named one by one. One more gap then stands for the rest.
pub const MAX_GAPS: usize = 50;

/// The gaps in a market's events after the one numbered `after`. The API's `gaps_of_all` must know of each cause.
pub async fn gaps(database: &mut AnyConnection, market: &MarketRow, after: u64) -> Result<Vec<Gap>> {
    let after = after.min(CutRow::NO_EVENT - 1);
    let (address, limit) = (market.address.stored(), MAX_GAPS as i64 + 1);
    let mut gaps = Vec::new();
    if market.events < market.sequence {
        let holes: Vec<HoleRow> = sqlx::query_as(
            "SELECT * FROM holes WHERE market = $1 AND to_sequence > $2 ORDER BY to_sequence LIMIT $3",
        )
        .bind(address.clone())
        .bind(after.stored())
        .bind(limit)
        .fetch_all(&mut *database)
        .await?;
        gaps.extend(holes.iter().enumerate().map(|(index, hole)| {
            let to = if index < MAX_GAPS { hole.to_sequence } else { market.sequence - 1 };
            Gap::missing(hole.from_sequence.max(after + 1), Some(to))
        }));
    }
    gaps.extend(Gap::between(market.sequence.max(after), [], market.true_sequence));
    gaps.extend((market.last_unlogged > after).then(Gap::unlogged));

    let cuts: Vec<CutRow> = sqlx::query_as(
        "SELECT * FROM cuts WHERE address = $1 AND sequence > $2 ORDER BY sequence, signature LIMIT $3",
    )
    .bind(address.clone())
    .bind(after.stored())
    .bind(limit)
    .fetch_all(&mut *database)
    .await?;
    gaps.extend(cuts.iter().enumerate().map(|(index, cut)| Gap {
        signature: (index < MAX_GAPS).then_some(cut.signature),
        ..somewhere(GapCause::Cut)
    }));

    // A sale's payment can be a transaction of its own, whose loss leaves no hole in the market's events.
    if after == 0 && gaps.is_empty() {
        let lacking = sqlx::query("SELECT address FROM sales WHERE market = $1 AND is_whole = 0 LIMIT 1");
        gaps.extend(
            lacking.bind(address).fetch_optional(database).await?.map(|_| somewhere(GapCause::Missing)),
        );
    }
    Ok(gaps)
}

fn somewhere(cause: GapCause) -> Gap {
    Gap { cause, from: None, to: None, signature: None }
}
