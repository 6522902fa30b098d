//! The home folder, and `~` in a path.

use std::{
    env,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

pub fn home() -> Result<PathBuf> {
    env::home_dir().context("cannot find the home folder: set HOME")
}

pub fn expand_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), home()) {
        (Ok(rest), Ok(home)) => home.join(rest),
        _ => path.to_owned(),
    }
}
