//! What a record needs to know of its market.

use lastcall::{events::MarketDescribed, state::Market};
use lastcall_engine::limits::MAX_FEE_BPS;
use serde::{Deserialize, Serialize};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

#[cfg(feature = "openapi")]
use super::schema;
use super::text;
use crate::soundness::is_time;

/// A market's name, units and dates, which never change and outlast its account.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct MarketFacts {
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub address: Pubkey,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub creator: Pubkey,
    pub name: String,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub cash_mint: Pubkey,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub token_mint: Pubkey,
    pub cash_decimals: u8,
    pub token_decimals: u8,
    /// Token atoms in one lot.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub lot_size: u64,
    pub fee_bps: u16,
    #[cfg_attr(feature = "openapi", schema(value_type = i64))]
    pub start: UnixTimestamp,
    #[cfg_attr(feature = "openapi", schema(value_type = i64))]
    pub retrieval: UnixTimestamp,
    #[cfg_attr(feature = "openapi", schema(value_type = i64))]
    pub expiry: UnixTimestamp,
}

impl MarketFacts {
    pub fn of_account(address: &Pubkey, account: &Market) -> Self {
        Self::of_event(&account.description(address))
    }

    pub(super) fn of_event(event: &MarketDescribed) -> Self {
        let name = event.name.split(|&byte| byte == 0).next().unwrap_or_default();
        Self {
            address: event.market,
            creator: event.creator,
            name: String::from_utf8_lossy(name).into_owned(),
            cash_mint: event.cash_mint,
            token_mint: event.token_mint,
            cash_decimals: event.cash_decimals,
            token_decimals: event.token_decimals,
            lot_size: event.lot_size.0,
            fee_bps: event.fee_bps,
            start: event.start,
            retrieval: event.retrieval,
            expiry: event.expiry,
        }
    }

    /// Whether a market can have these terms. A node or a server can send anything.
    pub fn is_sound(&self) -> bool {
        self.lot_size > 0
            && self.fee_bps <= MAX_FEE_BPS
            && [self.start, self.retrieval, self.expiry].into_iter().all(is_time)
    }

    /// The token atoms in so many lots.
    pub fn tokens(&self, lots: impl Into<u128>) -> u128 {
        lots.into().saturating_mul(self.lot_size.into())
    }
}
