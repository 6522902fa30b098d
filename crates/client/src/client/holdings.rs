//! What a wallet holds outside the markets, and how it shows it.

use std::{cmp::Reverse, collections::HashMap};

use anchor_spl::{token, token_2022};
use lastcall_engine::Amounts;
use solana_sdk::{account::Account, pubkey::Pubkey, sysvar};

use super::Client;
use crate::{Connection, MarketKeys, Mint, Result, TokenAccount, UiScale, rpc::TokenAccountsFilter};

impl Client {
    /// What `owner` can pay into a market. Unlike [`Self::balances`], it counts the SOL that an action would wrap,
    /// which is all but what fees and rent may take.
    pub async fn spendable(&self, keys: &MarketKeys, owner: &Pubkey) -> Result<Amounts> {
        Ok(self.means(keys, *owner).await?.spendable())
    }

    /// The atoms of `mint` in one token account; none if it is anything else.
    pub async fn balance_in(&self, mint: &Mint, account: &Pubkey) -> Result<u64> {
        Ok(mint.balance(self.connection.account(account).await?.as_ref()))
    }

    /// Every token account of `owner`'s, under both token programs.
    pub async fn token_accounts(&self, owner: &Pubkey) -> Result<Vec<TokenAccount>> {
        let under = |program| self.token_accounts_by(owner, TokenAccountsFilter::ProgramId(program));
        let (classic, extended) = futures::try_join!(under(token::ID), under(token_2022::ID))?;
        Ok([classic, extended].concat())
    }

    /// The wallet's fullest account for `mint` that this client does not use, unless all those are empty or frozen.
    pub async fn unused_account(&self, mint: &Pubkey) -> Result<Option<TokenAccount>> {
        let owner = self.owner()?;
        let accounts = self.token_accounts_by(&owner, TokenAccountsFilter::Mint(*mint)).await?;
        Ok(accounts.into_iter().find(|held| {
            held.amount > 0 && !held.is_frozen && held.address != self.account_for(&held.mint, &owner)
        }))
    }

    /// By address, the mints among these whose amounts a wallet shows otherwise. Only Token-2022's cost a request.
    pub async fn ui_scales(&self, mints: &[Mint]) -> Result<HashMap<Pubkey, UiScale>> {
        let mut addresses: Vec<Pubkey> =
            mints.iter().filter(|mint| mint.program == token_2022::ID).map(|mint| mint.address).collect();
        if addresses.is_empty() {
            return Ok(HashMap::new());
        }
        addresses.sort();
        addresses.dedup();
        let mut accounts = self.connection.accounts(&[&addresses[..], &[sysvar::clock::ID]].concat()).await?;
        let now = Connection::read_clock(accounts.pop().flatten())?.unix_timestamp;
        let scale =
            |(address, account): (_, Option<Account>)| Some((address, UiScale::read(&account?, now)?));
        Ok(addresses.into_iter().zip(accounts).filter_map(scale).collect())
    }

    /// The fullest first.
    pub(super) async fn token_accounts_by(
        &self,
        owner: &Pubkey,
        filter: TokenAccountsFilter,
    ) -> Result<Vec<TokenAccount>> {
        let fetched = self.connection.token_accounts(owner, filter).await?;
        let mut accounts: Vec<_> = fetched
            .into_iter()
            .filter_map(|(address, account)| TokenAccount::read(address, &account))
            .collect();
        accounts.sort_by_key(|held| (Reverse(held.amount), held.address));
        Ok(accounts)
    }
}
