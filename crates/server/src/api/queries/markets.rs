//! Finding markets, and reading their accounts and gaps.

use std::{collections::HashMap, ops::Deref};

use anyhow::Context;
use lastcall_client::{
    MarketKeys, MarketView, Snapshot,
    record::{Gap, MarketFacts, schema::Address},
};
use serde::Deserialize;
use solana_sdk::{
    clock::{Clock, UnixTimestamp},
    pubkey::Pubkey,
};
use utoipa::ToSchema;

use super::{reading::Reading, sql::Sql};
use crate::{
    api::refusal::{Refusal, Result},
    store::{
        self, Field, get,
        rows::{MarketRow, SnapshotRow},
    },
};

const MANY_STAKES: i64 = 200;

/// A market whose facts are known. Without them, its amounts would have no units.
pub struct StoredMarket {
    pub facts: MarketFacts,
    row: MarketRow,
}

/// The bytes of a market's own account, its creator's sale and its entrance, for those that are open.
#[derive(Default)]
pub struct Accounts {
    pub market: Option<Vec<u8>>,
    pub sale: Option<Vec<u8>>,
    pub entrance: Option<Vec<u8>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Open,
    Ended,
    Closed,
}

pub enum Search {
    /// Part of a folded name.
    Words(String),
    /// A market's address, or its token mint's.
    Address(Pubkey),
}

pub struct MarketFilter<'a> {
    pub now: UnixTimestamp,
    pub only_events: bool,
    pub search: Option<Search>,
    pub statuses: &'a [Status],
    pub creators: Option<&'a [Address]>,
    pub addresses: Option<&'a [Address]>,
    pub token_mints: Option<&'a [Address]>,
    pub owner: Option<Pubkey>,
}

impl Reading {
    pub async fn market(&mut self, address: &Pubkey) -> Result<StoredMarket> {
        get(&mut self.database, *address).await?.and_then(StoredMarket::of).ok_or(Refusal::NoMarket(*address))
    }

    /// In the order of their addresses.
    pub async fn markets(&mut self, addresses: &[Pubkey]) -> Result<Vec<StoredMarket>> {
        let mut sql = Sql::new("SELECT * FROM markets");
        sql.among(" WHERE address", addresses.iter().copied()).push(" ORDER BY address");
        Ok(sql.rows(&mut self.database).await?.into_iter().filter_map(StoredMarket::of).collect())
    }

    /// Walks up from `filter.now` by retrieval, and then down from it. `after` is a market's retrieval and address.
    pub async fn find_markets(
        &mut self,
        filter: &MarketFilter<'_>,
        after: Option<(UnixTimestamp, Pubkey)>,
        limit: i64,
    ) -> Result<Vec<StoredMarket>> {
        let after_in_past = after.filter(|(retrieval, _)| *retrieval <= filter.now);
        let has_many_stakes = self.has_many_stakes(filter.owner).await?;
        let mut rows = Vec::new();
        if after_in_past.is_none() {
            let mut sql = filter.select(Status::Open, has_many_stakes);
            match after {
                Some((at, address)) => {
                    sql.bind(" AND (retrieval, address) > (", at).bind(", ", address).push(")")
                }
                None => sql.bind(" AND retrieval > ", filter.now),
            };
            rows = self.first_markets(sql, " ORDER BY retrieval, address", limit).await?;
        }
        let room = limit - rows.len() as i64;
        if room > 0 && filter.statuses.iter().any(|status| *status != Status::Open) {
            let mut sql = filter.select(Status::Ended, has_many_stakes);
            match after_in_past {
                Some((at, address)) => {
                    sql.bind(" AND (retrieval, address) < (", at).bind(", ", address).push(")")
                }
                None => sql.bind(" AND retrieval <= ", filter.now),
            };
            rows.extend(self.first_markets(sql, " ORDER BY retrieval DESC, address DESC", room).await?);
        }
        Ok(rows.into_iter().filter_map(StoredMarket::of).collect())
    }

    /// The rows of the first markets whose addresses `sql` selects. To find the addresses first takes only an index,
    /// so PostgreSQL reads no row that it does not want.
    async fn first_markets(
        &mut self,
        mut sql: Sql,
        order: &'static str,
        limit: i64,
    ) -> Result<Vec<MarketRow>> {
        sql.push(order).bind(" LIMIT ", limit).nest_in("SELECT * FROM markets WHERE address IN").push(order);
        Ok(sql.rows(&mut self.database).await?)
    }

    async fn has_many_stakes(&mut self, owner: Option<Pubkey>) -> Result<bool> {
        let Some(owner) = owner else { return Ok(false) };
        let mut sql = Sql::new("SELECT 1 FROM stakes");
        sql.bind(" WHERE owner = ", owner).bind(" LIMIT 1 OFFSET ", MANY_STAKES);
        Ok(!sql.map(&mut self.database, |_| Ok(())).await?.is_empty())
    }

    pub async fn accounts(&mut self, markets: &[Pubkey]) -> Result<HashMap<Pubkey, Accounts>> {
        let mut sql = Sql::new(
            "SELECT address, \
             (SELECT account FROM snapshots WHERE snapshots.market = markets.address) AS market_account, \
             (SELECT account FROM sales WHERE sales.address = markets.sale) AS sale_account, \
             (SELECT account FROM entrances WHERE entrances.address = markets.entrance) AS entrance_account \
             FROM markets",
        );
        let found = sql.among(" WHERE address", markets.iter().copied()).map(&mut self.database, |row| {
            let accounts = Accounts {
                market: Field::read(row, "market_account")?,
                sale: Field::read(row, "sale_account")?,
                entrance: Field::read(row, "entrance_account")?,
            };
            Ok((Field::read(row, "address")?, accounts))
        });
        Ok(found.await?.into_iter().collect())
    }

    /// Reads the small snapshots among these at once, for [`Self::snapshot`] to give. Large ones wait for their turn,
    /// so that few are in memory together.
    pub async fn read_ahead(&mut self, markets: Vec<Pubkey>) -> Result<()> {
        let mut sql = Sql::new("SELECT * FROM snapshots");
        sql.among(" WHERE market", markets);
        sql.push(" AND length(ladder) + length(roster) + length(bids) + length(asks) < 32768");
        self.read_ahead = sql.rows(&mut self.database).await?;
        Ok(())
    }

    /// The market as it is stored, unless it has closed.
    pub async fn snapshot(&mut self, market: &Pubkey) -> Result<Option<Snapshot>> {
        let row = match self.read_ahead.iter().position(|row| row.market == *market) {
            Some(index) => Some(self.read_ahead.swap_remove(index)),
            None => get::<SnapshotRow>(&mut self.database, *market).await?,
        };
        Ok(row.map(|row| row.decode()).transpose().context("a stored snapshot cannot be read")?)
    }

    /// The market as the next action would find it, unless it has closed.
    pub async fn view(&mut self, market: &Pubkey) -> Result<Option<MarketView>> {
        let clock = Clock { slot: self.source.slot, unix_timestamp: self.source.time, ..Clock::default() };
        Ok(self.snapshot(market).await?.map(|snapshot| {
            MarketView::new(
                MarketKeys::of(self.source.exchange, *market, &snapshot.account),
                snapshot,
                &clock,
            )
        }))
    }

    /// The gaps of each of these markets. Few have any, and one query rules out the rest.
    pub async fn gaps_of_all(&mut self, markets: &[StoredMarket]) -> Result<Vec<Vec<Gap>>> {
        let addresses = || markets.iter().map(|market| market.address);
        let mut sql = Sql::new("SELECT address FROM cuts");
        sql.among(" WHERE address", addresses());
        sql.among(" UNION SELECT market FROM sales WHERE is_whole = 0 AND market", addresses());
        let flawed = sql.map(&mut self.database, |row| Pubkey::read(row, "address")).await?;
        let mut all = Vec::with_capacity(markets.len());
        for market in markets {
            let has_every_event =
                market.events == market.sequence && market.true_sequence == Some(market.sequence);
            let is_whole = has_every_event && market.last_unlogged == 0 && !flawed.contains(&market.address);
            all.push(if is_whole { Vec::new() } else { self.gaps(market, 0).await? });
        }
        Ok(all)
    }

    /// The gaps in a market's events after the one numbered `after`.
    pub async fn gaps(&mut self, market: &StoredMarket, after: u64) -> Result<Vec<Gap>> {
        Ok(store::gaps(&mut self.database, &market.row, after).await?)
    }
}

impl StoredMarket {
    fn of(mut row: MarketRow) -> Option<Self> {
        Some(Self { facts: row.facts.take()?.0, row })
    }
}

impl Deref for StoredMarket {
    type Target = MarketRow;

    fn deref(&self) -> &MarketRow {
        &self.row
    }
}

impl MarketFilter<'_> {
    /// `unless_closed` is the status of the markets that the caller is about to walk through.
    fn select(&self, unless_closed: Status, has_many_stakes: bool) -> Sql {
        let wanted = [(unless_closed, false), (Status::Closed, true)].into_iter();
        let mut sql = Sql::new("SELECT address FROM markets");
        sql.among(" WHERE is_closed", wanted.filter(|it| self.statuses.contains(&it.0)).map(|it| it.1));
        if self.only_events {
            sql.push(" AND is_event = 1");
        }
        match &self.search {
            Some(Search::Words(words)) => {
                let literal = words.replace('!', "!!").replace('%', "!%").replace('_', "!_");
                sql.bind(" AND folded_name LIKE ", format!("%{literal}%")).push(" ESCAPE '!'")
            }
            Some(Search::Address(it)) => {
                sql.bind(" AND (address = ", *it).bind(" OR token_mint = ", *it).push(")")
            }
            None => &mut sql,
        };
        let lists = [
            (" AND creator", self.creators),
            (" AND address", self.addresses),
            (" AND token_mint", self.token_mints),
        ];
        for (column, list) in lists {
            if let Some(list) = list {
                sql.among(column, list.iter().map(|address| address.0));
            }
        }
        if let Some(owner) = self.owner {
            // Few stakes are quickest to read and sort. With many, a walk through the markets soon fills its page.
            // PostgreSQL would turn `EXISTS` into a join that reads them all.
            let among = if has_many_stakes {
                " AND 1 = (SELECT 1 FROM stakes WHERE market = markets.address AND owner = "
            } else {
                " AND address IN (SELECT market FROM stakes WHERE owner = "
            };
            sql.bind(among, owner).push(")");
        }
        sql
    }
}
