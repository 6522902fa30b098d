//! Reading from and sending to an RPC node that may be slow, lagging or rate-limited.
//! Nothing in this module knows about markets.
//!
//! A request goes from `read`, `transactions` or `send` through `retry`, then through `gate`, where it waits its
//! turn in `limiter`, and out by `http`. `answer` bounds what comes back.

mod answer;
mod blockhash;
mod budget;
mod calls;
mod confirm;
mod fault;
mod fee;
mod gate;
mod http;
mod lag;
mod limiter;
mod message;
mod notice;
mod pacing;
mod pool;
mod read;
mod retry;
mod send;
mod signatures;
mod transactions;
mod url;

use std::{
    num::NonZeroU32,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, AtomicU32, AtomicU64, AtomicUsize},
    },
    time::Duration,
};

pub use answer::MAX_ANSWER_BYTES;
pub use calls::{Call, Calls};
pub(crate) use fault::{describe_rpc_error, is_too_large, printable};
pub use fee::{FeeQuote, PriorityFee};
pub use limiter::Lane;
pub use message::Simulation;
pub use pacing::{Pacing, RateLimit};
pub(crate) use send::Needs;
pub use send::{MAX_BATCH, Receipt};
pub use signatures::{ListedTransaction, MAX_LISTED};
pub use solana_rpc_client::nonblocking::rpc_client::RpcClient;
use solana_rpc_client::{rpc_client::RpcClientConfig, rpc_sender::RpcTransportStats};
use solana_rpc_client_api::request::MAX_MULTIPLE_ACCOUNTS;
pub use solana_rpc_client_api::{config::CommitmentConfig, request::TokenAccountsFilter};
use solana_sdk::{account::Account, pubkey::Pubkey, signature::Signature, signer::Signer};
use tokio::sync::{Mutex as AsyncMutex, OnceCell};
pub use transactions::{LandedTransaction, PARALLEL_READS};
pub use url::{host_of, resolve_url};

use self::{
    blockhash::Lifetime,
    confirm::Sighting,
    fee::{Dropped, Estimate},
    gate::Gate,
    http::Http,
    limiter::Limiter,
    notice::Notice,
    pool::Pool,
};

/// Anything that signs, such as a `Keypair`.
pub type Wallet = dyn Signer + Send + Sync;

#[derive(Clone, Debug)]
pub struct Settings {
    /// In micro-lamports per compute unit. [`Connection::with_priority_fee`] replaces it.
    pub priority_fee: u64,
    /// What a send waits for. `processed` counts as `confirmed`, since a fork can still undo it.
    pub commitment: CommitmentConfig,
    /// How often an action is signed, each time after the last signing provably did nothing.
    pub max_signings: NonZeroU32,
    /// How long a node may be silent, before an answer or within one. A large answer may take longer in all.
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

/// An RPC node, with retries. Clones share one connection pool and one rate limit.
#[derive(Clone)]
pub struct Connection {
    /// Its sender is the gate.
    rpc: Arc<RpcClient>,
    fee: Arc<Mutex<PriorityFee>>,
    shared: Arc<Shared>,
}

struct Shared {
    settings: Settings,
    /// Only the gate may use it.
    transport: RpcClient,
    secrets: Vec<String>,
    limiter: Limiter,
    stats: Mutex<RpcTransportStats>,
    has_answered: AtomicBool,
    /// The latest confirmed slot that has been written to or read from. No later read may be older.
    newest_slot: AtomicU64,
    /// The slot in which the latest transaction landed.
    last_write: AtomicU64,
    first_catch_up: OnceCell<()>,
    /// The fewest accounts that the node will not give in one call.
    too_many_accounts: AtomicUsize,
    account_polls: Pool<Pubkey, Option<Account>>,
    status_polls: Pool<Signature, Sighting>,
    estimates: Mutex<Vec<Estimate>>,
    dropped: Mutex<Option<Dropped>>,
    notice: Mutex<Notice>,
    lifetime: AsyncMutex<Option<Lifetime>>,
    salt: AtomicU32,
}

impl Connection {
    /// With the default settings, and an estimated priority fee.
    pub fn new(url: &str) -> Self {
        Self::with_settings(url, Settings::default()).with_priority_fee(PriorityFee::default())
    }

    /// Pays exactly [`Settings::priority_fee`].
    pub fn with_settings(url: &str, settings: Settings) -> Self {
        let config = RpcClientConfig::with_commitment(CommitmentConfig::confirmed());
        Self::from_rpc(RpcClient::new_sender(Http::new(url, settings.request_timeout), config), settings)
    }

    /// Uses a transport of your own, whose time-out then replaces [`Settings::request_timeout`].
    pub fn from_rpc(rpc: RpcClient, settings: Settings) -> Self {
        let (url, fee) = (rpc.url(), PriorityFee::Fixed(settings.priority_fee));
        let shared = Arc::new(Shared {
            settings,
            transport: rpc,
            secrets: url::secrets_of(&url),
            limiter: Limiter::new(url::is_public(&url)),
            stats: Mutex::default(),
            has_answered: false.into(),
            newest_slot: 0.into(),
            last_write: 0.into(),
            first_catch_up: OnceCell::new(),
            too_many_accounts: (MAX_MULTIPLE_ACCOUNTS + 1).into(),
            account_polls: Pool::new(),
            status_polls: Pool::new(),
            estimates: Mutex::default(),
            dropped: Mutex::default(),
            notice: Mutex::default(),
            lifetime: AsyncMutex::default(),
            salt: rand::random::<u32>().into(),
        });
        Self { rpc: Gate::client(&shared, Lane::default()), fee: Arc::new(fee.into()), shared }
    }

    /// Earlier clones keep their fee.
    pub fn with_priority_fee(self, fee: PriorityFee) -> Self {
        Self { fee: Arc::new(fee.into()), ..self }
    }

    /// Earlier clones change too, because the node counts their requests together.
    pub fn with_pacing(self, pacing: Pacing) -> Self {
        self.shared.limiter.set_pacing(pacing);
        self
    }

    /// Gives `tell` a sentence now and then while the node keeps a request waiting, instead of logging it as a
    /// warning. Earlier clones change too.
    pub fn with_wait_notice(self, tell: fn(&str)) -> Self {
        lock(&self.shared.notice).tell = tell;
        self
    }

    /// A clone whose requests go ahead of the others', or behind them.
    pub fn in_lane(&self, lane: Lane) -> Self {
        Self { rpc: Gate::client(&self.shared, lane), ..self.clone() }
    }

    pub fn settings(&self) -> &Settings {
        &self.shared.settings
    }

    /// The plain Solana client, within this connection's rate limit. Wrap its calls in [`Self::retry`].
    pub fn rpc(&self) -> &RpcClient {
        &self.rpc
    }

    /// Between shared polls of one kind, so that they take a tenth of the rate limit.
    fn poll_gap(&self) -> Duration {
        self.shared.limiter.limit().map_or(Duration::ZERO, |limit| limit.window * 10 / limit.requests.get())
    }

    /// How many transactions can be sent in one window of the rate limit, and so well within a blockhash's life.
    fn sends_at_once(&self) -> usize {
        let limit = self.shared.limiter.limit();
        limit.map_or(MAX_BATCH, |limit| limit.of_one_method.min(limit.requests).get() as usize)
    }
}

/// No lock here is held across anything that could leave its data half changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
