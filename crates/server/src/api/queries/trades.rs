//! Fills: by market, by owner, in candles, and in the order of their storing.

use std::{collections::HashMap, ops::RangeInclusive};

use lastcall_client::record::Trade;
use serde::Deserialize;
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};
use sqlx::FromRow;
use utoipa::ToSchema;

use super::{
    reading::Reading,
    sql::{Sql, clamped},
};
use crate::{
    api::{refusal::Result, shapes::Fill},
    store::{
        Field,
        rows::{CandleRow, FeedRow, TradeRow},
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Order {
    Oldest,
    Newest,
}

pub struct TradeFilter {
    pub market: Pubkey,
    /// A wallet and its sale, of which one must be on a side.
    pub parties: Option<[Pubkey; 2]>,
    /// The events after this one, as far as `through`.
    pub after: u64,
    pub through: u64,
    pub order: Order,
    /// The sequence and the index of the last fill on the page before.
    pub beyond: Option<(u64, u32)>,
}

impl Reading {
    pub async fn trades(&mut self, filter: &TradeFilter, limit: i64) -> Result<Vec<Trade>> {
        let mut sql = Sql::default();
        match filter.parties {
            None => filter.select(&mut sql, None, limit),
            // With one OR, a database would read the whole market to find a wallet's few fills.
            Some(parties) => {
                let sides = ["buyer", "seller"].map(|side| parties.map(|party| (side, party)));
                for (index, side) in sides.into_iter().flatten().enumerate() {
                    sql.push(if index == 0 { "SELECT * FROM (" } else { " UNION SELECT * FROM (" });
                    filter.select(&mut sql, Some(side), limit);
                    sql.push(") AS side");
                }
                filter.order.finish(&mut sql, None, limit);
            }
        }
        Ok(sql.rows(&mut self.database).await?.iter().map(TradeRow::trade).collect())
    }

    /// The newest first.
    pub async fn candles(
        &mut self,
        market: &Pubkey,
        seconds: i64,
        starts: RangeInclusive<UnixTimestamp>,
        limit: i64,
    ) -> Result<Vec<CandleRow>> {
        let mut sql = Sql::new("SELECT * FROM candles");
        sql.bind(" WHERE market = ", *market).bind(" AND seconds = ", seconds);
        sql.bind(" AND start BETWEEN ", *starts.start()).bind(" AND ", *starts.end());
        Ok(sql.bind(" ORDER BY start DESC LIMIT ", limit).rows(&mut self.database).await?)
    }

    /// The `count` steps that were stored after a position, each with its fills if its market's facts are known.
    pub async fn steps(&mut self, after: i64, count: i64) -> Result<Vec<(FeedRow, Vec<Fill>)>> {
        let mut sql = Sql::new("SELECT * FROM feed");
        sql.bind(" WHERE id > ", after).bind(" AND id <= ", after + count).push(" ORDER BY id");
        let steps: Vec<FeedRow> = sql.rows(&mut self.database).await?;
        let markets = self.markets(&Vec::from_iter(steps.iter().map(|step| step.market))).await?;

        let mut sql = Sql::new("SELECT feed.id, trades.* FROM feed CROSS JOIN trades");
        sql.bind(" WHERE id > ", after).bind(" AND id <= ", after + count);
        sql.push(" AND trades.market = feed.market AND trades.sequence = feed.sequence ORDER BY id, place");
        let read = |row: &_| Ok((u64::read(row, "id")?, TradeRow::from_row(row)?));
        let mut fills = HashMap::<u64, Vec<_>>::new();
        for (id, row) in sql.map(&mut self.database, read).await? {
            let market = markets.iter().find(|market| market.address == row.market);
            fills.entry(id).or_default().extend(market.map(|market| Fill::new(&market.facts, row.trade())));
        }
        let with_fills = |step: FeedRow| {
            let fills = fills.remove(&step.id).unwrap_or_default();
            (step, fills)
        };
        Ok(steps.into_iter().map(with_fills).collect())
    }
}

impl TradeFilter {
    fn select(&self, sql: &mut Sql, side: Option<(&'static str, Pubkey)>, limit: i64) {
        let (mut low, mut high) = ((clamped(self.after), i64::MAX), (clamped(self.through), i64::MAX));
        match (self.order, self.beyond.map(|(sequence, index)| (clamped(sequence), index.into()))) {
            (Order::Oldest, Some(last)) => low = low.max(last),
            (Order::Newest, Some(last)) => high = high.min(last),
            (_, None) => {}
        }
        sql.bind("SELECT * FROM trades WHERE market = ", self.market);
        // The party is a part of the range and of the order, which leaves a planner no index but that side's.
        for (comparison, (sequence, place)) in [("sequence, place) > (", low), ("sequence, place) < (", high)]
        {
            match side {
                Some((side, party)) => {
                    sql.push(" AND (").push(side).push(", ").bind(comparison, party).push(", ")
                }
                None => sql.push(" AND (").push(comparison),
            };
            sql.bind("", sequence).bind(", ", place).push(")");
        }
        self.order.finish(sql, side.map(|(side, _)| side), limit);
    }
}

impl Order {
    fn finish(self, sql: &mut Sql, side: Option<&'static str>, limit: i64) {
        let direction = if self == Self::Oldest { " ASC" } else { " DESC" };
        sql.push(" ORDER BY ");
        for column in side.into_iter().chain(["sequence"]) {
            sql.push(column).push(direction).push(", ");
        }
        sql.push("place").push(direction).bind(" LIMIT ", limit);
    }
}
