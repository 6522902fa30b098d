//! Cancels, claims and closing. Each action first tries itself on the fetched market, so most refusals cost
//! nothing and come with their cause.

use lastcall_engine::{Assets, OrderRef};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use super::{
    Client, MissingAccounts, Outcome,
    receiving::{Remedy, assets_in},
};
use crate::{Holder, MarketView, Result};

impl Client {
    /// Ends an order, and takes its escrow and what it is owed.
    pub async fn cancel_order(&self, market: &Pubkey, order: OrderRef, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.cancel(owner.as_array(), order, assets, view.now)?);
            self.receiving(&view, due, |holder| view.keys.cancel_order(holder, order, assets)).await
        })
        .await
    }

    pub async fn claim_order(&self, market: &Pubkey, order: OrderRef, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.claim_order(owner.as_array(), order, assets, view.now)?);
            self.receiving(&view, due, |holder| view.keys.claim_order(owner, holder, order, assets)).await
        })
        .await
    }

    /// Takes what the wallet's position is owed. [`Self::claim_all`] includes its orders.
    pub async fn claim(&self, market: &Pubkey, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.claim(owner.as_array(), assets, view.now)?.paid);
            self.receiving(&view, due, |holder| view.keys.claim(owner, holder, assets)).await
        })
        .await
    }

    /// Closes a market that owes nothing. Any dust in its vaults goes to its creator, and so does its rent, less
    /// that of one empty account, which keeps its address from being used again.
    pub async fn close_market(&self, market: &Pubkey, missing: MissingAccounts) -> Result<Outcome> {
        let caller = self.owner()?;
        self.act(market, |view| async move {
            view.engine.check_closable()?;
            let keys = &view.keys;
            let left = self.amounts_in(keys, [keys.cash_vault, keys.token_vault]).await?;
            let missing = if caller == keys.creator { MissingAccounts::Create } else { missing };
            let (creator, remedy) =
                (self.holder(keys, keys.creator), self.remedy(&view, &keys.creator, missing)?);
            let route = self.route(view.keys.stores(), creator, assets_in(left), remedy).await?;
            route.then(|creator| keys.close_market(caller, creator))
        })
        .await
    }

    /// An instruction that pays the wallet, after whatever creates its token accounts.
    async fn receiving(
        &self,
        market: &MarketView,
        due: Option<Assets>,
        instruction: impl FnOnce(&Holder) -> Instruction,
    ) -> Result<Vec<Instruction>> {
        let holder = self.holder(&market.keys, self.owner()?);
        self.route(market.keys.stores(), holder, due, Remedy::AssociatedAccount).await?.then(instruction)
    }
}
