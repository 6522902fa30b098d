//! The JSON that several routes share.

use axum::Json;
use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall_client::{
    record::{MarketFacts, Trade, schema::Amount},
    server::wire::Answer,
};
use serde::Serialize;
use utoipa::ToSchema;

use super::refusal::Result;

pub type Reply<T> = Result<Json<Answer<T>>>;

/// One fill, with both of its sides.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Fill {
    #[serde(flatten)]
    pub trade: Trade,
    /// The token atoms in its lots.
    pub tokens: Amount,
}

impl Fill {
    pub fn new(market: &MarketFacts, trade: Trade) -> Self {
        Self { tokens: Amount(market.tokens(trade.lots)), trade }
    }
}

/// An account's bytes, if the caller has asked for them.
pub fn raw(is_wanted: bool, account: &[u8]) -> Option<String> {
    is_wanted.then(|| BASE64_STANDARD.encode(account))
}
