//! `event fund`.

use anyhow::{Result, ensure};
use clap::Args;
use lastcall_client::{
    Error,
    sales::{BoxOfficeError, SaleFloat},
};

use super::find::WhichSale;
use crate::{
    input::Number,
    output::{Decimal, Record},
    session::Session,
};

#[derive(Args)]
pub struct Fund {
    #[command(flatten)]
    which: WhichSale,
    /// How much to add
    sol: Number,
}

impl Fund {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (lamports, client) = (self.sol.lamports()?, session.signer()?);
        ensure!(lamports > 0, "the SOL to add must be above zero");
        let found = self.which.find(session).await?;
        let sale = found.view.keys.sale;
        ensure!(!found.view.is_over(), Error::SaleRule(BoxOfficeError::SaleOver));
        let record = found.heading().with("added_sol", Decimal::sol(lamports));
        let preview = record.clone().and(describe_float(client.sale_float(&found.view).await?, false));
        let question =
            "Add this to the sale's float? What is left goes to the organiser when the sale closes.";
        session.confirm(&client, &[sale], preview, question).await?;
        session.print_outcome(record, &client.fund_sale(&sale, lamports).await?)
    }
}

pub fn describe_float(float: SaleFloat, is_over: bool) -> Record {
    let meaning = match float.rows {
        _ if is_over => "what is left of the float goes to the organiser when the sale closes",
        0 => "a reprice that needs a new row in the book is refused: add SOL with `lastcall event fund`",
        _ => "new rows in the book that reprices can still pay for",
    };
    Record::new()
        .with("float_sol", Decimal::sol(float.lamports))
        .with("float_rows", float.rows)
        .remark(meaning)
}
