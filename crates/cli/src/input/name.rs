//! The name of a new market or event.

use anyhow::{Result, anyhow};
use lastcall_client::{Error, LastcallError, check_name, program::state::MAX_NAME_BYTES};

use crate::output::Reworded;

/// Says what is wrong with a name, and leaves scripts the program's error name and number for that.
pub fn check_market_name(name: &str) -> Result<()> {
    check_name(name, MAX_NAME_BYTES).map_err(|fault| {
        anyhow!(Error::Rule(LastcallError::InvalidName)).context(Reworded(fault.to_string()))
    })
}
