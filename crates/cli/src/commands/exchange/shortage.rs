//! Says what a wallet lacks in whole units, and where else it has some.

use anyhow::{Result, bail};
use lastcall_client::{Client, Error};

use crate::units::Units;

/// Rewords an error about insufficient funds, and leaves any other as it is.
pub async fn explained<T>(result: Result<T, Error>, client: &Client, units: &Units) -> Result<T> {
    let Err(
        Error::InsufficientFunds { mint, needed, held } | Error::HeldElsewhere { mint, needed, held, .. },
    ) = result
    else {
        return Ok(result?);
    };
    let (asset, unit, flag) = if mint == units.cash.mint.address {
        ("cash", units.cash, "--cash-account")
    } else {
        ("tokens", units.token, "--token-account")
    };
    let (needed, held) = (unit.amount(needed), unit.amount(held));
    let takes = format!("insufficient funds: this takes {needed} in {asset} (mint {mint})");
    let spare = if unit.mint.is_native() { ", apart from SOL for fees and rent" } else { "" };
    match client.unused_account(&mint).await {
        Ok(Some(other)) => bail!(
            "{takes}, and the account in use holds {held}{spare}. Another of the wallet's holds {}: use it with \
             {flag} {}",
            unit.amount(other.amount),
            other.address
        ),
        _ => bail!("{takes}, and the wallet holds {held}{spare}"),
    }
}
