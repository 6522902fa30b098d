//! `event export`.

use anyhow::{Context, Result, ensure};
use lastcall_client::record::csv;

use super::find::WhichSale;
use crate::{
    commands::record::describe,
    output::{self, Record},
    session::Session,
    units::Units,
};

pub async fn run(session: &Session, which: &WhichSale) -> Result<()> {
    let client = session.reader();
    let market = which.market.address(&client).await?;
    let facts = client.market_facts(&market).await?;
    let (mut takings, mut trades) =
        client.takings(&market, &which.organiser.unwrap_or(facts.creator)).await?;
    if which.organiser.is_none() && takings.is_empty() {
        let own =
            session.owner_or_wallet(None).context("the market's creator has no sale: add --organiser")?;
        if own != facts.creator {
            (takings, trades) = client.takings(&market, &own).await?;
        }
    }
    ensure!(
        !takings.is_empty() || !takings.gaps.is_empty(),
        "{} has never had a sale on market {market}: --organiser names another",
        takings.organiser
    );

    let units = Units::of_facts(&client, &facts).await?;
    let totals = describe::heading(&facts, &units)
        .with("organiser", takings.organiser)
        .detail("sale", takings.sale)
        .with("seats", units.token.amount(facts.tokens(takings.seats)))
        .with("sold", units.token.amount(facts.tokens(takings.sold.lots)))
        .with("revenue", units.cash.amount(takings.sold.cash))
        .with("in_the_auction", describe::volume(takings.in_auction, &facts, &units))
        .with("paid", units.cash.amount(takings.paid))
        .with("still_to_collect", units.cash.amount(takings.owed))
        .with("paid_beyond_sales", (takings.other > 0).then(|| units.cash.amount(takings.other)))
        .remark("cash that someone sent to the sale, or sales in a gap");
    if session.format().is_json() {
        let trades = Record::new().with("trades", describe::trades(&trades, &units));
        return session.print(&totals.and(describe::gaps(&takings.gaps)).and(trades));
    }
    session.format().print_aside(&totals);
    output::write_csv(&csv::of_trades(&facts, &trades, &takings.gaps), &takings.gaps)
}
