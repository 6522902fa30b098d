//! `event list`, `event show` and `event reprice`.

use anyhow::Result;
use lastcall_client::{
    box_office::sales::pricing::PERIODS,
    engine::Lots,
    sales::{ListedSale, Sale, SaleTerms},
};
use solana_sdk::pubkey::Pubkey;

use super::{
    find::{FoundSale, WhichSale},
    float::describe_float,
};
use crate::{
    commands::exchange::describe,
    output::{Date, Record},
    session::Session,
    units::Units,
};

const BIDS_SHOWN: usize = 20;

pub async fn list(session: &Session, organiser: Option<&Pubkey>) -> Result<()> {
    let client = session.reader();
    client.check_box_office().await?;
    let (sales, markets, clock) =
        tokio::try_join!(client.list_sales(organiser), client.list_markets(), client.connection().clock())?;
    let row = |ListedSale { keys, account, .. }: &ListedSale| {
        let market = markets.iter().find(|market| market.keys.market == keys.market).map(|it| &it.account);
        Record::new()
            .with("market", keys.market)
            .detail("sale", keys.sale)
            .with("organiser", keys.organiser)
            .with("status", status(account, clock.unix_timestamp))
            .with("seats", account.terms.seats.0)
            .with("starts", market.map(|market| Date(market.state.params.expiry)))
            .detail("sales_close", Date(account.retrieval))
            .detail("token_mint", keys.token_mint.address)
            .detail("cash_mint", keys.cash_mint.address)
            .with("name", market.map(|market| market.name()))
    };
    session.print(&Record::new().with("sales", sales.iter().map(row).collect::<Vec<_>>()))
}

pub async fn show(session: &Session, which: &WhichSale) -> Result<()> {
    let found = which.find(session).await?;
    let FoundSale { view, units } = &found;
    let (sale, now, collectable) = (&view.account, view.now, view.collectable());
    let params = view.market.as_ref().map(|market| &market.account.state.params);
    let bids = view.waiting_bids();
    let wanted = bids.iter().fold(Lots::ZERO, |total, level| total + level.lots);
    let bids = bids.iter().take(BIDS_SHOWN).map(|level| {
        Record::new().with("price", units.price(level.price)).with("tokens", units.lots(level.lots))
    });
    let record = found
        .heading()
        .with("status", status(sale, now))
        .date("starts", params.map(|params| params.expiry), now)
        .date("sales_close", sale.retrieval, now)
        .with("price_now", view.price().map(|price| units.price(price)))
        .with("sold", units.lots(view.sold()))
        .with("planned_sold", units.lots(view.planned()))
        .with("unsold", units.lots(view.unsold()))
        .with("revenue", units.cash(view.revenue()))
        .with("cash_to_collect", units.cash(collectable.cash))
        .with("tokens_to_collect", units.tokens(collectable.tokens))
        .with("period", u32::from(sale.period_at(now)))
        .remark(format!("of 0 to {}", PERIODS - 1))
        .date("next_reprice", view.next_reprice(), now)
        .and(describe_float(session.reader().sale_float(view).await?, view.is_over()))
        .and(describe_terms(&sale.terms, units))
        .with("reserve_price", params.map(|params| units.price(params.reserve_price)))
        .with("token_mint", sale.token_mint)
        .and(describe::ticket_risks(session, &sale.token_mint).await?)
        .with("cash_mint", sale.cash_mint)
        .with("tokens_bid_for", units.lots(wanted))
        .with("bids", bids.collect::<Vec<_>>());
    session.print(&record)
}

pub async fn reprice(session: &Session, which: &WhichSale) -> Result<()> {
    let (found, client) = (which.find(session).await?, session.signer()?);
    let outcome = client.reprice(&found.view.keys.sale).await?;
    // The reprice has landed, so nothing from here on may fail.
    let price = client.sale(&found.view.keys.sale).await.ok().and_then(|view| view.price());
    session.print_outcome(
        found.heading().with("price_now", price.map(|price| found.units.price(price))),
        &outcome,
    )
}

pub fn describe_terms(terms: &SaleTerms, units: &Units) -> Record {
    Record::new()
        .with("seats", units.lots(terms.seats))
        .with("price", units.price(terms.list))
        .remark("while sales keep to the plan")
        .with("lowest", units.price(terms.lowest))
        .with("highest", units.price(terms.highest))
}

fn status(sale: &Sale, now: i64) -> &'static str {
    match (sale.ended, sale.is_over(now)) {
        (true, _) => "ended",
        (_, true) => "over",
        _ => "selling",
    }
}
