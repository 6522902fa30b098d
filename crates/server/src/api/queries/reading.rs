//! One answer's view of the database.

use std::time::Duration;

use anyhow::Context;
use axum::Json;
use lastcall_client::{
    sales::SaleKeys,
    server::wire::{Answer, Source},
};
use solana_sdk::pubkey::Pubkey;
use sqlx::{Any, Transaction};

use crate::{
    api::refusal::{Refusal, Result},
    store::{
        Database, Location, get,
        rows::{SnapshotRow, StatusRow},
        unix_milliseconds,
    },
};

#[derive(Clone)]
pub struct Reader {
    pub database: Database,
    /// How long ago the follower may last have caught up, for the answers to count as current.
    pub behind_after: Duration,
}

/// A transaction, so that every figure in an answer is from the same commit as its [`Source`].
pub struct Reading {
    pub(super) database: Transaction<'static, Any>,
    pub(super) read_ahead: Vec<SnapshotRow>,
    pub source: Source,
    /// The position of the latest step to be stored.
    pub latest_step: i64,
}

impl Reader {
    pub async fn begin(&self) -> Result<Reading> {
        let from = &self.database;
        let begin = match from.location() {
            Location::Sqlite(_) => "BEGIN",
            Location::Postgres(_) => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
        };
        let mut database = match from.pool().begin_with(begin).await {
            Err(sqlx::Error::PoolTimedOut) => {
                return Err(Refusal::Busy("no database connection came in time"));
            }
            begun => begun?,
        };
        let status = match get::<StatusRow>(&mut database, 0).await {
            Ok(status) => status.ok_or(Refusal::NotReady)?,
            Err(error) => {
                drop(database);
                return Err(if from.is_migrated().await? { error.into() } else { Refusal::NotReady });
            }
        };
        let age = unix_milliseconds() - status.caught_up_at.ok_or(Refusal::NotReady)?;
        let source = Source {
            chain: status.chain.parse().context("the stored genesis hash is not one")?,
            exchange: status.exchange,
            box_office: status.box_office,
            slot: status.slot,
            time: status.time,
            is_behind: Duration::from_millis(age.try_into().unwrap_or(0)) > self.behind_after,
        };
        Ok(Reading { database, read_ahead: Vec::new(), source, latest_step: status.feed.cast_signed() })
    }
}

impl Reading {
    pub fn answer<T>(self, data: T) -> Result<Json<Answer<T>>> {
        self.page(data, None)
    }

    pub fn page<T>(self, data: T, next: Option<String>) -> Result<Json<Answer<T>>> {
        Ok(Json(Answer { source: self.source, data, next }))
    }

    pub fn sale_of(&self, market: &Pubkey, organiser: &Pubkey) -> Pubkey {
        SaleKeys::address(&self.source.box_office, market, organiser)
    }
}
