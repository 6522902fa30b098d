//! Taking what one order or the wallet's position is owed, in one transaction.

use lastcall_engine::{Assets, OrderRef};
use solana_sdk::{instruction::Instruction, pubkey::Pubkey};

use crate::{
    Client, Result,
    exchange::{
        Holder, MarketView, Outcome,
        receiving::{MayCreate, assets_in},
    },
};

impl Client {
    /// Ends an order, and takes its escrow and what it is owed.
    pub async fn cancel_order(&self, market: &Pubkey, order: OrderRef, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.cancel(owner.as_array(), order, assets, view.now)?);
            self.paid_to_wallet(&view, due, |holder| view.keys.cancel_order(holder, order, assets)).await
        })
        .await
    }

    /// Takes what an order is owed, and leaves any of it that rests.
    pub async fn claim_order(&self, market: &Pubkey, order: OrderRef, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.claim_order(owner.as_array(), order, assets, view.now)?);
            self.paid_to_wallet(&view, due, |holder| view.keys.claim_order(owner, holder, order, assets))
                .await
        })
        .await
    }

    /// Takes what the wallet's position is owed. [`Self::claim_all`] includes its orders.
    pub async fn claim(&self, market: &Pubkey, assets: Assets) -> Result<Outcome> {
        let owner = self.owner()?;
        self.act(market, |mut view| async move {
            let due = assets_in(view.engine.claim(owner.as_array(), assets, view.now)?.paid);
            self.paid_to_wallet(&view, due, |holder| view.keys.claim(owner, holder, assets)).await
        })
        .await
    }

    /// An instruction that pays the wallet, after whatever creates its token accounts.
    async fn paid_to_wallet(
        &self,
        market: &MarketView,
        due: Option<Assets>,
        instruction: impl FnOnce(&Holder) -> Instruction,
    ) -> Result<Vec<Instruction>> {
        let holder = self.holder(&market.keys, self.owner()?);
        self.route(market.keys.vaults(), holder, due, MayCreate::AssociatedAccount).await?.then(instruction)
    }
}
