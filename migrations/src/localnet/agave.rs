use std::{
    ffi::OsString,
    fs,
    net::{Ipv4Addr, TcpListener, UdpSocket},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use anyhow::{Context, Result, ensure};
use lastcall_client::Connection;
use solana_sdk::pubkey::Pubkey;

use super::Process;
use crate::program_file::path_from_run;

const START_TIMEOUT: Duration = Duration::from_secs(180);
/// `solana-test-validator` keeps a thousandth of this by default, which is seconds of history.
const LEDGER_SHREDS: u64 = 10_000_000;

/// An Agave validator with an empty ledger, which is deleted when it stops.
pub struct Validator {
    pub url: String,
    pub websocket_url: String,
    pub process: Process,
    ledger: PathBuf,
}

impl Validator {
    /// Starts `$LASTCALL_VALIDATOR`, whose genesis gives its SOL to `faucet`, and waits until it makes blocks.
    pub async fn start(folder: &Path, rpc_port: u16, faucet: &Pubkey) -> Result<Self> {
        let rpc_port = if rpc_port == 0 { free_port(&[])? } else { rpc_port };
        ensure!(
            is_free_with_next(rpc_port),
            "port {rpc_port} or the next is in use, perhaps by another localnet. Stop that, or pass --rpc-port"
        );
        let faucet_port = free_port(&[rpc_port, rpc_port + 1])?;
        let gossip_port = free_port(&[rpc_port, rpc_port + 1, faucet_port])?;
        let ledger = folder.join("test-ledger");
        // Without --log, Solana's own validator logs into the ledger, which is gone when a failure is read.
        let flags = format!(
            "--reset --log --limit-ledger-size {LEDGER_SHREDS} --mint {faucet} --bind-address 127.0.0.1 \
             --rpc-port {rpc_port} --faucet-port {faucet_port} --gossip-port {gossip_port} --ledger"
        );
        let arguments: Vec<OsString> =
            flags.split(' ').map(Into::into).chain([ledger.clone().into()]).collect();
        let binary = path_from_run("LASTCALL_VALIDATOR")?;
        let mut validator = Self {
            url: format!("http://127.0.0.1:{rpc_port}"),
            websocket_url: format!("ws://127.0.0.1:{}", rpc_port + 1),
            process: Process::start("validator", &binary, &arguments, &folder.join("validator.log"))?,
            ledger,
        };
        validator.wait_for_blocks().await?;
        Ok(validator)
    }

    async fn wait_for_blocks(&mut self) -> Result<()> {
        let (connection, started) = (Connection::new(&self.url), Instant::now());
        // The token programs, which genesis deploys, can be called from the next slot on.
        while !connection.rpc().get_slot().await.is_ok_and(|slot| slot >= 2) {
            self.process.check_running()?;
            ensure!(started.elapsed() < START_TIMEOUT, "the validator made no block in {START_TIMEOUT:?}");
            tokio::time::sleep(connection.settings().poll_interval).await;
        }
        Ok(())
    }
}

impl Drop for Validator {
    fn drop(&mut self) {
        self.process.stop();
        let _ = fs::remove_dir_all(&self.ledger);
    }
}

/// The WebSocket listens on the port after the RPC's.
fn is_free_with_next(port: u16) -> bool {
    let is_free = |port: u16| {
        TcpListener::bind((Ipv4Addr::LOCALHOST, port)).is_ok()
            && UdpSocket::bind((Ipv4Addr::LOCALHOST, port)).is_ok()
    };
    is_free(port) && port.checked_add(1).is_some_and(is_free)
}

fn free_port(reserved: &[u16]) -> Result<u16> {
    let offered =
        (0..100).filter_map(|_| TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).ok()?.local_addr().ok());
    let mut ports = offered.map(|address| address.port());
    ports.find(|port| !reserved.contains(port) && is_free_with_next(*port)).context("no port is free")
}
