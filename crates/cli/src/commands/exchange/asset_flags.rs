//! The flags that choose which of a market's two assets a command moves, and through which token accounts.

use clap::{Args, ValueEnum};
use lastcall_client::{Client, engine::Assets};
use solana_sdk::pubkey::Pubkey;

use crate::{output::Record, units::Units};

#[derive(Args, Default)]
pub struct TokenAccounts {
    /// Use this account for cash, instead of the associated one
    #[arg(long, value_name = "ADDRESS")]
    pub cash_account: Option<Pubkey>,
    /// Use this account for tokens, instead of the associated one
    #[arg(long, value_name = "ADDRESS")]
    pub token_account: Option<Pubkey>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Asset {
    Cash,
    Tokens,
}

impl TokenAccounts {
    pub fn apply(&self, mut client: Client, cash_mint: Pubkey, token_mint: Pubkey) -> Client {
        for (mint, account) in [(cash_mint, self.cash_account), (token_mint, self.token_account)] {
            if let Some(account) = account {
                client = client.with_token_account(mint, account);
            }
        }
        client
    }

    /// What a preview says of wrapping SOL, if there will be any.
    pub fn describe_sol(&self, units: &Units) -> Record {
        let assets = [(units.cash, self.cash_account), (units.token, self.token_account)];
        let wraps = assets.iter().any(|(unit, account)| unit.mint.is_native() && account.is_none());
        Record::new()
            .with("wraps_sol", wraps.then_some(true))
            .remark("change and proceeds come as SOL, or stay in your wrapped account if you have one")
    }

    /// The first of these flags that was given.
    pub fn first_given(&self) -> Option<&'static str> {
        self.cash_account.map(|_| "--cash-account").or(self.token_account.map(|_| "--token-account"))
    }
}

pub fn assets(only: Option<Asset>) -> Assets {
    match only {
        None => Assets::Both,
        Some(Asset::Cash) => Assets::Cash,
        Some(Asset::Tokens) => Assets::Tokens,
    }
}
