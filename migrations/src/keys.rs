//! Key files, in the Solana CLI's format, and where they live.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;
use solana_sdk::signature::{Keypair, read_keypair_file, write_keypair_file};

pub fn read(path: &Path) -> Result<Keypair> {
    ensure!(path.exists(), "there is no key file at {}", path.display());
    read_keypair_file(path).map_err(|cause| anyhow!("cannot read the key in {}: {cause}", path.display()))
}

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
    #[derive(Deserialize)]
    struct Config {
        keypair_path: Option<PathBuf>,
    }
    let folder = home()?.join(".config/solana");
    let path = folder.join("cli/config.yml");
    let configured = match fs::read_to_string(&path) {
        Ok(text) => {
            let config: Config =
                serde_yaml_ng::from_str(&text).with_context(|| path.display().to_string())?;
            config.keypair_path
        }
        Err(_) => None,
    };
    Ok(configured.unwrap_or_else(|| folder.join("id.json")))
}

/// Outside the checkout, so that neither a commit nor a clean-up can reach it.
pub fn default_program_key() -> Result<PathBuf> {
    Ok(own_folder("XDG_CONFIG_HOME", ".config")?.join("program-keypair.json"))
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

fn home() -> Result<PathBuf> {
    env::home_dir().context("cannot find the home folder: set HOME")
}
