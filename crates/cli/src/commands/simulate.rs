//! Asks the deployed program what the built-in engine would otherwise answer.

use anyhow::{Context, Result};
use borsh::BorshDeserialize;
use lastcall_client::{MarketView, engine::limits::MAX_CRANK_BUDGET};
use solana_sdk::instruction::Instruction;

use crate::session::Session;

/// What a read-only instruction returns. Nothing is signed or paid.
pub async fn returned<T: BorshDeserialize>(
    session: &Session,
    view: &MarketView,
    read: Instruction,
) -> Result<T> {
    // A simulation still names a fee payer, which must hold SOL.
    let payer = session.owner_or_wallet(None).unwrap_or(view.keys.creator);
    let instructions = [view.keys.crank(MAX_CRANK_BUDGET), read];
    let simulation = session.reader().simulate(&instructions, &payer).await?;
    borsh::from_slice(&simulation.return_data).context("the program's answer cannot be read")
}
