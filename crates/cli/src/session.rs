//! What every command works with: the cluster, the wallet and the terminal.

use std::{
    mem,
    sync::{Arc, Mutex, PoisonError},
};

use anyhow::Result;
use lastcall_client::{Client, MarketView, Outcome, Warning, rpc::PriorityFee};
use lastcall_operator::prompt::{self, Answers};
use solana_sdk::{pubkey::Pubkey, signer::Signer};

use crate::{
    config::{Config, Options},
    input::MarketName,
    output::{Decimal, Format, Record},
    units::Units,
};

pub struct Session {
    pub config: Config,
    options: Options,
    /// The warnings that have not been shown yet.
    warnings: Mutex<Vec<Warning>>,
}

impl Session {
    pub fn new(options: Options) -> Result<Self> {
        Ok(Self { config: Config::load(&options)?, options, warnings: Mutex::default() })
    }

    pub fn format(&self) -> Format {
        self.options.output
    }

    pub fn reader(&self) -> Client {
        self.config.reader()
    }

    pub fn signer(&self) -> Result<Client> {
        let client = self.reader().with_wallet(Arc::new(self.config.keypair()?));
        Ok(if self.options.no_crank { client.without_cranking() } else { client })
    }

    pub fn owner_or_wallet(&self, owner: Option<Pubkey>) -> Result<Pubkey> {
        owner.map_or_else(|| Ok(self.config.keypair()?.pubkey()), Ok)
    }

    /// Reads a market and its units, without a key file.
    pub async fn read_market(&self, market: &MarketName) -> Result<(MarketView, Units)> {
        let client = self.reader();
        let view = market.view(&client).await?;
        let units = Units::fetch(&client, &view.account).await?;
        Ok((view, units))
    }

    /// Keeps warnings for the preview. A script that gets none gets them with the outcome, so that after a failure
    /// its standard error holds the error alone.
    pub fn warn(&self, warnings: impl IntoIterator<Item = Warning>) {
        let mut waiting = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        for warning in warnings {
            if !waiting.contains(&warning) {
                waiting.push(warning);
            }
        }
    }

    fn show_warnings(&self, format: Format) {
        for warning in mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner)) {
            format.print_warning(warning);
        }
    }

    /// Whether a person is there to answer a question. `--yes` marks a script.
    pub fn can_ask(&self) -> bool {
        !self.options.yes && prompt::has_terminal()
    }

    /// Shows what is about to be spent, and returns only if the user agrees. From then on `client` pays no more for
    /// priority than it showed, which is the price for the `busy` accounts.
    pub async fn confirm(
        &self,
        client: &Client,
        busy: &[Pubkey],
        preview: Record,
        question: &str,
    ) -> Result<()> {
        let fee = client.connection().quote_priority_fee(busy).await;
        client.connection().hold_within(fee);
        let rises = matches!(client.connection().priority_fee(), PriorityFee::Rising(_));
        let later = if rises { ", and more after a dropped one" } else { "" };
        let preview = preview.with("priority_fee_sol", Decimal::sol(fee.max_lamports)).remark(format!(
            "at most, for each transaction; {} micro-lamports a compute unit{later}",
            fee.price
        ));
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
        self.show_warnings(self.format());
        self.format().print(record)
    }

    /// Prints what an action did, and its transaction.
    pub fn print_outcome(&self, record: Record, outcome: &Outcome) -> Result<()> {
        self.warn(outcome.events.were_cut().then_some(Warning::GapInRecord));
        self.print(
            &record.with("signature", outcome.signature).detail("fee_sol", outcome.fee.map(Decimal::sol)),
        )
    }
}
