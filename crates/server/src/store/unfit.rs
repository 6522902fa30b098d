//! The error for a database that this server must not use.

/// A fault that waiting will not mend.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unfit(pub String);
