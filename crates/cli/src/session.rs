//! What every command works with: the cluster, the wallet and the terminal.

use std::{
    mem,
    sync::{Arc, Mutex, PoisonError},
};

use anyhow::Result;
use clap::Args;
use lastcall_client::{Client, Error, MarketView, Outcome, Warning};
use lastcall_operator::prompt::{self, Answers};
use solana_sdk::{pubkey::Pubkey, signer::Signer};

use crate::{
    config::{Config, Options},
    output::{Decimal, Format, Record, pool_name},
    units::Units,
};

pub struct Session {
    pub config: Config,
    options: Options,
    /// Not shown yet.
    warnings: Mutex<Vec<Warning>>,
}

#[derive(Args, Default)]
pub struct TokenAccounts {
    /// Use this account for cash, instead of the associated one
    #[arg(long, value_name = "ADDRESS")]
    pub cash_account: Option<Pubkey>,
    /// Use this account for tokens, instead of the associated one
    #[arg(long, value_name = "ADDRESS")]
    pub token_account: Option<Pubkey>,
}

/// A market that the wallet is about to act in.
pub struct Venue {
    pub client: Client,
    pub wallet: Pubkey,
    pub address: Pubkey,
    pub view: MarketView,
    pub units: Units,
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

    pub fn first_given(&self) -> Option<&'static str> {
        self.cash_account.map(|_| "--cash-account").or(self.token_account.map(|_| "--token-account"))
    }
}

impl Session {
    pub fn new(options: Options) -> Result<Self> {
        Ok(Self { config: Config::load(&options)?, options, warnings: Mutex::default() })
    }

    pub fn format(&self) -> Format {
        self.options.output
    }

    /// Needs no key file.
    pub fn reader(&self) -> Client {
        Client::new(self.config.connection(), self.config.program_id)
    }

    pub fn signer(&self) -> Result<Client> {
        let client = self.reader().with_wallet(Arc::new(self.config.keypair()?));
        Ok(if self.options.no_crank { client.without_cranking() } else { client })
    }

    pub fn owner_or_wallet(&self, owner: Option<Pubkey>) -> Result<Pubkey> {
        owner.map_or_else(|| Ok(self.config.keypair()?.pubkey()), Ok)
    }

    pub async fn enter(&self, address: Pubkey, accounts: &TokenAccounts) -> Result<Venue> {
        let client = self.signer()?;
        let view = client.market(&address).await?;
        let client = accounts.apply(client, view.keys.cash_mint.address, view.keys.token_mint.address);
        Ok(Venue { wallet: client.owner()?, client, address, units: Units::of(&view.account), view })
    }

    /// Warnings come with the preview. A script that gets none gets them with the outcome, so that after a
    /// failure its standard error holds the error alone.
    pub fn warn(&self, warnings: impl IntoIterator<Item = Warning>) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).extend(warnings);
    }

    fn show_warnings(&self, format: Format) {
        for warning in mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner)) {
            format.print_warning(warning);
        }
    }

    /// Shows what is about to be spent, and returns only if the user agrees.
    pub fn confirm(&self, preview: &Record, question: &str) -> Result<()> {
        if self.format() == Format::Text || !self.options.yes {
            eprintln!("{preview}");
            self.show_warnings(Format::Text);
        }
        if self.options.yes {
            return Ok(());
        }
        prompt::confirm(question, Answers::FromTerminal)
    }

    pub fn print(&self, record: &Record) -> Result<()> {
        self.format().print(record)
    }

    /// Prints what an action did, and its transaction.
    pub fn print_outcome(&self, record: Record, outcome: &Outcome) -> Result<()> {
        self.show_warnings(self.format());
        self.print(
            &record.with("signature", outcome.signature).detail("fee_sol", outcome.fee.map(Decimal::sol)),
        )
    }
}

impl Venue {
    /// Opens a preview. Anyone can use any name, so it shows the mints too.
    pub fn heading(&self) -> Record {
        Record::new()
            .with("market", self.address)
            .with("name", self.view.account.name())
            .with("pool", pool_name(self.view.pool_kind()))
            .with("token_mint", self.view.keys.token_mint.address)
            .with("cash_mint", self.view.keys.cash_mint.address)
    }

    pub fn explain(&self, error: Error) -> anyhow::Error {
        self.units.explain(error, &self.view.account.cash_mint)
    }
}
