//! The ledger's folder.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use solana_keypair::{Keypair, read_keypair_file, write_keypair_file};

const LOCK_FILE: &str = "ledger.lock";
const FAUCET_KEY_FILE: &str = "faucet-keypair.json";

/// Keeps other validators out for as long as the result lives.
pub fn lock(ledger: &Path) -> Result<File> {
    fs::create_dir_all(ledger).with_context(|| format!("creating {}", ledger.display()))?;
    let file = File::create(ledger.join(LOCK_FILE))?;
    file.try_lock().with_context(|| format!("another validator is using {}", ledger.display()))?;
    Ok(file)
}

/// Empties the folder if a validator has used it. Any other folder keeps its files.
pub fn reset(ledger: &Path) -> Result<()> {
    if !ledger.join(FAUCET_KEY_FILE).exists() {
        return Ok(());
    }
    for entry in fs::read_dir(ledger)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            fs::remove_dir_all(entry.path())?;
        } else if entry.file_name() != LOCK_FILE {
            fs::remove_file(entry.path())?;
        }
    }
    Ok(())
}

pub fn faucet_key(ledger: &Path) -> Result<Keypair> {
    let file = ledger.join(FAUCET_KEY_FILE);
    let failed = |error| anyhow!("{}: {error}", file.display());
    if !file.exists() {
        write_keypair_file(&Keypair::new(), &file).map_err(failed)?;
    }
    read_keypair_file(&file).map_err(failed)
}
