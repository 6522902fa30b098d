//! The server's settings: flags first, then the environment, then the Solana CLI's configuration file.

use std::{path::PathBuf, time::Duration};

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};
use lastcall_client::{
    Client, Connection, Settings, box_office, program,
    rpc::{Pacing, resolve_url},
};
use lastcall_operator::{config::SolanaConfig, pacing};
use solana_sdk::pubkey::Pubkey;

use crate::{api, store::Location};

const SHORTEST_INTERVAL: Duration = Duration::from_millis(10);
const LONGEST_INTERVAL: Duration = Duration::from_secs(86_400);

/// Follows Lastcall's two programs into a database, and serves what they did over HTTP. It holds no key.
#[derive(Parser)]
#[command(name = "lastcall-server", version)]
pub struct Options {
    /// A SQLite file, or a postgres:// URL [default: ~/.local/share/lastcall/server.sqlite]
    #[arg(long, env = "LASTCALL_DATABASE", value_name = "FILE|URL")]
    database: Option<String>,
    /// Only serve what another process writes; this needs no node
    #[arg(long, conflicts_with = "rebuild")]
    pub serve_only: bool,
    /// Empty the database, and read the chain again; what the node has pruned is then lost
    #[arg(long)]
    pub rebuild: bool,
    /// Print the API's OpenAPI description, and exit
    #[arg(long)]
    pub openapi: bool,
    /// How to print the log, on standard error
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    pub output: Format,
    #[command(flatten)]
    pub node: NodeOptions,
    #[command(flatten)]
    pub api: api::Options,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Following")]
pub struct NodeOptions {
    /// Solana CLI configuration file [default: ~/.config/solana/cli/config.yml]
    #[arg(short = 'C', long, env = "LASTCALL_CONFIG", value_name = "FILE")]
    config: Option<PathBuf>,
    /// RPC URL, or localhost, devnet, testnet, mainnet-beta or a first letter [default: the file's, or localhost]
    #[arg(short, long, env = "LASTCALL_RPC_URL")]
    url: Option<String>,
    /// The exchange's address [default: the file's lastcall_program_id]
    #[arg(long, env = "LASTCALL_PROGRAM_ID", value_name = "ADDRESS")]
    program_id: Option<Pubkey>,
    /// The box office's address [default: the file's lastcall_box_office_id]
    #[arg(long, env = "LASTCALL_BOX_OFFICE_ID", value_name = "ADDRESS")]
    box_office_id: Option<Pubkey>,
    /// How often to look for new transactions
    #[arg(long, value_name = "DURATION", default_value = "1s", value_parser = interval)]
    pub interval: Duration,
    /// How often to check the database against the chain's accounts and listings
    #[arg(long, value_name = "DURATION", default_value = "10m", value_parser = interval)]
    pub review_interval: Duration,
    /// The most RPC requests in any 10 seconds, two fifths of them of one method; or none [default: 90 at Solana's
    /// own nodes, and at any other once it has refused one]
    #[arg(long, value_name = "REQUESTS", value_parser = pacing::parse)]
    rate_limit: Option<Pacing>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

impl Options {
    pub fn location(&self) -> Result<Location> {
        self.database.as_deref().map_or_else(Location::usual, Location::parse)
    }
}

impl NodeOptions {
    /// A client without a wallet.
    pub fn client(&self) -> Result<Client> {
        let file = SolanaConfig::read(self.config.as_deref())?;
        let url = self
            .url
            .as_deref()
            .map_or_else(|| file.url(), |it| resolve_url(it).map_err(anyhow::Error::msg))?;
        let exchange = self.program_id.map_or_else(|| file.program_id(), |it| Ok(Some(it)))?;
        let box_office = self.box_office_id.map_or_else(|| file.box_office_id(), |it| Ok(Some(it)))?;
        // The back-off after a failed request grows from this, so a follower that looks often also retries soon.
        let poll_interval = Settings::default().poll_interval.min(self.interval);
        let connection = Connection::with_settings(&url, Settings { poll_interval, ..Settings::default() })
            .with_pacing(self.rate_limit.unwrap_or_default())
            .with_wait_notice(|notice| tracing::warn!("{notice}"));
        Ok(Client::new(connection, exchange.unwrap_or(program::ID))
            .with_box_office(box_office.unwrap_or(box_office::ID)))
    }
}

fn interval(typed: &str) -> Result<Duration> {
    let interval = humantime::parse_duration(typed.trim())?;
    ensure!((SHORTEST_INTERVAL..=LONGEST_INTERVAL).contains(&interval), "give a duration from 10ms to 1d");
    Ok(interval)
}

#[test]
fn the_arguments_are_consistent() {
    <Options as clap::CommandFactory>::command().debug_assert();
}
