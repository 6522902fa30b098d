//! `statement`.

use anyhow::Result;
use clap::Args;
use lastcall_client::{
    engine::Price,
    record::{Item, csv},
};
use solana_sdk::pubkey::Pubkey;

use super::describe;
use crate::{
    input::{MarketName, Number},
    output::{self, Decimal, Format, Record},
    session::Session,
    units::Units,
};

#[derive(Args)]
pub struct Statement {
    /// The market's address or, while it exists, the start of it
    market: MarketName,
    /// Whose statement [default: yours]
    #[arg(long, value_name = "ADDRESS")]
    owner: Option<Pubkey>,
    /// What a lot is worth to you, for the result against holding [default: the price of the last trade]
    #[arg(long, value_name = "CASH")]
    price: Option<Number>,
}

impl Statement {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (client, owner) = (session.reader(), session.owner_or_wallet(self.owner)?);
        let mut statement = client.statement(&self.market.address(&client).await?, &owner).await?;
        let units = Units::of_facts(&client, &statement.market).await?;
        if let Some(price) = &self.price {
            statement = statement.valued_at(units.read_price(price)?.0);
        }
        if session.format() == Format::Csv {
            return output::write_csv(&csv::of_statement(&statement), &statement.gaps);
        }

        let record = describe::heading(&statement.market, &units)
            .with("owner", owner)
            .with("closed", statement.is_closed)
            .detail("sequence", statement.sequence)
            .with("valued_at", statement.against_holding.map(|it| units.price(Price(it.price))))
            .remark(if self.price.is_some() {
                "a lot"
            } else {
                "a lot, by the last trade; --price names your own"
            })
            .and(describe::gaps(&statement.gaps));
        let amounts = |item: &Item| {
            Record::new()
                .with("tokens", item.tokens.map(|atoms| Decimal::signed(atoms, units.token.decimals)))
                .with("cash", item.cash.map(|atoms| Decimal::signed(atoms, units.cash.decimals)))
        };
        let items = statement.items();
        session.print(&if session.format() == Format::Text {
            let row =
                |item: &Item| Record::new().with("item", item.name.replace('_', " ")).and(amounts(item));
            record.with("statement", items.iter().map(row).collect::<Vec<_>>())
        } else {
            items.iter().fold(record, |record, item| record.with(item.name, amounts(item)))
        })
    }
}
