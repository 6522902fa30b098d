//! The Solana CLI's configuration file.

use std::{
    io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, bail, ensure};
use lastcall_client::rpc::{CommitmentConfig, resolve_url};
use serde::Deserialize;
use solana_sdk::pubkey::Pubkey;

use crate::{address, file, path, secret, text};

/// Room for ten thousand address labels.
const MAX_BYTES: u64 = 1 << 20;
/// The most brackets in a file. The YAML parser takes time that grows with the square of their depth, and Solana's
/// own file has one at most.
const MAX_BRACKETS: usize = 1_000;

/// The file's values. Each is checked when it is asked for, so a flag can stand in for a broken one.
#[derive(Default, Deserialize)]
pub struct SolanaConfig {
    json_rpc_url: Option<String>,
    keypair_path: Option<String>,
    commitment: Option<String>,
    lastcall_program_id: Option<String>,
    lastcall_box_office_id: Option<String>,
    lastcall_server_url: Option<String>,
}

impl SolanaConfig {
    /// Reads the named file, which must exist, or else the default one, which need not.
    pub fn read(named: Option<&Path>) -> Result<Self> {
        let file = named.map_or_else(|| in_solana_folder("cli/config.yml"), Path::to_owned);
        let name = path::shown(&file);
        let bytes = match file::read(&file, MAX_BYTES) {
            Err(error) if error.kind() == io::ErrorKind::NotFound && named.is_none() => {
                return Ok(Self::default());
            }
            read => read.with_context(|| format!("cannot read {name}"))?,
        };
        let text = text::decode(&bytes).with_context(|| format!("cannot read {name}"))?;
        ensure!(
            text.matches(['[', '{']).count() <= MAX_BRACKETS,
            "{name} is not a Solana CLI configuration file: it opens more than {MAX_BRACKETS} brackets"
        );
        // The parser's message can quote the file, which by a slip of one flag is a secret key.
        serde_yaml_ng::from_str(&text).map_err(|error| {
            let line = error.location().map_or(1, |location| location.line());
            anyhow!("{name} is not a Solana CLI configuration file (line {line})")
        })
    }

    pub fn url(&self) -> Result<String> {
        let url = value(&self.json_rpc_url).unwrap_or_else(|| "localhost".to_owned());
        ensure!(
            secret::is_url(&url) || !secret::is_among([url.as_str()]),
            "the configured json_rpc_url is not a URL, and may be a secret"
        );
        resolve_url(&url).map_err(anyhow::Error::msg).context("the configured json_rpc_url is wrong")
    }

    /// What to pass to [`crate::key::read`].
    pub fn keypair(&self) -> PathBuf {
        value(&self.keypair_path).map_or_else(|| in_solana_folder("id.json"), PathBuf::from)
    }

    /// `processed` counts as `confirmed`, since a fork can still undo it. The other names are Solana's older ones.
    pub fn commitment(&self) -> Result<CommitmentConfig> {
        match value(&self.commitment).map(|level| level.to_lowercase()).as_deref() {
            Some("finalized" | "root" | "max") => Ok(CommitmentConfig::finalized()),
            None | Some("processed" | "confirmed" | "recent" | "single" | "singlegossip") => {
                Ok(CommitmentConfig::confirmed())
            }
            Some(_) => bail!("the configured commitment is not one of processed, confirmed and finalized"),
        }
    }

    pub fn program_id(&self) -> Result<Option<Pubkey>> {
        let parsed = self.lastcall_program_id.as_deref().map(address::parse).transpose();
        parsed.map_err(|fault| anyhow!("the configured lastcall_program_id is {fault}"))
    }

    pub fn server_url(&self) -> Option<String> {
        value(&self.lastcall_server_url)
    }

    pub fn box_office_id(&self) -> Result<Option<Pubkey>> {
        let parsed = self.lastcall_box_office_id.as_deref().map(address::parse).transpose();
        parsed.map_err(|fault| anyhow!("the configured lastcall_box_office_id is {fault}"))
    }
}

/// A value that is set. Solana writes `''` for one that is not.
fn value(field: &Option<String>) -> Option<String> {
    field.as_deref().map(text::visible).filter(|value| !value.is_empty())
}

fn in_solana_folder(name: &str) -> PathBuf {
    path::home().unwrap_or_default().join(".config/solana").join(name)
}
