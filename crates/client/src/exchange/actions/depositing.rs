//! Deposits. A default bound comes from the first view of the market, and no retry takes it anew: that would follow
//! a price which someone has just moved.

use lastcall_engine::{
    DepositRequest, Price,
    defaults::{is_spot_near, with_min_cash},
};
use solana_sdk::pubkey::Pubkey;

use crate::{
    Client, Result, Warning,
    exchange::{
        MarketView, Outcome,
        defaults::{self, SLIPPAGE_BPS},
        funding::Outlay,
    },
};

impl Client {
    /// Joins the pool or, with the cheaper `top_up` instruction, adds to the wallet's position.
    ///
    /// A `min_cash` of zero becomes 1% under what the deposit takes now. Name one atom for no lower bound. Anyone
    /// can stage what it takes now, so prefer [`Self::deposit_at`].
    pub async fn deposit(&self, market: &Pubkey, request: &DepositRequest) -> Result<Outcome> {
        self.deposit_near(market, *request, None).await
    }

    /// As [`Self::deposit`], but refused unless the pool's price is within 5% of `price`, which is what the wallet's
    /// owner says that a lot is worth. A market's first deposit opens it at that price.
    pub async fn deposit_at(
        &self,
        market: &Pubkey,
        request: &DepositRequest,
        price: Price,
    ) -> Result<Outcome> {
        self.deposit_near(market, *request, Some(price)).await
    }

    /// What the wallet's owner should hear before a deposit. `is_priced` says that they bound it themselves.
    pub async fn deposit_warnings(&self, view: &MarketView, is_priced: bool) -> Result<Vec<Warning>> {
        let (owner, state) = (self.owner()?, &view.engine.state);
        let mut warnings = Vec::from_iter(Warning::of_pool(view.pool_kind()));
        if owner != view.keys.creator && !view.is_provider(&owner) {
            warnings.extend(Warning::of_partners(&state.params));
        }
        if !is_priced && state.providers > 0 {
            let known = match view.entry_price() {
                None if owner != view.keys.creator => self.entry_price(view, &view.keys.creator).await?,
                own => own,
            };
            let is_near = known.is_some_and(|price| is_spot_near(state, price));
            warnings.extend((!is_near).then_some(Warning::FarFromEntryPrice));
        }
        Ok(warnings)
    }

    async fn deposit_near(
        &self,
        market: &Pubkey,
        request: DepositRequest,
        price: Option<Price>,
    ) -> Result<Outcome> {
        let (owner, first) = (self.owner()?, self.market(market).await?);
        let priced = price.map_or(Ok(request), |price| defaults::deposit_at(&first, request, price))?;
        // A first deposit takes its `max_cash`, so the price must cut that before the slippage is taken from it.
        let near = with_min_cash(
            &first.engine.state,
            DepositRequest { max_cash: priced.max_cash, ..request },
            SLIPPAGE_BPS,
        );
        let request = DepositRequest { min_cash: near.min_cash.max(priced.min_cash), ..near };
        self.deposit_warnings(&first, price.is_some()).await?.into_iter().for_each(Warning::log);
        self.act_from(first, |mut view| async move {
            // A position that is leaving may be gone by the time this lands, and only `deposit` works then too.
            let stays =
                view.position(&owner).is_some_and(|position| position.providing && position.exit.is_none());
            let paid = view.engine.deposit(owner.as_array(), &request, view.now)?.paid;
            let keys = &view.keys;
            self.funded_route(keys, Outlay::of_deposit(&request, paid), None).await?.then(|holder| {
                if stays { keys.top_up(holder, request) } else { keys.deposit(holder, owner, request) }
            })
        })
        .await
    }
}
