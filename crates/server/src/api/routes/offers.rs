//! What became of a wallet's orders.

use std::collections::BTreeMap;

use axum::extract::State;
use lastcall_client::{
    record::{Stage, schema::Address},
    server::wire::{Answer, Coverage, MAX_OFFERS, MarketOffer, WalletOffers},
};
use serde::Deserialize;
use utoipa::IntoParams;

use crate::api::{
    context::Api,
    queries::OfferKey,
    request::{Cursor, Limit, Path, Query},
    shapes::Reply,
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct Which {
    /// Only those in this market.
    #[param(inline)]
    market: Option<Address>,
    #[param(minimum = 1, maximum = 500, default = 50)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    cursor: Option<Cursor<OfferKey>>,
}

/// A wallet's offers
///
/// Every order that it placed, open or ended, the newest first.
#[utoipa::path(
    get,
    path = "/v1/wallets/{owner}/offers",
    params(("owner" = inline(Address), Path), Which),
    responses((status = OK, description = "The answer", body = Answer<WalletOffers>))
)]
pub async fn offers(
    State(api): Api,
    Path(Address(owner)): Path<Address>,
    Query(which): Query<Which>,
) -> Reply<WalletOffers> {
    let limit = Limit::new("limit", which.limit, 50, MAX_OFFERS)?;
    let market = which.market.map(|market| market.0);
    let mut reading = api.reader.begin().await?;
    let mut placed = reading.offers(&owner, market, which.cursor.map(|it| it.0), limit.to_fetch()).await?;
    let next =
        limit.cut(&mut placed, |(last, _)| (last.time, Address(last.market), last.sequence, last.place));
    let stored = match market {
        Some(market) => vec![reading.market(&market).await?],
        None => reading.markets(&Vec::from_iter(placed.iter().map(|(row, _)| row.market))).await?,
    };

    // One market's books are in memory at a time, and the offers are then put back in order.
    let (mut offers, mut markets) = (BTreeMap::new(), Vec::new());
    for (gaps, market) in reading.gaps_of_all(&stored).await?.into_iter().zip(stored) {
        let snapshot = if market.is_settled { None } else { reading.snapshot(&market.address).await? };
        let stage =
            snapshot.as_ref().map_or(Stage::Over, |it| Stage::Trading(&it.engine, reading.source.time));
        for (place, (row, since)) in placed.iter().enumerate().filter(|(_, it)| it.0.market == market.address)
        {
            let offer = row.offer.0.clone().after(since, &market.facts, stage);
            offers.insert(place, MarketOffer { market: row.market, offer });
        }
        markets.push(Coverage {
            gaps,
            is_closed: market.is_closed,
            sequence: market.sequence,
            market: market.facts,
        });
    }
    reading.page(WalletOffers { offers: offers.into_values().collect(), markets }, next)
}
