//! Closing a market.

use solana_sdk::pubkey::Pubkey;

use crate::{
    Client, Result,
    exchange::{MissingAccounts, Outcome, receiving::assets_in},
};

impl Client {
    /// Closes a market that owes nothing. Any dust in its vaults goes to its creator, and so does its rent, less
    /// that of one empty account, which keeps its address from being used again.
    pub async fn close_market(&self, market: &Pubkey, missing: MissingAccounts) -> Result<Outcome> {
        let caller = self.owner()?;
        self.act(market, |view| async move {
            view.engine.check_closable()?;
            let keys = &view.keys;
            let left = self.amounts_in(keys, [keys.cash_vault, keys.token_vault]).await?;
            let missing = if caller == keys.creator { MissingAccounts::Create } else { missing };
            let (creator, may_create) =
                (self.holder(keys, keys.creator), self.may_create(&view, &keys.creator, missing)?);
            let route = self.route(view.keys.vaults(), creator, assets_in(left), may_create).await?;
            route.then(|creator| keys.close_market(caller, creator))
        })
        .await
    }
}
