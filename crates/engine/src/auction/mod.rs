//! The closing auction, and the winding up that follows it or, after expiry, replaces it.
//!
//! Lots are drawn from providers in proportion to risk, so each runs out when the lots drawn per unit of risk
//! reach its stock over its risk. [`sellers`] ranks providers by that. [`sweep`] then visits each once, while
//! [`bids`] serves the book just far enough. The [`asks`] that join the auction sell after all that stock.

mod asks;
mod bids;
mod sellers;
mod sweep;

use bytemuck::{Pod, Zeroable};

use crate::math::{Fixed, Scaled};
use crate::{Cash, Encode, Exchange, Fractions, Lots, Phase, Price};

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

impl Exchange<'_> {
    pub(crate) fn begin_auction(&mut self, now: i64) {
        const HALF: u64 = 1 << 63;
        let state = &mut *self.state;
        let was_held = now < state.params.expiry;
        let sells_nothing = u8::from(!was_held || self.bids.best().is_none());
        state.clock = state.params.retrieval;
        state.next_deadline = state.params.retrieval;
        state.auction = Auction {
            carry: Fractions { cash: HALF, tokens: HALF },
            was_held: was_held.into(),
            is_served: sells_nothing,
            is_drawn: sells_nothing,
            ..Auction::zeroed()
        };
        state.enter(Phase::GatheringStock);
    }
}
