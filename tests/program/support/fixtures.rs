//! Where each released format is kept.

use std::path::PathBuf;

use lastcall::state::FORMAT_VERSION;
use serde::de::DeserializeOwned;

pub fn folder(format: u8) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(format!("fixtures/format-{format}"))
}

/// One file of every format up to today's. None may be missing.
pub fn of_every_format<T: DeserializeOwned>(file: &str) -> impl Iterator<Item = T> {
    (1..=FORMAT_VERSION).map(move |format| {
        let path = folder(format).join(file);
        let text = std::fs::read_to_string(&path)
            .unwrap_or_else(|cause| panic!("{}: {cause}. See tests/fixtures/README.md", path.display()));
        serde_json::from_str(&text).unwrap()
    })
}
