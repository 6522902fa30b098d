//! The parts of the API's JSON that the server and this client share. The JSON is a promise, and these types are not.

use serde::{Deserialize, Serialize};
use solana_sdk::{hash::Hash, pubkey::Pubkey};

#[cfg(feature = "openapi")]
use crate::record::schema;
use crate::record::{Gap, MarketFacts, Offer, text};

pub const MAX_LISTINGS: u32 = 100;
pub const MAX_OFFERS: u32 = 500;
pub const MAX_TRADES: u32 = 1_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Answer<T> {
    pub source: Source,
    pub data: T,
    /// The `cursor` of the next page, or null if this is the last.
    pub next: Option<String>,
}

/// What an answer is about, and how fresh it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Source {
    /// The chain's genesis hash.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = String))]
    pub chain: Hash,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub exchange: Pubkey,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub box_office: Pubkey,
    /// The server has read the chain up to this slot.
    pub slot: u64,
    /// The chain's clock in that slot, in Unix seconds.
    pub time: i64,
    /// Whether the server is catching up, or has lost its node.
    pub is_behind: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Failure {
    /// Null until the server has read from the chain.
    pub source: Option<Source>,
    pub error: Cause,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Cause {
    /// A word for programs, such as `bad_request`, `no_market` or `rate_limited`.
    pub code: String,
    pub message: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct WalletOffers {
    /// The newest first.
    pub offers: Vec<MarketOffer>,
    /// Each market of these offers.
    pub markets: Vec<Coverage>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct MarketOffer {
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub market: Pubkey,
    #[serde(flatten)]
    pub offer: Offer,
}

/// How much of a market's past the server has.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Coverage {
    pub market: MarketFacts,
    pub is_closed: bool,
    /// The market's latest event that is counted.
    pub sequence: u64,
    pub gaps: Vec<Gap>,
}
