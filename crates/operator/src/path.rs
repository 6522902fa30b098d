//! Paths that no shell has seen: those in a file, in quotes, or after `--flag=`.

use std::{
    env,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use crate::{address, secret};

pub fn home() -> Result<PathBuf> {
    env::home_dir().context("cannot find the home folder: set HOME")
}

pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), home()) {
        (Ok(rest), Ok(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}

/// Whether this is a secret where a path belongs. A 32-byte seed in base58 looks just like an address.
pub(crate) fn may_be_secret(path: &Path) -> bool {
    let text = path.to_string_lossy();
    !path.exists() && (secret::is_url(&text) || secret::is_among([&*text]) || address::parse(&text).is_ok())
}

/// The path for a message.
pub fn shown(path: &Path) -> String {
    if may_be_secret(path) { secret::HIDDEN.to_owned() } else { path.display().to_string() }
}
