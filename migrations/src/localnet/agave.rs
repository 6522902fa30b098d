//! Agave, the validator that the clusters run.

use std::{ffi::OsString, path::Path};

use anyhow::Result;
use solana_sdk::pubkey::Pubkey;

use super::{Process, ports::PortPair};
use crate::program_file::path_from_run;

/// `solana-test-validator` keeps a thousandth of this by default, which is seconds of history.
const LEDGER_SHREDS: u64 = 10_000_000;

/// Starts `$LASTCALL_VALIDATOR`, whose genesis gives its SOL to `faucet`.
pub fn start(ports: PortPair, faucet: &Pubkey, ledger: &Path, log: &Path) -> Result<Process> {
    let reserved = [ports, PortPair::bind(0)?, PortPair::bind(0)?];
    let [rpc_port, faucet_port, gossip_port] = reserved.map(|ports| ports.rpc_port);
    // Without --log, Solana's own validator logs into the ledger, which is gone when a failure is read.
    let flags = format!(
        "--reset --log --limit-ledger-size {LEDGER_SHREDS} --mint {faucet} --bind-address 127.0.0.1 \
         --rpc-port {rpc_port} --faucet-port {faucet_port} --gossip-port {gossip_port} --ledger"
    );
    let arguments: Vec<OsString> = flags.split(' ').map(Into::into).chain([ledger.into()]).collect();
    Process::start("validator", &path_from_run("LASTCALL_VALIDATOR")?, &arguments, log)
}
