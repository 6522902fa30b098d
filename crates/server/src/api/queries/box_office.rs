//! Sales, entrances, passes and admissions.

use std::collections::HashMap;

use lastcall_client::record::{SaleTotals, schema::Address};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey, signature::Signature};
use sqlx::FromRow;

use super::{reading::Reading, sql::Sql};
use crate::{
    api::refusal::Result,
    store::{
        Field, get,
        rows::{AdmissionRow, EntranceRow, PassRow, SaleRow},
    },
};

impl Reading {
    pub async fn sale_totals(&mut self, sale: &Pubkey) -> Result<SaleTotals> {
        Ok(get::<SaleRow>(&mut self.database, *sale).await?.unwrap_or_default().totals.0)
    }

    /// The addresses and the accounts of the sales that are open.
    pub async fn sales(
        &mut self,
        organisers: Option<&[Address]>,
        after: Option<Pubkey>,
        limit: i64,
    ) -> Result<Vec<(Pubkey, Vec<u8>)>> {
        let mut sql = Sql::new("SELECT address, account FROM sales WHERE account IS NOT NULL");
        if let Some(organisers) = organisers {
            sql.among(" AND organiser", organisers.iter().map(|organiser| organiser.0));
        }
        if let Some(after) = after {
            sql.bind(" AND address > ", after);
        }
        let read = |row: &_| Ok((Field::read(row, "address")?, Field::read(row, "account")?));
        Ok(sql.bind(" ORDER BY address LIMIT ", limit).map(&mut self.database, read).await?)
    }

    pub async fn entrance(&mut self, address: &Pubkey) -> Result<Option<EntranceRow>> {
        Ok(get(&mut self.database, *address).await?)
    }

    /// A holder's open passes for these entrances, by entrance.
    pub async fn passes(
        &mut self,
        holder: &Pubkey,
        entrances: Vec<Pubkey>,
    ) -> Result<HashMap<Pubkey, PassRow>> {
        let mut sql = Sql::new("SELECT * FROM passes");
        sql.bind(" WHERE holder = ", *holder).among(" AND entrance", entrances);
        let passes: Vec<PassRow> = sql.rows(&mut self.database).await?;
        Ok(passes.into_iter().map(|pass| (pass.entrance, pass)).collect())
    }

    /// The newest first, each with its door's name. `before` is an admission's time, signature and place.
    pub async fn admissions(
        &mut self,
        entrance: &Pubkey,
        holder: Option<Pubkey>,
        before: Option<(UnixTimestamp, Signature, u32)>,
        limit: i64,
    ) -> Result<Vec<(AdmissionRow, Option<String>)>> {
        let mut sql =
            Sql::new("SELECT *, (SELECT name FROM doors WHERE address = door) AS door_name FROM admissions");
        sql.bind(" WHERE entrance = ", *entrance);
        if let Some(holder) = holder {
            sql.bind(" AND holder = ", holder);
        }
        if let Some((time, signature, place)) = before {
            sql.bind(" AND (time, signature, place) < (", time)
                .bind(", ", signature)
                .bind(", ", place)
                .push(")");
        }
        sql.bind(" ORDER BY time DESC, signature DESC, place DESC LIMIT ", limit);
        let read = |row: &_| Ok((AdmissionRow::from_row(row)?, Field::read(row, "door_name")?));
        Ok(sql.map(&mut self.database, read).await?)
    }
}
