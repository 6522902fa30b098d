//! The servers behind one URL can lag each other. No answer may be older than one already seen.

use std::sync::atomic::Ordering;

use solana_rpc_client_api::{
    config::{CommitmentConfig, RpcContextConfig},
    response::Response,
};
use solana_sdk::clock::Slot;

use super::Connection;

impl Connection {
    /// Learns the newest slot, so that later reads show what others have just written. It asks twice, since one
    /// server may lag. A node that fails is left for the next read to report.
    pub async fn catch_up(&self) {
        let ask = || self.rpc().get_slot_with_commitment(CommitmentConfig::confirmed());
        let (first, second) = tokio::join!(ask(), ask());
        self.saw(first.unwrap_or_default().max(second.unwrap_or_default()));
    }

    /// What every read asks for. The first catches up, so that one process sees what the last one wrote.
    pub(super) async fn context(&self) -> RpcContextConfig {
        self.shared.first_catch_up.get_or_init(|| self.catch_up()).await;
        RpcContextConfig {
            commitment: Some(CommitmentConfig::confirmed()),
            min_context_slot: Some(self.shared.newest_slot.load(Ordering::Relaxed)).filter(|slot| *slot > 0),
        }
    }

    /// Only for a confirmed slot: no server need ever reach one that was merely processed.
    pub(super) fn saw(&self, slot: Slot) {
        self.shared.newest_slot.fetch_max(slot, Ordering::Relaxed);
    }

    pub(super) fn value_of<T>(&self, response: Response<T>) -> T {
        self.saw(response.context.slot);
        response.value
    }
}
