//! Keeps a listing for each market, sale or entrance whose events do not add up, until they do.

use std::collections::BTreeMap;

use solana_sdk::{clock::Slot, pubkey::Pubkey};
use sqlx::{AnyConnection, Result};

use crate::store::{
    Field,
    rows::{HoleRow, ListingRow, Purpose},
    table::Rows,
};

pub struct Complaint {
    pub symptom: String,
    /// What is missing is no older than this slot, unless a hole is.
    pub since: Slot,
}

pub async fn update(
    database: &mut AnyConnection,
    purpose: Purpose,
    complaints: BTreeMap<Pubkey, Option<Complaint>>,
) -> Result<()> {
    let keys = complaints.keys().map(|address| (*address, purpose)).collect();
    let mut listings = Rows::<ListingRow>::load(database, keys).await?;
    for (address, complaint) in complaints {
        let Some(Complaint { symptom, since }) = complaint else {
            listings.now.remove(&(address, purpose));
            continue;
        };
        let listing = listings.entry((address, purpose));
        if listing.symptom != symptom {
            let first_hole: Option<HoleRow> =
                sqlx::query_as("SELECT * FROM holes WHERE market = $1 ORDER BY to_sequence LIMIT 1")
                    .bind(address.stored())
                    .fetch_optional(&mut *database)
                    .await?;
            listing.since = first_hole.map_or(since, |hole| hole.since);
            (listing.symptom, listing.attempts, listing.due) = (symptom, 0, 0);
        }
    }
    listings.save(database).await
}
