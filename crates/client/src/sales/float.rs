//! A sale's float: the SOL from which its reprices pay for rows in the book.

use box_office::sales::float::{BOOK_ROW_BYTES, opening_rows};
use lastcall_engine::Lots;
use solana_sdk::pubkey::Pubkey;
use solana_system_interface::instruction::transfer;

use super::{Sale, SaleFloat, SaleView};
use crate::{BoxOfficeError, Client, Error, Result, exchange::Outcome};

impl Client {
    /// The lamports that a new sale of this many seats takes from its organiser for its float.
    pub async fn opening_float(&self, seats: Lots) -> Result<u64> {
        let (_, row) = self.rents_of_sale_and_row().await?;
        Ok(opening_rows(seats).saturating_mul(row))
    }

    /// What is left of a sale's float.
    pub async fn sale_float(&self, sale: &SaleView) -> Result<SaleFloat> {
        let (own, row) = self.rents_of_sale_and_row().await?;
        let lamports = sale.lamports.saturating_sub(own);
        Ok(SaleFloat { lamports, rows: lamports.checked_div(row).unwrap_or(u64::MAX) })
    }

    /// Adds to the float of a sale that is still selling. What it has left goes to the organiser when it closes.
    pub async fn fund_sale(&self, sale: &Pubkey, lamports: u64) -> Result<Outcome> {
        // SOL that reached a closed sale's address could never be taken out.
        if self.sale(sale).await?.is_over() {
            return Err(Error::SaleRule(BoxOfficeError::SaleOver));
        }
        self.send(&[transfer(&self.owner()?, sale, lamports)]).await
    }

    async fn rents_of_sale_and_row(&self) -> Result<(u64, u64)> {
        let (own, with_a_row) = futures::try_join!(
            self.connection.rent(Sale::SIZE),
            self.connection.rent(Sale::SIZE + usize::from(BOOK_ROW_BYTES))
        )?;
        Ok((own, with_a_row.saturating_sub(own)))
    }
}
