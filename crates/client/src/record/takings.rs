//! What an organiser's sale sold, apart from resales.

use serde::{Deserialize, Serialize};
use solana_sdk::pubkey::Pubkey;

#[cfg(feature = "openapi")]
use super::schema;
use super::{Gap, MarketFacts, SaleTotals, Totals, Volume, text, totals::SELL};

/// A sale's books. `sold.cash` and `other` add up to `paid` and `owed`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[non_exhaustive]
pub struct Takings {
    pub market: MarketFacts,
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub organiser: Pubkey,
    /// The sale's address, which is the seller in each of its trades.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Address))]
    pub sale: Pubkey,
    /// The market's latest event that is counted.
    pub sequence: u64,
    /// The seats that were put on sale.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub seats: u128,
    pub sold: Volume,
    /// The part of `sold` that the auction sold.
    pub in_auction: Volume,
    /// The cash atoms that the organiser has been paid.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub paid: u128,
    /// What the sale has earned and not yet paid.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub owed: u128,
    /// What it paid beyond its trades: cash that someone sent it, or the proceeds of trades in a gap.
    #[serde(with = "text")]
    #[cfg_attr(feature = "openapi", schema(value_type = schema::Amount))]
    pub other: u128,
    pub gaps: Vec<Gap>,
}

impl Takings {
    /// Whether the record shows nothing of such a sale.
    pub fn is_empty(&self) -> bool {
        [self.seats, self.sold.lots, self.paid] == [0; 3]
    }

    /// `trading` has the totals of the sale's address, as a trader.
    pub fn new(
        market: &MarketFacts,
        [organiser, sale]: [Pubkey; 2],
        (trading, payments): (&Totals, &SaleTotals),
        sequence: u64,
        gaps: Vec<Gap>,
    ) -> Self {
        let (sold, paid) = (trading.traded(SELL), payments.paid(&market.cash_mint, &market.token_mint).cash);
        Self {
            market: market.clone(),
            organiser,
            sale,
            sequence,
            seats: payments.stocked_lots,
            sold,
            in_auction: trading.in_auction[SELL],
            paid,
            owed: sold.cash.saturating_sub(paid),
            other: paid.saturating_sub(sold.cash),
            gaps,
        }
    }
}
