//! How far the closing auction has got, and its result.

use bytemuck::{Pod, Zeroable};

use crate::encoding::Encode;
use crate::math::{Fixed, Scaled};
use crate::tables::Fractions;
use crate::units::{Cash, Lots, Price};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Auction {
    /// Whole lots on offer: the providers', and those of the asks that join.
    pub stock: Lots,
    pub sold: Lots,
    pub revenue: Cash,
    /// What the first lot sold paid.
    pub first_price: Price,
    /// What the latest lot sold paid. In a uniform auction, what every lot pays.
    pub last_price: Price,
    /// Lots bid for above the uniform price, while that is being found.
    pub counted: Lots,
    /// The stock of the sellers who have run out.
    pub emptied: Fixed,
    /// The part of `revenue` that `cash_per_risk` accounts for.
    pub shared: Fixed,
    /// What each unit of risk still selling has earned.
    pub cash_per_risk: Scaled,
    /// What each unit of risk gave in the end. Set with `is_drawn`.
    pub lots_per_risk: Scaled,
    /// Fractions of an atom, passed from each provider to the next.
    pub carry: Fractions,
    pub sellers: u32,
    /// 1 if it began before expiry.
    pub was_held: u8,
    /// 1 once no more bids can be served from the providers' stock.
    pub is_served: u8,
    /// 1 once every lot sold has been drawn from a seller.
    pub is_drawn: u8,
    pub spare: u8,
}
