//! The node that makes a localnet's blocks.

use std::{
    fs,
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result};
use lastcall_client::{Connection, Settings};
use serde::Serialize;
use solana_sdk::pubkey::Pubkey;
use tokio::{task::JoinSet, time::timeout};

use super::{Process, agave, ports::PortPair, surfpool};

const START_TIMEOUT: Duration = Duration::from_secs(180);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ValidatorKind {
    /// The validator that the clusters run.
    Agave,
    /// A simulator that needs no compiling, and whose clock can jump.
    Surfpool,
}

impl ValidatorKind {
    /// How often to ask whether a transaction has landed. Surfpool confirms sooner, and answers at little cost.
    pub(super) fn poll_interval(self) -> Duration {
        match self {
            Self::Agave => Settings::default().poll_interval,
            Self::Surfpool => Duration::from_millis(50),
        }
    }
}

/// A node with an empty ledger, which is deleted when it stops.
pub struct Validator {
    pub url: String,
    pub websocket_url: String,
    pub process: Process,
    pub kind: ValidatorKind,
    ledger: PathBuf,
    _relays: JoinSet<()>,
}

impl Validator {
    /// Starts Agave, as [`Self::start_kind`] does.
    pub async fn start(folder: &Path, rpc_port: u16, faucet: &Pubkey) -> Result<Self> {
        Self::start_kind(ValidatorKind::Agave, folder, rpc_port, faucet).await
    }

    /// Starts a node on which `faucet` has SOL, and waits until it makes blocks. Port 0 is any free port.
    pub async fn start_kind(
        kind: ValidatorKind,
        folder: &Path,
        rpc_port: u16,
        faucet: &Pubkey,
    ) -> Result<Self> {
        let starting = async {
            let mut validator = Self::launch(kind, folder, PortPair::bind(rpc_port)?, faucet).await?;
            validator.wait_for_blocks().await?;
            Ok(validator)
        };
        let started = timeout(START_TIMEOUT, starting).await;
        started.ok().with_context(|| format!("the validator made no block in {START_TIMEOUT:?}"))?
    }

    async fn launch(kind: ValidatorKind, folder: &Path, ports: PortPair, faucet: &Pubkey) -> Result<Self> {
        let (ledger, log) = (folder.join("test-ledger"), folder.join("validator.log"));
        let url = format!("http://127.0.0.1:{}", ports.rpc_port);
        let websocket_url = format!("ws://127.0.0.1:{}", ports.rpc_port + 1);
        let (process, _relays) = match kind {
            ValidatorKind::Agave => (agave::start(ports, faucet, &ledger, &log)?, JoinSet::new()),
            ValidatorKind::Surfpool => surfpool::start(ports, faucet, &log).await?,
        };
        Ok(Self { url, websocket_url, process, kind, ledger, _relays })
    }

    async fn wait_for_blocks(&mut self) -> Result<()> {
        let connection = Connection::new(&self.url);
        // The token programs, which genesis deploys, can be called from the next slot on.
        while !connection.rpc().get_slot().await.is_ok_and(|slot| slot >= 2) {
            self.process.check_running()?;
            tokio::time::sleep(self.kind.poll_interval()).await;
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
