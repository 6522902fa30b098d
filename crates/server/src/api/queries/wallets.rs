//! What a wallet has, and has done.

use std::collections::HashMap;

use lastcall_client::record::{OrderTotals, Totals, schema::Address};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};
use sqlx::FromRow;

use super::{
    reading::Reading,
    sql::{Sql, clamped},
};
use crate::{
    api::refusal::Result,
    store::{
        Field, Json, get, get_many,
        rows::{OfferRow, StakeRow, TotalsRow},
    },
};

/// An offer's time, market, sequence and index.
pub type OfferKey = (UnixTimestamp, Address, u64, u32);

impl Reading {
    pub async fn totals(&mut self, market: &Pubkey, owner: &Pubkey) -> Result<Totals> {
        let row = get::<TotalsRow>(&mut self.database, (*owner, *market)).await?;
        Ok(row.unwrap_or_default().totals.0)
    }

    /// The totals of a wallet and of its sales, in these markets.
    pub async fn totals_with_sales(&mut self, owner: &Pubkey, markets: &[Pubkey]) -> Result<Vec<TotalsRow>> {
        let keys =
            markets.iter().flat_map(|market| [(*owner, *market), (self.sale_of(market, owner), *market)]);
        let keys: Vec<_> = keys.collect();
        Ok(get_many(&mut self.database, &keys).await?)
    }

    /// For each of these markets in which a wallet has a stake, whether that is only an invitation.
    pub async fn stakes(&mut self, owner: &Pubkey, markets: &[Pubkey]) -> Result<HashMap<Pubkey, bool>> {
        let mut sql = Sql::new("SELECT * FROM stakes");
        sql.bind(" WHERE owner = ", *owner).among(" AND market", markets.iter().copied());
        let stakes: Vec<StakeRow> = sql.rows(&mut self.database).await?;
        Ok(stakes.into_iter().map(|stake| (stake.market, stake.is_only_invited)).collect())
    }

    /// The markets of a wallet's stakes and passes, and those of `mints`. The past adds its dealings and its sales.
    pub async fn markets_of(
        &mut self,
        owner: &Pubkey,
        mints: &[Address],
        with_past: bool,
        after: Option<Pubkey>,
        limit: i64,
    ) -> Result<Vec<Pubkey>> {
        const CURRENT: [&str; 2] = [
            "SELECT market FROM stakes WHERE owner = ",
            "SELECT market FROM passes CROSS JOIN entrances WHERE entrances.address = entrance AND holder = ",
        ];
        const PAST: [&str; 3] = [
            "SELECT market FROM totals WHERE owner = ",
            "SELECT market FROM redemptions CROSS JOIN entrances WHERE address = entrance AND holder = ",
            "SELECT market FROM sales WHERE organiser = ",
        ];
        let after = after.map_or_else(Vec::new, |market| market.stored());
        let mut sql = Sql::new(
            "SELECT address AS market FROM markets WHERE (is_closed = 0 OR EXISTS \
             (SELECT 1 FROM entrances WHERE entrances.address = markets.entrance AND account IS NOT NULL))",
        );
        sql.among(" AND token_mint", mints.iter().map(|mint| mint.0)).bind(" AND address > ", after.clone());
        for source in CURRENT.into_iter().chain(PAST.into_iter().filter(|_| with_past)) {
            sql.push(" UNION SELECT * FROM (").bind(source, *owner).bind(" AND market > ", after.clone());
            sql.bind(" ORDER BY market LIMIT ", limit).push(") AS source");
        }
        sql.bind(" ORDER BY market LIMIT ", limit);
        Ok(sql.map(&mut self.database, |row| Field::read(row, "market")).await?)
    }

    /// A wallet's offers as they were placed, the newest first, each with what has happened to it since.
    pub async fn offers(
        &mut self,
        owner: &Pubkey,
        market: Option<Pubkey>,
        before: Option<OfferKey>,
        limit: i64,
    ) -> Result<Vec<(OfferRow, OrderTotals)>> {
        let mut sql = Sql::new(
            "SELECT offers.*, (SELECT totals FROM order_totals AS since \
             WHERE since.market = offers.market AND since.order_id = offers.order_id) AS since FROM offers",
        );
        sql.bind(" WHERE owner = ", *owner);
        if let Some((time, Address(last_market), sequence, index)) = before {
            match market {
                Some(_) => sql.push(" AND (sequence, place) < ("),
                None => sql
                    .bind(" AND (time, market, sequence, place) < (", time)
                    .bind(", ", last_market)
                    .push(", "),
            };
            sql.bind("", clamped(sequence)).bind(", ", index).push(")");
        }
        match market {
            Some(market) => sql.bind(" AND market = ", market).push(" ORDER BY"),
            None => sql.push(" ORDER BY time DESC, market DESC,"),
        };
        let rows = sql.bind(" sequence DESC, place DESC LIMIT ", limit).map(&mut self.database, |row| {
            let since: Option<Json<OrderTotals>> = Field::read(row, "since")?;
            Ok((OfferRow::from_row(row)?, since.unwrap_or_default().0))
        });
        Ok(rows.await?)
    }
}
