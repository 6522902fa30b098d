//! A market's fills.

use axum::extract::State;
use lastcall_client::{
    record::{Gap, MarketFacts, Trade, schema::Address},
    server::wire::{Answer, MAX_TRADES},
};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::api::{
    context::Api,
    queries::{Order, TradeFilter},
    request::{Cursor, Limit, Path, Query},
    shapes::{Fill, Reply},
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct Which {
    /// Only the fills of this wallet, and of its sale.
    #[param(inline)]
    owner: Option<Address>,
    /// Only the events after the one with this number.
    #[serde(default)]
    after: u64,
    /// Which come first. The default is `oldest`.
    #[param(inline)]
    order: Option<Order>,
    #[param(minimum = 1, maximum = 1000, default = 100)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    cursor: Option<Cursor<(u64, u64, u32)>>,
}

#[derive(Serialize, ToSchema)]
pub struct Trades {
    market: MarketFacts,
    is_closed: bool,
    /// The market's latest event when the first page was read. After the last page, pass it as `after` to go on.
    sequence: u64,
    trades: Vec<Fill>,
    gaps: Vec<Gap>,
}

/// A market's fills
#[utoipa::path(
    get,
    path = "/v1/markets/{market}/trades",
    params(("market" = inline(Address), Path), Which),
    responses((status = OK, description = "The answer", body = Answer<Trades>))
)]
pub async fn trades(
    State(api): Api,
    Path(Address(market)): Path<Address>,
    Query(which): Query<Which>,
) -> Reply<Trades> {
    let limit = Limit::new("limit", which.limit, 100, MAX_TRADES)?;
    let mut reading = api.reader.begin().await?;
    let stored = reading.market(&market).await?;
    let sequence = which.cursor.map_or(stored.sequence, |Cursor((pinned, ..))| pinned.min(stored.sequence));
    let filter = TradeFilter {
        market,
        parties: which.owner.map(|Address(owner)| [owner, reading.sale_of(&market, &owner)]),
        after: which.after,
        through: sequence,
        order: which.order.unwrap_or(Order::Oldest),
        beyond: which.cursor.map(|Cursor((_, sequence, index))| (sequence, index)),
    };
    let mut trades = reading.trades(&filter, limit.to_fetch()).await?;
    let next = limit.cut(&mut trades, |last: &Trade| (sequence, last.sequence, last.index));
    let page = Trades {
        gaps: reading.gaps(&stored, which.after).await?,
        trades: trades.into_iter().map(|trade| Fill::new(&stored.facts, trade)).collect(),
        is_closed: stored.is_closed && sequence == stored.sequence,
        market: stored.facts,
        sequence,
    };
    reading.page(page, next)
}
