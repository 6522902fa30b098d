//! Reading from and sending to an RPC node that may be slow, lagging or rate-limited.
//! Nothing in this module knows about markets.

mod confirm;
mod read;
mod retry;
mod send;
mod transactions;
mod url;

use std::{
    num::NonZeroU32,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering},
    },
    time::Duration,
};

pub use send::{MAX_BATCH, Receipt, Simulation};
pub use solana_rpc_client::nonblocking::rpc_client::RpcClient;
pub use solana_rpc_client_api::config::CommitmentConfig;
use solana_sdk::{clock::Slot, signer::Signer};
pub use transactions::LandedTransaction;
pub use url::resolve_url;

/// Anything that signs, such as a `Keypair`.
pub type Wallet = dyn Signer + Send + Sync;

#[derive(Clone, Debug)]
pub struct Settings {
    /// In micro-lamports per compute unit.
    pub priority_fee: u64,
    /// What a send waits for. `processed` counts as `confirmed`, since a fork can still undo it.
    pub commitment: CommitmentConfig,
    /// How often an action is signed, each time after the last signing provably did nothing.
    pub max_signings: NonZeroU32,
    /// For one HTTP request.
    pub request_timeout: Duration,
    /// Between looks at a transaction's status. Back-off after an error starts at half of it.
    pub poll_interval: Duration,
    /// How long a send goes on without news of the chain before it ends in [`crate::Error::Unknown`].
    pub patience: Duration,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            priority_fee: 0,
            commitment: CommitmentConfig::confirmed(),
            max_signings: NonZeroU32::new(3).expect("it is not zero"),
            request_timeout: Duration::from_secs(15),
            poll_interval: Duration::from_millis(300),
            patience: Duration::from_secs(90),
        }
    }
}

/// An RPC node, with retries. Clones share one connection pool.
#[derive(Clone)]
pub struct Connection {
    settings: Settings,
    shared: Arc<Shared>,
}

struct Shared {
    rpc: RpcClient,
    /// The latest slot that holds a transaction of ours. No later read may be older.
    written_slot: AtomicU64,
    has_answered: AtomicBool,
    salt: AtomicU32,
}

impl Connection {
    pub fn new(url: &str) -> Self {
        Self::with_settings(url, Settings::default())
    }

    pub fn with_settings(url: &str, settings: Settings) -> Self {
        let rpc = RpcClient::new_with_timeout_and_commitment(
            url.to_owned(),
            settings.request_timeout,
            CommitmentConfig::confirmed(),
        );
        Self::from_rpc(rpc, settings)
    }

    /// Uses a transport of your own, whose time-out then replaces [`Settings::request_timeout`].
    pub fn from_rpc(rpc: RpcClient, settings: Settings) -> Self {
        let shared = Shared {
            rpc,
            written_slot: 0.into(),
            has_answered: false.into(),
            salt: rand::random::<u32>().into(),
        };
        Self { settings, shared: Arc::new(shared) }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The plain Solana client. Wrap its calls in [`Self::retry`].
    pub fn rpc(&self) -> &RpcClient {
        &self.shared.rpc
    }

    fn min_context_slot(&self) -> Option<Slot> {
        Some(self.shared.written_slot.load(Ordering::Relaxed)).filter(|slot| *slot > 0)
    }
}
