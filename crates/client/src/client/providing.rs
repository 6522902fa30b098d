//! Deposits, and a provider's requests. A default bound comes from the first view of the market, and no retry
//! takes it anew: that would follow a price which someone has just moved.

use std::sync::OnceLock;

use lastcall_engine::{
    Change, DepositRequest, ExitRequest, Exponent, FloorRequest, Price, SpotBounds, defaults::with_min_cash,
    limits::MAX_CRANK_BUDGET,
};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::{Client, Outcome, paying::Outlay};
use crate::{
    Error, MarketView, Result, Warning,
    defaults::{self, SLIPPAGE_BPS},
    view::FRONT_CRANK_BUDGET,
};

/// What a transaction has left for a request's own boundary, after a crank in front of it.
const REQUEST_CRANK_BUDGET: u32 = MAX_CRANK_BUDGET - FRONT_CRANK_BUDGET;

impl Client {
    /// Joins the pool or, with the cheaper `top_up` instruction, adds to the wallet's position.
    ///
    /// A `min_cash` of zero becomes 1% under what the deposit takes now. Name one atom for no lower bound.
    pub async fn deposit(&self, market: &Pubkey, request: &DepositRequest) -> Result<Outcome> {
        let (owner, bounded) = (self.owner()?, &OnceLock::new());
        self.act(market, |mut view| async move {
            let request = *bounded.get_or_init(|| {
                Warning::of_pool(view.pool_kind()).into_iter().for_each(Warning::log);
                with_min_cash(&view.engine.state, *request, SLIPPAGE_BPS)
            });
            // A position that is leaving may be gone by the time this lands, and only `deposit` works then too.
            let stays =
                view.position(&owner).is_some_and(|position| position.providing && position.exit.is_none());
            let paid = view.engine.deposit(owner.as_array(), &request, view.now)?.paid;
            let keys = &view.keys;
            self.paying(keys, Outlay::of_deposit(&request, paid), None).await?.then(|holder| {
                if stays { keys.top_up(holder, request) } else { keys.deposit(holder, owner, request) }
            })
        })
        .await
    }

    /// A vote, a floor or an exit that is refused unless spot is within `bounds`. Take them, with
    /// [`defaults::spot_bounds`], from the view whose [`MarketView::preview`] the user saw.
    pub async fn request(&self, market: &Pubkey, change: &Change, bounds: &SpotBounds) -> Result<Outcome> {
        self.request_from(market, |_| Ok((*change, *bounds))).await
    }

    pub async fn vote(&self, market: &Pubkey, vote: Exponent) -> Result<Outcome> {
        self.request_near_spot(market, |_| Ok(Change::Vote(vote))).await
    }

    /// Sets a floor, and bounds a lowering as [`defaults::checked_floor_request`] does.
    pub async fn move_floor(&self, market: &Pubkey, floor: Price) -> Result<Outcome> {
        let owner = self.owner()?;
        let request = |view: &MarketView| defaults::checked_floor_request(view, &owner, floor);
        self.request_near_spot(market, |view| request(view).map(Change::Floor).ok_or(Error::DoubtfulSpot))
            .await
    }

    /// Sends the request's `min_spot` as it is. [`Self::move_floor`] chooses one.
    pub async fn set_floor(&self, market: &Pubkey, request: &FloorRequest) -> Result<Outcome> {
        self.request_near_spot(market, |_| Ok(Change::Floor(*request))).await
    }

    /// Removes or liquidates. Make the request with [`defaults::exit_request`].
    pub async fn request_exit(&self, market: &Pubkey, request: &ExitRequest) -> Result<Outcome> {
        self.request_near_spot(market, |_| Ok(Change::Exit(*request))).await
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

    /// `choose` sees only the first view.
    async fn request_from(
        &self,
        market: &Pubkey,
        choose: impl Fn(&MarketView) -> Result<(Change, SpotBounds)>,
    ) -> Result<Outcome> {
        let (owner, first) = (self.owner()?, self.market(market).await?);
        let ((change, bounds), is_at_once) = (choose(&first)?, first.engine.state.params.is_invited());
        first.request_warning(&owner, &change).into_iter().for_each(Warning::log);
        let build = |mut view: MarketView| async move {
            view.engine.request(owner.as_array(), &change, &bounds, view.now)?;
            let crank = is_at_once.then(|| view.keys.crank(REQUEST_CRANK_BUDGET));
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

/// Without bounds, the plain instruction, which every deployment of the program has.
fn instruction(view: &MarketView, owner: Pubkey, change: Change, bounds: SpotBounds) -> Instruction {
    match change {
        _ if bounds != SpotBounds::ANY => view.keys.request_within(owner, owner, change, bounds),
        Change::Vote(vote) => view.keys.vote(owner, vote),
        Change::Floor(request) => view.keys.set_floor(owner, owner, request),
        Change::Exit(request) => view.keys.request_exit(owner, request),
    }
}
