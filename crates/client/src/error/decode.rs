//! Why an account's bytes cannot be read.

use lastcall::state::FORMAT_VERSION;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    /// The bytes are of another kind, or are nothing that the program can have written.
    #[error("not a Lastcall {0} account")]
    WrongKind(&'static str),
    #[error("the {kind} account has format version {version}, and this client knows only {FORMAT_VERSION}")]
    UnknownVersion { kind: &'static str, version: u8 },
}
