//! The command line, with a folder of commands for each product.

mod entry;
mod exchange;
mod record;
mod sales;

use anyhow::{Result, ensure};
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::{
    config::Options,
    keeper,
    output::{self, Format},
    session::Session,
};

/// Trade things that expire, on Solana.
///
/// Amounts are in whole units, and prices in cash per lot. A time is a date (2027-06-30T20:00+02:00) or a
/// duration from now by the chain's clock (2h).
#[derive(Parser)]
#[command(name = "lastcall", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    ExchangeUser(Box<exchange::UserCommand>),
    #[command(flatten)]
    Record(record::RecordCommand),
    /// Sell an event's seats from the box office, with no cash of your own
    #[command(subcommand)]
    Event(sales::EventCommand),
    #[command(flatten)]
    Entry(entry::EntryCommand),
    #[command(flatten)]
    ExchangeOperator(exchange::OperatorCommand),
    /// Keep cranking, repricing, delivering and closing, for one market or all
    Keeper(keeper::Options),
    /// Print a shell's completion script
    Completion {
        #[arg(short, long, default_value = "bash")]
        shell: Shell,
    },
}

impl Command {
    pub async fn run(self, options: Options) -> Result<()> {
        // A broken configuration file must not break a shell's start-up.
        if let Self::Completion { shell } = self {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "lastcall", &mut script);
            return output::write_out(&script);
        }
        ensure!(
            options.output != Format::Csv
                || matches!(self, Self::Record(_) | Self::Event(sales::EventCommand::Export(_))),
            "--output csv is for `trades`, `statement` and `event export`"
        );
        let session = &Session::new(options)?;
        match self {
            Self::ExchangeUser(command) => command.run(session).await,
            Self::Record(command) => command.run(session).await,
            Self::Event(command) => command.run(session).await,
            Self::Entry(command) => command.run(session).await,
            Self::ExchangeOperator(command) => command.run(session).await,
            Self::Keeper(options) => keeper::run(session, options).await,
            Self::Completion { .. } => Ok(()),
        }
    }
}
