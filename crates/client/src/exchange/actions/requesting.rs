//! A provider's requests. A default bound comes from the first view of the market, and no retry takes it anew: that
//! would follow a price which someone has just moved.

use lastcall_engine::{
    Change, ExitKind, ExitRequest, Exponent, FloorRequest, Price, SpotBounds,
    limits::{ENTRIES_IN_A_LOG, MAX_CRANK_BUDGET},
};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use crate::{
    Client, Result, Warning,
    exchange::{
        MarketView, Outcome,
        defaults::{self, SLIPPAGE_BPS},
        view::{FRONT_CRANK_BUDGET, FRONT_CRANK_ENTRIES},
    },
};

/// What a transaction has left for a request's own boundary, after a crank in front of it.
const REQUEST_CRANK_BUDGET: u32 = MAX_CRANK_BUDGET - FRONT_CRANK_BUDGET;
const REQUEST_CRANK_ENTRIES: u32 = ENTRIES_IN_A_LOG - FRONT_CRANK_ENTRIES;

impl Client {
    /// Sends a vote, a floor or an exit that is refused unless spot is within `bounds`. Take them, with
    /// [`defaults::spot_bounds`], from the view whose [`MarketView::preview`] the user saw.
    pub async fn request(&self, market: &Pubkey, change: &Change, bounds: &SpotBounds) -> Result<Outcome> {
        self.request_from(market, |_| Ok((*change, *bounds))).await
    }

    pub async fn vote(&self, market: &Pubkey, vote: Exponent) -> Result<Outcome> {
        self.request_near_spot(market, |_| Ok(Change::Vote(vote))).await
    }

    /// Sets a floor, and bounds a lowering as [`defaults::floor_request`] does.
    pub async fn move_floor(&self, market: &Pubkey, floor: Price) -> Result<Outcome> {
        let owner = self.owner()?;
        self.request_near_spot(market, |view| Ok(Change::Floor(defaults::floor_request(view, &owner, floor))))
            .await
    }

    /// Sets a floor. A lower one waits for spot to reach 80% of `price`, which is what a lot is worth to the wallet.
    pub async fn move_floor_at(&self, market: &Pubkey, floor: Price, price: Price) -> Result<Outcome> {
        let owner = self.owner()?;
        self.request_near_spot(market, |view| {
            let warning = view.position(&owner).and_then(|it| Warning::of_lowering(&it, floor, price));
            warning.into_iter().for_each(Warning::log);
            defaults::floor_request_at(view, &owner, floor, price).map(Change::Floor)
        })
        .await
    }

    /// Sets a floor, with the request's `min_spot` as it is. [`Self::move_floor`] chooses one.
    pub async fn set_floor(&self, market: &Pubkey, request: &FloorRequest) -> Result<Outcome> {
        self.request_near_spot(market, |_| Ok(Change::Floor(*request))).await
    }

    /// Removes or liquidates. Make the request with [`defaults::exit_request`].
    pub async fn request_exit(&self, market: &Pubkey, request: &ExitRequest) -> Result<Outcome> {
        self.request_near_spot(market, |_| Ok(Change::Exit(*request))).await
    }

    /// Liquidates `portion` billionths of the wallet's position, and sells no lot under 90% of the higher of spot
    /// and `price`. With no price it is bounded as by [`defaults::exit_request`].
    pub async fn liquidate(&self, market: &Pubkey, portion: u32, price: Option<Price>) -> Result<Outcome> {
        let request = |view: &MarketView| match price {
            Some(price) => defaults::liquidation_at(view, portion, price),
            None => Ok(defaults::exit_request(view, ExitKind::Liquidate, portion)),
        };
        self.request_near_spot(market, |view| request(view).map(Change::Exit)).await
    }

    /// Withdraws the wallet's exit.
    pub async fn stay(&self, market: &Pubkey) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            view.engine.stay(owner.as_array(), view.now)?;
            Ok(vec![view.keys.stay(owner)])
        })
        .await
    }

    async fn request_near_spot(
        &self,
        market: &Pubkey,
        change: impl Fn(&MarketView) -> Result<Change>,
    ) -> Result<Outcome> {
        self.request_from(market, |view| Ok((change(view)?, defaults::spot_bounds(view, SLIPPAGE_BPS)))).await
    }

    /// Sends the request that `choose` makes of the first view of the market, also on a retry.
    async fn request_from(
        &self,
        market: &Pubkey,
        choose: impl Fn(&MarketView) -> Result<(Change, SpotBounds)>,
    ) -> Result<Outcome> {
        let (owner, first) = (self.owner()?, self.market(market).await?);
        let (change, bounds) = choose(&first)?;
        let is_at_once = first.engine.state.params.is_invited();
        first.request_warning(&owner, &change).into_iter().for_each(Warning::log);
        let build = |mut view: MarketView| async move {
            view.engine.request(owner.as_array(), &change, &bounds, view.now)?;
            let crank =
                is_at_once.then(|| view.keys.crank_up_to(REQUEST_CRANK_BUDGET, REQUEST_CRANK_ENTRIES));
            Ok([instruction(&view, owner, change, bounds)].into_iter().chain(crank).collect::<Vec<_>>())
        };
        let outcome = self.act_from(first, build).await?;
        // The request has happened, so it must not end in an error. Whoever acts next finishes what is left.
        if is_at_once
            && self.cranks
            && let Err(error) = self.crank(market).await
        {
            log::warn!("market {market} waits for a crank: {error}");
        }
        Ok(outcome)
    }
}

/// A request's instruction. Without bounds it is the plain one, which every deployment of the program has.
fn instruction(view: &MarketView, owner: Pubkey, change: Change, bounds: SpotBounds) -> Instruction {
    match change {
        _ if bounds != SpotBounds::ANY => view.keys.request_within(owner, owner, change, bounds),
        Change::Vote(vote) => view.keys.vote(owner, vote),
        Change::Floor(request) => view.keys.set_floor(owner, owner, request),
        Change::Exit(request) => view.keys.request_exit(owner, request),
    }
}
