//! The closing auction, and the winding up that follows it or, after expiry, replaces it.
//!
//! Lots are drawn from providers in proportion to risk, so each runs out when the lots drawn per unit of risk
//! reach its stock over its risk. [`sellers`] ranks providers by that. [`sweep`] then visits each once, while
//! [`bids`] serves the book just far enough. The [`asks`] that join the auction sell after all that stock.

mod asks;
mod bids;
mod sellers;
mod sweep;

use bytemuck::Zeroable;

use crate::state::{Auction, Exchange, Phase};
use crate::tables::Fractions;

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
