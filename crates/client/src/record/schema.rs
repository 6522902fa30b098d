//! The strings in the record's JSON, as types that an OpenAPI description can name.

use serde::{Deserialize, Deserializer, Serialize, de::Error};
use solana_sdk::{pubkey::Pubkey, signature};
use utoipa::ToSchema;

use super::text;

/// An account's address, in base58.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[schema(value_type = String, pattern = "^[1-9A-HJ-NP-Za-km-z]{32,44}$")]
pub struct Address(#[serde(with = "text")] pub Pubkey);

/// A transaction's signature, in base58.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[schema(value_type = String, pattern = "^[1-9A-HJ-NP-Za-km-z]{64,88}$")]
pub struct Signature(#[serde(with = "text")] pub signature::Signature);

/// Whole atoms or lots, or a price in cash atoms per lot. It is a string, since JavaScript would round a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ToSchema)]
#[schema(value_type = String, pattern = "^[0-9]+$")]
pub struct Amount(#[serde(with = "text")] pub u128);

/// Whole atoms gained, or lost if negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[schema(value_type = String, pattern = "^-?[0-9]+$")]
pub struct Gain(#[serde(with = "text")] pub i128);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Buy,
    Sell,
}

impl<'de> Deserialize<'de> for Address {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let address = String::deserialize(from)?.parse();
        address.map(Self).map_err(|_| Error::custom("an address is 32 bytes in base58"))
    }
}

impl From<u64> for Amount {
    fn from(amount: u64) -> Self {
        Self(amount.into())
    }
}
