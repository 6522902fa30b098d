//! When a sale's terms deserve a warning.

use lastcall_engine::Price;

use super::SaleTerms;
use crate::Warning;

impl Warning {
    /// The warning for a sale on a market with this reserve price.
    pub fn of_sale(terms: &SaleTerms, reserve_price: Price) -> Option<Self> {
        if reserve_price > terms.list {
            return Some(Self::ReserveAbovePrice);
        }
        (terms.lowest == terms.highest && reserve_price < terms.list).then_some(Self::AuctionUnderFaceValue)
    }
}
