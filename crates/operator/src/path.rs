//! Paths that no shell has seen: those in a file, in quotes, or after `--flag=`.

use std::path::Path;

pub use crate::home::{expand_home, home};
use crate::{address, secret};

/// Whether this is a secret where a path belongs. A 32-byte seed in base58 looks just like an address.
pub(crate) fn may_be_secret(path: &Path) -> bool {
    let text = path.to_string_lossy();
    !path.exists() && (secret::is_url(&text) || secret::is_among([&*text]) || address::parse(&text).is_ok())
}

/// The path for a message.
pub fn shown(path: &Path) -> String {
    if may_be_secret(path) { secret::HIDDEN.to_owned() } else { path.display().to_string() }
}
