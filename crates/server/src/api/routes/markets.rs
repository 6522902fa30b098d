//! Markets, events and sales.

use axum::extract::State;
use lastcall_client::{
    fold_name,
    record::{Gap, schema::Address},
    server::wire::{Answer, MAX_LISTINGS},
};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::{
    context::{Api, Context},
    listing::{Listing, Sale},
    queries::{MarketFilter, Search, Status, StoredMarket},
    refusal::Refusal,
    request::{Cursor, Limit, List, Path, Query},
    shapes::Reply,
};

const MAX_SEARCH_CHARACTERS: usize = 256;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct Which {
    /// Part of the name, whatever its case, width or spacing. Or a market's whole address, or its token mint's.
    #[param(max_length = 256)]
    search: Option<String>,
    /// A market is `open` while it trades, `ended` from then on, and `closed` once its account has gone. The default
    /// is `open,ended`.
    #[param(value_type = Option<Vec<Status>>, inline, explode = false, max_items = 100)]
    status: Option<List<Status>>,
    #[param(value_type = Option<Vec<Address>>, explode = false, max_items = 100)]
    creators: Option<List<Address>>,
    #[param(value_type = Option<Vec<Address>>, explode = false, max_items = 100)]
    addresses: Option<List<Address>>,
    #[param(value_type = Option<Vec<Address>>, explode = false, max_items = 100)]
    token_mints: Option<List<Address>>,
    /// Only the markets in which this wallet has an order, a position or an invitation.
    #[param(inline)]
    owner: Option<Address>,
    /// Adds the accounts' own bytes.
    #[serde(default)]
    accounts: bool,
    #[param(minimum = 1, maximum = 100, default = 24)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    cursor: Option<Cursor<(i64, i64, Address)>>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct Detail {
    /// Adds the accounts' own bytes.
    #[serde(default)]
    accounts: bool,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct WhichSales {
    #[param(value_type = Option<Vec<Address>>, explode = false, max_items = 100)]
    organisers: Option<List<Address>>,
    /// Adds the accounts' own bytes.
    #[serde(default)]
    accounts: bool,
    #[param(minimum = 1, maximum = 100, default = 100)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    cursor: Option<Cursor<Address>>,
}

#[derive(Serialize, ToSchema)]
pub struct Market {
    #[serde(flatten)]
    listing: Listing,
    gaps: Vec<Gap>,
}

/// Markets
///
/// Those that still trade come first, the soonest to stop at the top. The rest follow, the latest to stop first.
#[utoipa::path(
    get,
    path = "/v1/markets",
    params(Which),
    responses((status = OK, description = "The answer", body = Answer<Vec<Listing>>))
)]
pub async fn markets(State(api): Api, Query(which): Query<Which>) -> Reply<Vec<Listing>> {
    list(&api, which, false).await
}

/// Events
///
/// The markets that have, or once had, their creator's sale or an entrance.
#[utoipa::path(
    get,
    path = "/v1/events",
    params(Which),
    responses((status = OK, description = "The answer", body = Answer<Vec<Listing>>))
)]
pub async fn events(State(api): Api, Query(which): Query<Which>) -> Reply<Vec<Listing>> {
    list(&api, which, true).await
}

async fn list(api: &Context, which: Which, only_events: bool) -> Reply<Vec<Listing>> {
    let limit = Limit::new("limit", which.limit, 24, MAX_LISTINGS)?;
    let search = which.search.as_deref().map(search_for).transpose()?;
    let mut reading = api.reader.begin().await?;
    // The cursor keeps the first page's time, or a market that stopped trading meanwhile would be listed twice.
    let now = which.cursor.map_or(reading.source.time, |Cursor((now, ..))| now);
    let owner = which.owner.map(|owner| owner.0);
    let filter = MarketFilter {
        now,
        only_events,
        search,
        statuses: which.status.as_deref().unwrap_or(&[Status::Open, Status::Ended]),
        creators: which.creators.as_deref(),
        addresses: which.addresses.as_deref(),
        token_mints: which.token_mints.as_deref(),
        owner,
    };
    let after = which.cursor.map(|Cursor((_, retrieval, address))| (retrieval, address.0));
    let mut found = reading.find_markets(&filter, after, limit.to_fetch()).await?;
    let key_of = |it: &StoredMarket| (now, it.facts.retrieval, Address(it.facts.address));
    let next = limit.cut(&mut found, key_of);
    let listings = Listing::of_all(&mut reading, &api.cards, &found, owner.as_ref(), which.accounts).await?;
    reading.page(listings, next)
}

fn search_for(typed: &str) -> Result<Search, Refusal> {
    if typed.chars().count() > MAX_SEARCH_CHARACTERS {
        let cause = format!("`search` may have at most {MAX_SEARCH_CHARACTERS} characters");
        return Err(Refusal::BadRequest(cause));
    }
    Ok(typed.trim().parse().map_or_else(|_| Search::Words(fold_name(typed)), Search::Address))
}

/// One market, open or closed
#[utoipa::path(
    get,
    path = "/v1/markets/{market}",
    params(("market" = inline(Address), Path), Detail),
    responses((status = OK, description = "The answer", body = Answer<Market>))
)]
pub async fn market(
    State(api): Api,
    Path(Address(market)): Path<Address>,
    Query(detail): Query<Detail>,
) -> Reply<Market> {
    let mut reading = api.reader.begin().await?;
    let stored = reading.market(&market).await?;
    let gaps = reading.gaps(&stored, 0).await?;
    let listing =
        Listing::of_all(&mut reading, &api.cards, &[stored], None, detail.accounts).await?.remove(0);
    reading.answer(Market { listing, gaps })
}

/// Sales
///
/// Every sale whose account is open, by address. Anyone can have one on any market.
#[utoipa::path(
    get,
    path = "/v1/sales",
    params(WhichSales),
    responses((status = OK, description = "The answer", body = Answer<Vec<Sale>>))
)]
pub async fn sales(State(api): Api, Query(which): Query<WhichSales>) -> Reply<Vec<Sale>> {
    let limit = Limit::new("limit", which.limit, MAX_LISTINGS, MAX_LISTINGS)?;
    let mut reading = api.reader.begin().await?;
    let after = which.cursor.map(|Cursor(Address(sale))| sale);
    let mut found = reading.sales(which.organisers.as_deref(), after, limit.to_fetch()).await?;
    let next = limit.cut(&mut found, |(address, _)| Address(*address));
    let now = reading.source.time;
    let sales = found.iter().map(|(address, bytes)| Sale::new(*address, bytes, now, which.accounts));
    reading.page(sales.collect::<anyhow::Result<_>>()?, next)
}
