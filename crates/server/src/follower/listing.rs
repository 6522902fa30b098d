//! Walks back through the transactions that name an address, and notes the new ones as pending.
//!
//! A node lists the newest first, so a walk covers its slots only once it has ended. Each page is stored with the
//! walk's place.

use std::{collections::HashSet, time::Duration};

use anyhow::Result;
use lastcall_client::{
    Client,
    rpc::{ListedTransaction, MAX_LISTED},
};
use solana_sdk::pubkey::Pubkey;
use sqlx::{AnyConnection, Connection};
use tracing::warn;

use super::fetching::{after, retry_time};
use crate::store::{
    Field, get, get_many, put,
    rows::{AppliedRow, ListingRow, PendingRow, Purpose},
    unix_milliseconds,
};

/// Most rounds find a few new transactions or none, so their pages start small.
const FIRST_PAGE: usize = 16;
/// After so many failures a walk starts again from the newest: the node may have pruned the place where it was.
const FAILURES_BEFORE_RESTART: u32 = 3;

pub struct Lister<'a> {
    pub client: &'a Client,
    pub interval: Duration,
    pub review: Duration,
}

impl Lister<'_> {
    /// Makes every retry due, since a new process may have a better node.
    pub async fn begin(&self, database: &mut AnyConnection) -> Result<()> {
        for address in self.programs() {
            for purpose in [Purpose::Follow, Purpose::Review] {
                if get::<ListingRow>(database, (address, purpose)).await?.is_none() {
                    put(database, &[ListingRow { address, purpose, ..ListingRow::default() }]).await?;
                }
            }
        }
        sqlx::query("UPDATE listings SET due = 0").execute(&mut *database).await?;
        sqlx::query("UPDATE pending SET due = 1 WHERE due > 1").execute(database).await?;
        Ok(())
    }

    /// Lists both programs, from now back to where they were last listed.
    pub async fn list_new(&self, database: &mut AnyConnection) -> Result<()> {
        for address in self.programs() {
            let stored = get::<ListingRow>(database, (address, Purpose::Follow)).await?;
            let mut listing = stored.unwrap_or(ListingRow { address, ..ListingRow::default() });
            // A walk that was cut short began some time ago, so another must follow it.
            if listing.resume_before.is_some() {
                self.walk(database, &mut listing).await?;
            }
            self.walk(database, &mut listing).await?;
        }
        Ok(())
    }

    /// Lists one page of the review or the repair that has waited longest. Returns it if that ended its walk.
    pub async fn list_due(&self, database: &mut AnyConnection) -> Result<Option<(Pubkey, Purpose)>> {
        let due =
            sqlx::query_as("SELECT * FROM listings WHERE due <= $1 AND purpose <> $2 ORDER BY due LIMIT 1")
                .bind(unix_milliseconds())
                .bind(Purpose::Follow.stored());
        let Some(mut listing): Option<ListingRow> = due.fetch_optional(&mut *database).await? else {
            return Ok(None);
        };
        let page = self.next_page(&mut listing, MAX_LISTED).await.unwrap_or_else(|error| {
            warn!("cannot list the transactions of {}: {error}", listing.address);
            listing.resume_before = None;
            Vec::new()
        });
        let has_ended = listing.resume_before.is_none();
        listing.attempts = listing.attempts.saturating_add(has_ended.into());
        listing.due = match listing.purpose {
            _ if !has_ended => unix_milliseconds(),
            Purpose::Review => after(self.review),
            _ => retry_time(self.interval, listing.attempts + 1),
        };
        store(database, &listing, &page).await?;
        Ok(has_ended.then_some((listing.address, listing.purpose)))
    }

    async fn walk(&self, database: &mut AnyConnection, listing: &mut ListingRow) -> Result<()> {
        let mut limit = FIRST_PAGE;
        loop {
            let page = self.next_page(listing, limit).await;
            listing.attempts = if page.is_ok() { 0 } else { listing.attempts + 1 };
            if listing.attempts >= FAILURES_BEFORE_RESTART {
                (listing.resume_before, listing.attempts) = (None, 0);
            }
            store(database, listing, page.as_deref().unwrap_or_default()).await?;
            page?;
            if listing.resume_before.is_none() {
                return Ok(());
            }
            limit = MAX_LISTED.min(limit * 8);
        }
    }

    /// Moves the walk on, and returns the page's transactions that succeeded.
    async fn next_page(
        &self,
        listing: &mut ListingRow,
        limit: usize,
    ) -> lastcall_client::Result<Vec<ListedTransaction>> {
        let before = listing.resume_before;
        let mut page = self.client.connection().listed_transactions(&listing.address, before, limit).await?;
        // The whole of slot `since` is listed again, as a node may list one slot's transactions in any order.
        let last = page.last().filter(|last| page.len() >= limit && last.slot >= listing.since);
        listing.resume_before = last.map(|last| last.signature).filter(|last| Some(*last) != before);
        listing.top = page.iter().map(|it| it.slot).fold(listing.top, u64::max);
        page.retain(|it| it.succeeded && it.slot >= listing.since);
        if listing.resume_before.is_none() && matches!(listing.purpose, Purpose::Follow | Purpose::Review) {
            listing.since = listing.top;
        }
        Ok(page)
    }

    fn programs(&self) -> [Pubkey; 2] {
        [self.client.program_id(), self.client.box_office()]
    }
}

async fn store(database: &mut AnyConnection, listing: &ListingRow, page: &[ListedTransaction]) -> Result<()> {
    let mut commit = database.begin().await?;
    let signatures: Vec<_> = page.iter().map(|it| it.signature).collect();
    let mut known = HashSet::new();
    known.extend(get_many::<AppliedRow>(&mut commit, &signatures).await?.iter().map(|it| it.signature));
    known.extend(get_many::<PendingRow>(&mut commit, &signatures).await?.iter().map(|it| it.signature));
    let new = page.iter().zip(0i64..).filter(|(it, _)| known.insert(it.signature));
    let new: Vec<_> = new
        .map(|(it, index)| PendingRow {
            signature: it.signature,
            slot: it.slot,
            place: -index,
            attempts: 0,
            due: 0,
        })
        .collect();
    put(&mut commit, &new).await?;
    put(&mut commit, std::slice::from_ref(listing)).await?;
    Ok(commit.commit().await?)
}
