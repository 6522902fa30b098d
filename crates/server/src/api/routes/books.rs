//! A wallet's statement, and an organiser's takings.

use axum::extract::State;
use lastcall_client::{
    record::{Dealings, Statement, Takings, schema::Address},
    server::wire::Answer,
};

use crate::api::{
    context::Api,
    request::{Nothing, Path, Query},
    shapes::Reply,
};

/// A wallet's statement
///
/// What it put into a market and took out, with its own sale there.
#[utoipa::path(
    get,
    path = "/v1/markets/{market}/statements/{owner}",
    params(("market" = inline(Address), Path), ("owner" = inline(Address), Path)),
    responses((status = OK, description = "The answer", body = Answer<Statement>))
)]
pub async fn statement(
    State(api): Api,
    Path((market, owner)): Path<(Address, Address)>,
    _: Query<Nothing>,
) -> Reply<Statement> {
    let (market, owner) = (market.0, owner.0);
    let mut reading = api.reader.begin().await?;
    let stored = reading.market(&market).await?;
    let sale = reading.sale_of(&market, &owner);
    let snapshot = reading.snapshot(&market).await?;
    let statement = Statement::new(Dealings {
        market: &stored.facts,
        owner,
        totals: &reading.totals(&market, &owner).await?,
        sale_trading: &reading.totals(&market, &sale).await?,
        sale: &reading.sale_totals(&sale).await?,
        live: snapshot.as_ref().map(|snapshot| &snapshot.engine),
        swept: stored.swept(),
        sequence: stored.sequence,
        last_price: stored.last_price(),
        gaps: reading.gaps(&stored, 0).await?,
    });
    reading.answer(statement)
}

/// An organiser's takings
///
/// What their sale sold, apart from resales. Its fills are the market's whose seller is `sale`.
#[utoipa::path(
    get,
    path = "/v1/markets/{market}/takings/{organiser}",
    params(("market" = inline(Address), Path), ("organiser" = inline(Address), Path)),
    responses((status = OK, description = "The answer", body = Answer<Takings>))
)]
pub async fn takings(
    State(api): Api,
    Path((market, organiser)): Path<(Address, Address)>,
    _: Query<Nothing>,
) -> Reply<Takings> {
    let (market, organiser) = (market.0, organiser.0);
    let mut reading = api.reader.begin().await?;
    let stored = reading.market(&market).await?;
    let sale = reading.sale_of(&market, &organiser);
    let totals = (&reading.totals(&market, &sale).await?, &reading.sale_totals(&sale).await?);
    let gaps = reading.gaps(&stored, 0).await?;
    reading.answer(Takings::new(&stored.facts, [organiser, sale], totals, stored.sequence, gaps))
}
