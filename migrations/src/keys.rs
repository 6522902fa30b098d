//! Key files, in the Solana CLI's format, and where they live.

use std::{
    env,
    path::{Path, PathBuf},
};

use anyhow::{Result, anyhow};
pub use lastcall_operator::key::read;
use lastcall_operator::{config::SolanaConfig, path::home};
use solana_sdk::signature::{Keypair, write_keypair_file};

/// A new file is readable by its owner alone. An existing one is never overwritten.
pub fn read_or_create(path: &Path) -> Result<Keypair> {
    if !path.exists() {
        write_keypair_file(&Keypair::new(), path)
            .map_err(|cause| anyhow!("cannot write a key to {}: {cause}", path.display()))?;
    }
    read(path)
}

/// The wallet that the Solana CLI would use.
pub fn default_wallet() -> Result<PathBuf> {
    Ok(SolanaConfig::read(None)?.keypair())
}

/// Outside the checkout, so that neither a commit nor a clean-up can reach it.
pub fn default_program_key() -> Result<PathBuf> {
    Ok(own_folder("XDG_CONFIG_HOME", ".config")?.join("program-keypair.json"))
}

pub fn default_box_office_key() -> Result<PathBuf> {
    Ok(default_program_key()?.with_file_name("box-office-keypair.json"))
}

pub fn localnet_box_office_key() -> Result<PathBuf> {
    Ok(localnet_program_key()?.with_file_name("localnet-box-office-keypair.json"))
}

/// Shared by every localnet, so that the program is built for one address only.
pub fn localnet_program_key() -> Result<PathBuf> {
    Ok(own_folder("XDG_CACHE_HOME", ".cache")?.join("localnet-program-keypair.json"))
}

fn own_folder(variable: &str, in_home: &str) -> Result<PathBuf> {
    let base = match env::var_os(variable).filter(|value| !value.is_empty()) {
        Some(folder) => folder.into(),
        None => home()?.join(in_home),
    };
    Ok(base.join("lastcall"))
}
