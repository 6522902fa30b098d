//! When each of the exchange's warnings applies.

use lastcall_engine::{Params, PoolKind, Price, Standing, State};

use crate::Warning;

impl Warning {
    /// The warning for creating a pool of this kind, and for each deposit in it.
    pub fn of_pool(kind: PoolKind) -> Option<Self> {
        (kind == PoolKind::Open).then_some(Self::OpenToVotes)
    }

    /// The warning for inviting a partner into a pool, and for joining as one.
    pub fn of_partners(params: &Params) -> Option<Self> {
        (params.is_invited() && params.c_min != params.c_max).then_some(Self::PartnersCanVote)
    }

    /// The warning for a lower floor, if the old one is far above the `price` that the provider has named.
    pub fn of_lowering(provider: &Standing, floor: Price, price: Price) -> Option<Self> {
        let is_far_above = provider.floor.0 > price.0.saturating_add(price.0 / 2);
        (floor < provider.floor && is_far_above).then_some(Self::MayThawAbovePrice)
    }

    /// The warning for a market whose first deposit has just set its price under the reserve price.
    pub fn of_opening(state: &State) -> Option<Self> {
        (state.providers > 0 && !state.pool.point.meets(state.params.reserve_price))
            .then_some(Self::ReserveAbovePrice)
    }
}
