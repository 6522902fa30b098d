//! `lastcall-cost BASE64`: what a leader's scheduler charges a signed transaction, by Agave's own cost model.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use base64::{Engine, prelude::BASE64_STANDARD};
use solana_cost_model::cost_model::CostModel;
use solana_runtime_transaction::runtime_transaction::RuntimeTransaction;
use solana_sdk::message::SimpleAddressLoader;
use solana_sdk::transaction::{MessageHash, VersionedTransaction};

fn main() -> Result<()> {
    let wire = std::env::args().nth(1).context("usage: lastcall-cost BASE64")?;
    let signed: VersionedTransaction = bincode::deserialize(&BASE64_STANDARD.decode(wire)?)?;
    signed.verify_and_hash_message()?;
    ensure!(signed.message.address_table_lookups().is_none_or(<[_]>::is_empty), "lookup tables are not read");
    let (loader, reserved) = (SimpleAddressLoader::Enabled(Default::default()), HashSet::new());
    let transaction =
        RuntimeTransaction::try_create(signed, MessageHash::Compute, None, loader, &reserved, true)?;
    println!("{}", CostModel::calculate_cost(&transaction, &Default::default()).sum());
    Ok(())
}
