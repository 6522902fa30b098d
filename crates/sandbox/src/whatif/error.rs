//! Why a file cannot be replayed, and where.

use std::fmt;

use lastcall_operator::text::Undecodable;

/// Both count from 1; the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    /// Of the character that follows `before`.
    pub(super) fn after(before: &str) -> Self {
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        Self { line: before.matches('\n').count() + 1, column: last_line.chars().count() + 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileError {
    pub position: Option<Position>,
    /// Safe to print: text from the file is clipped and has no control characters.
    pub message: String,
}

impl FileError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { position: None, message: message.into() }
    }

    pub(super) fn at(position: Position, message: impl Into<String>) -> Self {
        Self { position: Some(position), message: message.into() }
    }
}

impl From<Undecodable> for FileError {
    fn from(fault: Undecodable) -> Self {
        match fault {
            Undecodable::Utf32 => Self::new(fault.to_string()),
            Undecodable::Malformed { line, column, .. } => {
                Self::at(Position { line, column }, fault.to_string())
            }
        }
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some(Position { line, column }) = self.position {
            write!(formatter, "line {line}, column {column}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for FileError {}
