//! Prices as they were, and as they are.

use axum::extract::State;
use lastcall_client::{
    PriceLevel,
    engine::Side,
    record::{
        Gap, MarketFacts, Volume,
        schema::{Address, Amount},
    },
    server::wire::Answer,
};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::{
    api::{
        context::Api,
        request::{Cursor, Limit, Path, Query},
        shapes::Reply,
    },
    store::rows::CandleRow,
};

/// Each one's value is its seconds.
#[derive(Clone, Copy, Deserialize, ToSchema)]
enum Interval {
    #[serde(rename = "1m")]
    Minute = 60,
    #[serde(rename = "15m")]
    Quarter = 900,
    #[serde(rename = "1h")]
    Hour = 3_600,
    #[serde(rename = "1d")]
    Day = 86_400,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct WhichCandles {
    /// The default is `1h`. Days begin at midnight UTC.
    #[param(inline)]
    interval: Option<Interval>,
    /// The earliest start of a candle.
    from: Option<i64>,
    /// The latest start of a candle.
    to: Option<i64>,
    #[param(minimum = 1, maximum = 1000, default = 200)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    cursor: Option<Cursor<i64>>,
}

#[derive(Serialize, ToSchema)]
pub struct Candles {
    market: MarketFacts,
    /// The market's latest event that is counted.
    sequence: u64,
    candles: Vec<Candle>,
    gaps: Vec<Gap>,
}

/// A price is a fill's cash over its lots, rounded down.
#[derive(Serialize, ToSchema)]
struct Candle {
    start: i64,
    open: Amount,
    high: Amount,
    low: Amount,
    close: Amount,
    volume: Volume,
    /// How many fills there were.
    trades: u64,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct HowDeep {
    /// The most prices on each side.
    #[param(minimum = 1, maximum = 500, default = 50)]
    levels: Option<u32>,
}

#[derive(Serialize, ToSchema)]
pub struct Depth {
    market: MarketFacts,
    /// The market's latest event that is counted.
    sequence: u64,
    /// The pool's price before its fee. Null without providers.
    spot: Option<Amount>,
    bids: Vec<Level>,
    asks: Vec<Level>,
}

/// The resting orders at one price.
#[derive(Serialize, ToSchema)]
struct Level {
    price: Amount,
    lots: Amount,
    orders: u32,
}

/// A market's candles
///
/// The newest come first. An interval without a fill has none.
#[utoipa::path(
    get,
    path = "/v1/markets/{market}/candles",
    params(("market" = inline(Address), Path), WhichCandles),
    responses((status = OK, description = "The answer", body = Answer<Candles>))
)]
pub async fn candles(
    State(api): Api,
    Path(Address(market)): Path<Address>,
    Query(which): Query<WhichCandles>,
) -> Reply<Candles> {
    let limit = Limit::new("limit", which.limit, 200, 1_000)?;
    let seconds = which.interval.unwrap_or(Interval::Hour) as i64;
    let before_cursor = which.cursor.map_or(i64::MAX, |Cursor(start)| start.saturating_sub(1));
    let starts = which.from.unwrap_or(0)..=which.to.unwrap_or(i64::MAX).min(before_cursor);
    let mut reading = api.reader.begin().await?;
    let stored = reading.market(&market).await?;
    let mut rows = reading.candles(&market, seconds, starts, limit.to_fetch()).await?;
    let next = limit.cut(&mut rows, |last| last.start);
    let candles = rows.into_iter().map(Candle::new).collect();
    let gaps = reading.gaps(&stored, 0).await?;
    reading.page(Candles { sequence: stored.sequence, market: stored.facts, candles, gaps }, next)
}

/// A market's book
///
/// The best prices come first, as the next trade would find them. Both sides are empty once trading is over.
#[utoipa::path(
    get,
    path = "/v1/markets/{market}/depth",
    params(("market" = inline(Address), Path), HowDeep),
    responses((status = OK, description = "The answer", body = Answer<Depth>))
)]
pub async fn depth(
    State(api): Api,
    Path(Address(market)): Path<Address>,
    Query(how_deep): Query<HowDeep>,
) -> Reply<Depth> {
    let levels = Limit::new("levels", how_deep.levels, 50, 500)?.rows();
    let mut reading = api.reader.begin().await?;
    let stored = reading.market(&market).await?;
    let is_trading = reading.source.time < stored.facts.retrieval;
    let view = if is_trading { reading.view(&market).await? } else { None };
    let level =
        |it: PriceLevel| Level { price: it.price.0.into(), lots: it.lots.0.into(), orders: it.orders };
    let side = |side| view.iter().flat_map(|view| view.depth(side)).take(levels).map(level).collect();
    reading.answer(Depth {
        sequence: stored.sequence,
        market: stored.facts,
        spot: view.as_ref().and_then(|view| view.spot()).map(|spot| spot.rounded().into()),
        bids: side(Side::Buy),
        asks: side(Side::Sell),
    })
}

impl Candle {
    fn new(CandleRow { start, fills, .. }: CandleRow) -> Self {
        let [open, high, low, close] = [fills.open, fills.high, fills.low, fills.close].map(Amount::from);
        Self { start, open, high, low, close, volume: fills.volume, trades: fills.count }
    }
}
