//! Where the cluster, the wallet and the program are: flags first, then the environment, then the Solana
//! CLI's configuration file.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, bail};
use clap::{Args, ValueEnum};
use lastcall_client::{
    Settings, program,
    rpc::{CommitmentConfig, resolve_url},
};
use serde::Deserialize;
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, read_keypair},
};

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
    /// Key file that signs and pays [default: the file's, or ~/.config/solana/id.json]
    #[arg(short, long, global = true, value_name = "FILE")]
    keypair: Option<PathBuf>,
    /// The program's address [default: the file's lastcall_program_id]
    #[arg(long, global = true, env = "LASTCALL_PROGRAM_ID", value_name = "ADDRESS")]
    program_id: Option<Pubkey>,
    /// What a transaction waits for [default: the file's, or confirmed]
    #[arg(long, global = true, value_name = "LEVEL")]
    commitment: Option<Commitment>,
    /// In micro-lamports per compute unit
    #[arg(
        long,
        global = true,
        visible_alias = "with-compute-unit-price",
        value_name = "PRICE",
        default_value_t = 0
    )]
    priority_fee: u64,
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

#[derive(Default, Deserialize)]
struct File {
    json_rpc_url: Option<String>,
    keypair_path: Option<PathBuf>,
    commitment: Option<String>,
    lastcall_program_id: Option<String>,
}

impl File {
    /// The default file may be missing; one that was named may not.
    fn read(named: Option<&Path>) -> Result<Self> {
        let path = named.map_or_else(|| solana_folder().join("cli/config.yml"), Path::to_owned);
        match fs::read_to_string(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound && named.is_none() => Ok(Self::default()),
            Err(error) => bail!("cannot read {}: {error}", path.display()),
            // The parser's message can quote the file, which by a slip of one flag is a secret key.
            Ok(text) => serde_yaml_ng::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
                let line = error.location().map_or(1, |location| location.line());
                anyhow!("{} is not a Solana CLI configuration file (line {line})", path.display())
            }),
        }
    }
}

fn solana_folder() -> PathBuf {
    env::home_dir().unwrap_or_default().join(".config/solana")
}

/// No shell has seen a path in the file.
fn expand_home(path: PathBuf) -> PathBuf {
    match (path.strip_prefix("~"), env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path,
    }
}

pub struct Config {
    pub url: String,
    pub program_id: Pubkey,
    pub settings: Settings,
    keypair: PathBuf,
}

impl Config {
    pub fn load(options: &Options) -> Result<Self> {
        let file = File::read(options.config.as_deref())?;
        let url = options.url.as_deref().or(file.json_rpc_url.as_deref()).unwrap_or("localhost");
        let program_id = match (options.program_id, file.lastcall_program_id) {
            (Some(address), _) => address,
            (None, Some(text)) => {
                text.parse().context("the configured lastcall_program_id is not an address")?
            }
            (None, None) => program::ID,
        };
        let commitment = match (options.commitment, file.commitment.as_deref()) {
            (Some(Commitment::Finalized), _) | (None, Some("finalized")) => CommitmentConfig::finalized(),
            _ => CommitmentConfig::confirmed(),
        };
        let keypair = options.keypair.clone().or(file.keypair_path.map(expand_home));
        Ok(Self {
            url: resolve_url(url).map_err(anyhow::Error::msg)?,
            program_id,
            settings: Settings { priority_fee: options.priority_fee, commitment, ..Settings::default() },
            keypair: keypair.unwrap_or_else(|| solana_folder().join("id.json")),
        })
    }

    pub fn keypair(&self) -> Result<Keypair> {
        let path = self.keypair.display().to_string();
        if path == "ASK" || path.contains("://") {
            bail!("{path} is not a key file; hardware wallets and seed phrases are not supported");
        }
        let mut file = fs::File::open(&self.keypair)
            .with_context(|| format!("cannot read the key file {path} (name one with --keypair)"))?;
        read_keypair(&mut file)
            .map_err(|_| anyhow!("{path} is not a key file, which is a JSON array of 64 bytes"))
    }
}
