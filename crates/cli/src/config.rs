//! Where the cluster, the wallet and the program are: flags first, then the environment, then the Solana
//! CLI's configuration file.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use lastcall_client::{
    Client, Connection, Settings, box_office, program,
    rpc::{CommitmentConfig, resolve_url},
};
use lastcall_operator::{config::SolanaConfig, fee::FeeOptions, key::LazyWallet};
use solana_sdk::{pubkey::Pubkey, signature::Keypair};

use crate::output::Format;

#[derive(Args)]
#[command(next_help_heading = "Global options")]
pub struct Options {
    /// Solana CLI configuration file [default: ~/.config/solana/cli/config.yml]
    #[arg(short = 'C', long, global = true, env = "LASTCALL_CONFIG", value_name = "FILE")]
    config: Option<PathBuf>,
    /// RPC URL, or localhost, devnet, testnet, mainnet-beta or a first letter [default: the file's, or localhost]
    #[arg(short, long, global = true)]
    url: Option<String>,
    /// Key file that signs and pays, or stdin: [default: the file's, or ~/.config/solana/id.json]
    #[arg(short, long, global = true, value_name = "FILE")]
    keypair: Option<PathBuf>,
    /// The program's address [default: the file's lastcall_program_id]
    #[arg(long, global = true, env = "LASTCALL_PROGRAM_ID", value_name = "ADDRESS")]
    program_id: Option<Pubkey>,
    /// The box office's address [default: the file's lastcall_box_office_id]
    #[arg(long, global = true, env = "LASTCALL_BOX_OFFICE_ID", value_name = "ADDRESS")]
    box_office_id: Option<Pubkey>,
    /// A lastcall-server to read lists and the record from, before the node [default: the file's lastcall_server_url]
    #[arg(long, global = true, env = "LASTCALL_SERVER_URL", hide_env_values = true, value_name = "URL")]
    server: Option<String>,
    /// What a transaction waits for [default: the file's, or confirmed]
    #[arg(long, global = true, value_name = "LEVEL")]
    commitment: Option<Commitment>,
    #[command(flatten)]
    fee: FeeOptions,
    /// How to print results, errors and the keeper's log
    #[arg(long, global = true, value_name = "FORMAT", default_value = "text")]
    pub output: Format,
    /// Do not ask before spending
    #[arg(short, long, global = true)]
    pub yes: bool,
    /// Wait for a keeper instead of paying for a crank that is due
    #[arg(long, global = true)]
    pub no_crank: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Commitment {
    /// Counts as confirmed, since a fork can still undo it
    Processed,
    Confirmed,
    Finalized,
}

pub struct Config {
    reader: Client,
    keypair: LazyWallet,
}

impl Config {
    pub fn load(options: &Options) -> Result<Self> {
        let file = SolanaConfig::read(options.config.as_deref())?;
        let url = match &options.url {
            Some(url) => resolve_url(url).map_err(anyhow::Error::msg)?,
            None => file.url()?,
        };
        let program_id = match options.program_id {
            Some(address) => address,
            None => file.program_id()?.unwrap_or(program::ID),
        };
        let box_office_id = match options.box_office_id {
            Some(address) => address,
            None => file.box_office_id()?.unwrap_or(box_office::ID),
        };
        let commitment = match options.commitment {
            Some(Commitment::Finalized) => CommitmentConfig::finalized(),
            Some(Commitment::Processed | Commitment::Confirmed) => CommitmentConfig::confirmed(),
            None => file.commitment()?,
        };
        let connection = Connection::with_settings(&url, Settings { commitment, ..Settings::default() })
            .with_wait_notice(options.output.wait_notice());
        let connection = connection.with_priority_fee(options.fee.priority_fee()?);
        let reader = Client::new(connection, program_id).with_box_office(box_office_id);
        let server = options.server.clone().or_else(|| file.server_url()).filter(|url| !url.is_empty());
        Ok(Self {
            reader: server.map_or(Ok(reader.clone()), |url| reader.with_server(&url))?,
            keypair: LazyWallet::new(options.keypair.clone().unwrap_or_else(|| file.keypair())),
        })
    }

    /// The connection to the node. Every call gives the same one, so that all requests share its limits.
    pub fn connection(&self) -> Connection {
        self.reader.connection().clone()
    }

    /// A client that only reads, and so needs no key file.
    pub fn reader(&self) -> Client {
        self.reader.clone()
    }

    /// A client that asks no server.
    pub fn client(&self, connection: Connection) -> Client {
        Client::new(connection, self.reader.program_id()).with_box_office(self.reader.box_office())
    }

    pub fn keypair(&self) -> Result<Keypair> {
        Ok(self.keypair.get()?.insecure_clone())
    }
}
