//! What every command works with: the cluster, the wallet and the terminal.

use std::{
    io::{self, IsTerminal},
    sync::Arc,
};

use anyhow::{Result, anyhow, bail, ensure};
use clap::Args;
use lastcall_client::{Client, Connection, Error, MarketView, Outcome};
use solana_sdk::{pubkey::Pubkey, signer::Signer};

use crate::{
    config::{Config, Options},
    output::{Decimal, Format, Record},
    units::Units,
};

pub struct Session {
    pub config: Config,
    options: Options,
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

impl Session {
    pub fn new(options: Options) -> Result<Self> {
        Ok(Self { config: Config::load(&options)?, options })
    }

    pub fn format(&self) -> Format {
        self.options.output
    }

    /// Needs no key file.
    pub fn reader(&self) -> Client {
        let connection = Connection::with_settings(&self.config.url, self.config.settings.clone());
        Client::new(connection, self.config.program_id)
    }

    pub fn signer(&self) -> Result<Client> {
        let client = self.reader().with_wallet(Arc::new(self.config.keypair()?));
        Ok(if self.options.no_crank { client.without_cranking() } else { client })
    }

    pub fn owner_or_wallet(&self, owner: Option<Pubkey>) -> Result<Pubkey> {
        owner.map_or_else(|| Ok(self.config.keypair()?.pubkey()), Ok)
    }

    pub async fn enter(&self, address: Pubkey, accounts: &TokenAccounts) -> Result<Venue> {
        let mut client = self.signer()?;
        let view = client.market(&address).await?;
        let keys = view.keys;
        for (mint, account) in
            [(keys.cash_mint, accounts.cash_account), (keys.token_mint, accounts.token_account)]
        {
            if let Some(account) = account {
                client = client.with_token_account(mint.address, account);
            }
        }
        Ok(Venue { wallet: client.owner()?, client, address, units: Units::of(&view.account), view })
    }

    /// Shows what is about to be spent, and returns only if the user agrees.
    pub fn confirm(&self, preview: &Record, question: &str) -> Result<()> {
        if self.format() == Format::Text || !self.options.yes {
            eprintln!("{preview}");
        }
        if self.options.yes {
            return Ok(());
        }
        if !io::stdin().is_terminal() {
            bail!("nothing was sent: there is no terminal to ask on. Add --yes to go ahead without asking");
        }
        eprint!("{question} [y/N] ");
        let mut answer = String::new();
        io::stdin().read_line(&mut answer)?;
        ensure!(["y", "yes"].contains(&answer.trim().to_lowercase().as_str()), "nothing was sent");
        Ok(())
    }

    pub fn print(&self, record: &Record) -> Result<()> {
        self.format().print(record)
    }

    /// Prints what an action did, and its transaction.
    pub fn print_outcome(&self, record: Record, outcome: &Outcome) -> Result<()> {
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
            .with("token_mint", self.view.keys.token_mint.address)
            .with("cash_mint", self.view.keys.cash_mint.address)
    }

    /// Restates an error's atoms in whole units.
    pub fn explain(&self, error: Error) -> anyhow::Error {
        let Error::InsufficientFunds { mint, needed, held } = error else { return error.into() };
        let account = &self.view.account;
        let (asset, decimals) = if mint == account.cash_mint {
            ("cash", account.cash_decimals)
        } else {
            ("tokens", account.token_decimals)
        };
        let (needed, held) = (Decimal::new(needed, decimals), Decimal::new(held, decimals));
        anyhow!(
            "insufficient funds: this takes {needed} in {asset} (mint {mint}), and the wallet holds {held}"
        )
    }
}
