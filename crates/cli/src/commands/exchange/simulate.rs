//! Asks the deployed program what the built-in engine would otherwise answer.

use anyhow::{Context, Result};
use borsh::BorshDeserialize;
use lastcall_client::{Clearing, MarketView, engine::limits::MAX_CRANK_BUDGET};
use solana_sdk::instruction::Instruction;

use crate::session::Session;

/// What a read-only instruction returns. Nothing is signed or paid.
pub async fn returned<T: BorshDeserialize>(
    session: &Session,
    view: &MarketView,
    clearings: &[Clearing],
    read: Instruction,
) -> Result<T> {
    // A simulation still names a fee payer, which must hold SOL.
    let payer = session.owner_or_wallet(None).unwrap_or(view.keys.creator);
    let mut instructions = vec![view.keys.crank(MAX_CRANK_BUDGET)];
    instructions.extend(clearings.iter().map(|clearing| clearing.instruction(&view.keys)).chain([read]));
    let simulation = session.reader().simulate(&instructions, &payer).await?;
    borsh::from_slice(&simulation.return_data).context("the program's answer cannot be read")
}
