//! What every command works with: the cluster, the wallet and the terminal.

use std::{
    mem,
    sync::{Arc, Mutex, PoisonError},
};

use anyhow::{Context, Result};
use clap::Args;
use lastcall_client::{Client, Error, MarketView, Outcome, Warning, engine::Lots};
use lastcall_operator::prompt::{self, Answers};
use solana_sdk::{pubkey::Pubkey, signer::Signer};

use crate::{
    config::{Config, Options},
    input::{MarketName, Quantity},
    output::{Decimal, Format, Record, pool_name},
    shortage,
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
    sol: Record,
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

    /// Tells of wrapping, if there will be any.
    pub fn describe_sol(&self, units: &Units) -> Record {
        let assets = [(units.cash, self.cash_account), (units.token, self.token_account)];
        let wraps = assets.iter().any(|(unit, account)| unit.mint.is_native() && account.is_none());
        Record::new()
            .with("wraps_sol", wraps.then_some(true))
            .remark("change and proceeds come as SOL, or stay in your wrapped account if you have one")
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

    /// Needs no key file.
    pub async fn look(&self, market: &MarketName) -> Result<(MarketView, Units)> {
        let client = self.reader();
        let view = market.view(&client).await?;
        let units = Units::fetch(&client, &view.account).await?;
        Ok((view, units))
    }

    pub async fn enter(&self, market: &MarketName, accounts: &TokenAccounts) -> Result<Venue> {
        let client = self.signer()?;
        let view = market.view(&client).await?;
        let units = Units::fetch(&client, &view.account).await?;
        let client = accounts.apply(client, view.keys.cash_mint.address, view.keys.token_mint.address);
        let (wallet, address, sol) = (client.owner()?, view.keys.market, accounts.describe_sol(&units));
        Ok(Venue { client, wallet, address, view, units, sol })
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
            .and(self.units.describe_scales())
            .and(self.sol.clone())
    }

    /// Opens a result.
    pub fn result(&self) -> Record {
        Record::new().with("market", self.address).and(self.units.describe_scales())
    }

    /// `all` is every whole lot in the token account in use.
    pub async fn lots_to_sell(&self, quantity: &Quantity) -> Result<Lots> {
        if let Quantity::Exactly(tokens) = quantity {
            return self.units.read_lots(tokens);
        }
        let held = self.client.spendable(&self.view.keys, &self.wallet).await?.tokens;
        let lots = self.view.engine.state.params.whole_lots(held);
        if lots.is_zero() {
            let (mint, needed) = (self.units.token.mint.address, self.units.lot_size.0);
            let lacking = Err(Error::InsufficientFunds { mint, needed, held: held.0 });
            return self.explained(lacking).await.context("there is not one lot to sell");
        }
        Ok(lots)
    }

    pub async fn explained<T>(&self, result: Result<T, Error>) -> Result<T> {
        shortage::explained(result, &self.client, &self.units).await
    }
}
