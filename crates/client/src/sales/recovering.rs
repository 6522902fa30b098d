//! Empties the token accounts that a sale holds beside its own two. After expiry a market's creator can deliver the
//! sale's claims into one, and anyone can pay into one.

use lastcall_engine::Assets;
use solana_sdk::pubkey::Pubkey;

use super::SaleKeys;
use crate::{
    BoxOfficeError, Client, Error, Result, TokenAccount,
    exchange::{Holder, MissingAccounts, Outcome},
    rpc::TokenAccountsFilter,
};

/// The most accounts of one mint that a call empties. Anyone can make any number of them, and each costs a
/// transaction.
const AT_ONCE: usize = 4;

impl Client {
    /// Pays the organiser what a sale holds of this mint outside its own two accounts. The sale and its market may
    /// have closed: [`Self::token_accounts`] of [`Self::sale_address`] then shows what is left.
    pub async fn recover(
        &self,
        market: &Pubkey,
        organiser: &Pubkey,
        mint: &Pubkey,
        missing: MissingAccounts,
    ) -> Result<Vec<Outcome>> {
        let (sale, mint) = (self.sale_address(market, organiser), self.mint(mint).await?.mint);
        let open = self.sales_at(&[sale]).await?.pop();
        let is_in_use = open.is_some_and(|open| [open.keys.cash_mint, open.keys.token_mint].contains(&mint));
        // The instruction takes one mint, and nothing need be known of the other.
        let (box_office, exchange, market, organiser) =
            (self.box_office, self.program_id, *market, *organiser);
        let keys =
            SaleKeys { box_office, exchange, market, organiser, sale, cash_mint: mint, token_mint: mint };
        let mut outcomes = Vec::new();
        for stray in self.stray_accounts(&keys, Assets::Cash, is_in_use).await? {
            outcomes.push(self.recover_one(&keys, &stray, missing).await?);
        }
        if outcomes.is_empty() {
            Err(Error::SaleRule(BoxOfficeError::NothingToCollect))
        } else {
            Ok(outcomes)
        }
    }

    /// The sale's fullest token accounts that nothing else empties. Its associated ones count too, unless an open
    /// sale has them `in_use`.
    pub(super) async fn stray_accounts(
        &self,
        keys: &SaleKeys,
        assets: Assets,
        in_use: bool,
    ) -> Result<Vec<TokenAccount>> {
        let mut strays = Vec::new();
        for (asset, mint) in [(Assets::Cash, keys.cash_mint), (Assets::Tokens, keys.token_mint)] {
            if [asset, Assets::Both].contains(&assets) {
                let held =
                    self.token_accounts_by(&keys.sale, TokenAccountsFilter::Mint(mint.address)).await?;
                let own = in_use.then(|| mint.associated_account(&keys.sale));
                let movable =
                    held.into_iter().filter(|it| it.amount > 0 && !it.is_frozen && Some(it.address) != own);
                strays.extend(movable.take(AT_ONCE));
            }
        }
        Ok(strays)
    }

    pub(super) async fn recover_one(
        &self,
        keys: &SaleKeys,
        stray: &TokenAccount,
        missing: MissingAccounts,
    ) -> Result<Outcome> {
        let (caller, is_cash) = (self.owner()?, stray.mint == keys.cash_mint);
        let destination = |to: &Holder| if is_cash { to.cash_account } else { to.token_account };
        let asset = if is_cash { Assets::Cash } else { Assets::Tokens };
        let route = self.route_to_organiser(keys, Some(asset), missing).await?;
        self.send(&route.then(|to| keys.recover(caller, &stray.mint, stray.address, destination(to)))?).await
    }
}
