//! One fill, with both of its sides.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use solana_sdk::{
    clock::UnixTimestamp,
    pubkey::{ParsePubkeyError, Pubkey},
    signature::Signature,
};

#[cfg(feature = "openapi")]
use super::schema;
use super::{Gap, GapCause, MarketFacts, text};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Trade {
    /// The number of the market's event that made this fill.
    pub sequence: u64,
    /// The fill's place among those of that event, from 0.
    pub index: u32,
    #[cfg_attr(feature = "openapi", schema(value_type = i64))]
    pub time: UnixTimestamp,
    pub kind: TradeKind,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = String))]
    pub buyer: Party,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = String))]
    pub seller: Party,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub lots: u64,
    /// The cash atoms that changed hands. With the pool on one side, they include its fee.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub cash: u64,
    /// The id of the buyer's resting order, if it had one.
    pub bid: Option<u64>,
    /// The id of the seller's resting order, if it had one.
    pub ask: Option<u64>,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Signature))]
    pub signature: Signature,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TradeKind {
    /// A taker traded with the pool.
    Curve,
    /// A taker filled a resting order.
    Book,
    /// A resting order woke, and traded with the pool.
    Waking,
    /// Providers who were leaving sold to the pool or to a bid.
    Liquidation,
    /// A sale placed its asks, and a bid or the pool took some at once.
    Reprice,
    Auction,
}

/// One side of a fill. In text it is an address, `pool` or `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Party {
    /// A wallet, or a program's account such as a sale.
    Owner(Pubkey),
    /// The providers together.
    Pool,
    /// The log lacks these fills, and only their total is known. A [`Gap`] says why.
    Unknown,
}

/// A market's fills, oldest first.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trades {
    pub market: MarketFacts,
    pub is_closed: bool,
    /// The market's latest event that was read. To go on from here, ask for what came after it.
    pub sequence: u64,
    pub trades: Vec<Trade>,
    pub gaps: Vec<Gap>,
}

impl Trades {
    /// Whether the market's latest events are missing, and nothing says that they are lost for good. A follower asks
    /// again from the same place, so that it skips none.
    pub fn is_catching_up(&self) -> bool {
        let is_tail = |gap: &Gap| gap.from.is_some() && gap.to.is_none_or(|to| to == self.sequence);
        self.gaps.iter().any(is_tail) && self.gaps.iter().all(|gap| gap.cause == GapCause::Missing)
    }
}

impl Trade {
    /// Cash atoms per lot, rounded down.
    pub fn price(&self) -> u64 {
        self.cash / self.lots.max(1)
    }

    pub fn involves(&self, owner: &Pubkey) -> bool {
        [self.buyer, self.seller].contains(&Party::Owner(*owner))
    }
}

impl TradeKind {
    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Curve => "curve",
            Self::Book => "book",
            Self::Waking => "waking",
            Self::Liquidation => "liquidation",
            Self::Reprice => "reprice",
            Self::Auction => "auction",
        }
    }
}

impl Party {
    pub fn owner(self) -> Option<Pubkey> {
        match self {
            Self::Owner(owner) => Some(owner),
            Self::Pool | Self::Unknown => None,
        }
    }
}

impl fmt::Display for Party {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Owner(owner) => owner.fmt(formatter),
            Self::Pool => formatter.write_str("pool"),
            Self::Unknown => formatter.write_str("unknown"),
        }
    }
}

impl FromStr for Party {
    type Err = ParsePubkeyError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "pool" => Ok(Self::Pool),
            "unknown" => Ok(Self::Unknown),
            address => address.parse().map(Self::Owner),
        }
    }
}
