//! Why an account's bytes cannot be read.

use box_office::{entry::ENTRY_FORMAT_VERSION, sales::SALES_FORMAT_VERSION};
use lastcall::state::FORMAT_VERSION;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    /// The bytes are of another kind, or are nothing that the program can have written.
    #[error("not a Lastcall {0} account")]
    WrongKind(&'static str),
    #[error(
        "the {kind} account has format version {version}, and this client knows only {}",
        known_version(kind)
    )]
    UnknownVersion { kind: &'static str, version: u8 },
}

/// The format version that this client reads, for a kind of account. Each product has its own.
pub(super) fn known_version(kind: &str) -> u8 {
    match kind {
        "sale" => SALES_FORMAT_VERSION,
        "entrance" | "pass" | "door" => ENTRY_FORMAT_VERSION,
        _ => FORMAT_VERSION,
    }
}
