//! The accounts of entry. Each begins with its discriminator and then its format version.

mod door;
mod entrance;
mod pass;

use anchor_lang::prelude::*;
pub use door::*;
pub use entrance::*;
pub use pass::*;

use crate::error::{BoxOfficeError, check};

/// The format version of an entrance, a pass and a door.
#[constant]
pub const ENTRY_FORMAT_VERSION: u8 = 1;

pub(super) fn check_version(version: u8) -> Result<()> {
    check(version == ENTRY_FORMAT_VERSION, BoxOfficeError::UnknownFormatVersion)
}
