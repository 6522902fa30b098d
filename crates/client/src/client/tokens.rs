//! Reading mints and token accounts.

use std::{cmp::Reverse, collections::HashMap};

use anchor_spl::{
    token,
    token_2022::{
        self,
        spl_token_2022::{extension::StateWithExtensions, state},
    },
};
use solana_sdk::{account::Account, pubkey::Pubkey, sysvar};

use super::Client;
use crate::{
    Connection, Error, Mint, MintInfo, Result, TokenAccount, UiScale, Warning, error::unfit_mint,
    rpc::TokenAccountsFilter,
};

impl Client {
    /// A mint's token program and decimals.
    pub async fn mint(&self, address: &Pubkey) -> Result<MintInfo> {
        Ok(self.mint_account(address).await?.0)
    }

    /// As [`Self::mint`], if a market can use it. Otherwise the error names every extension in the way.
    pub async fn mint_for_market(&self, address: &Pubkey) -> Result<MintInfo> {
        let (mint, account) = self.mint_account(address).await?;
        let reasons = unfit_mint::refusals_of(&account.data);
        if reasons.is_empty() { Ok(mint) } else { Err(Error::UnfitMint { mint: *address, reasons }) }
    }

    /// What a buyer should know of a mint: that more of it can be minted, or that it can be frozen.
    pub async fn ticket_warnings(&self, token_mint: &Pubkey) -> Result<Vec<Warning>> {
        Ok(self.connection.account(token_mint).await?.as_ref().map_or_else(Vec::new, authority_warnings))
    }

    /// The atoms of `mint` in one token account. Zero if the account is missing, or is for another mint.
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

    /// The scale of each of these mints whose amounts a wallet multiplies, by address. Only Token-2022's mints cost a
    /// request.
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

    async fn mint_account(&self, address: &Pubkey) -> Result<(MintInfo, Account)> {
        let account = self.connection.expected_accounts(&[*address]).await?.pop().flatten();
        account.and_then(|it| Some((MintInfo::read(*address, &it)?, it))).ok_or(Error::NotAMint(*address))
    }

    /// The error for a wallet that holds too little, which names another of its accounts if that has enough.
    pub(crate) async fn shortage(&self, mint: Pubkey, needed: u64, held: u64) -> Error {
        // The search only sharpens the refusal, so a node that will not do it changes nothing.
        match self.unused_account(&mint).await {
            Ok(Some(other)) if other.amount >= needed => {
                Error::HeldElsewhere { mint, needed, held, account: other.address }
            }
            _ => Error::InsufficientFunds { mint, needed, held },
        }
    }

    /// The token accounts of `owner`'s that pass the filter, the fullest first.
    pub(crate) async fn token_accounts_by(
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

fn authority_warnings(mint: &Account) -> Vec<Warning> {
    let Ok(mint) = StateWithExtensions::<state::Mint>::unpack(&mint.data) else { return Vec::new() };
    let minted = mint.base.mint_authority.is_some().then_some(Warning::TicketsCanBeMinted);
    let frozen = mint.base.freeze_authority.is_some().then_some(Warning::TicketsCanBeFrozen);
    minted.into_iter().chain(frozen).collect()
}
