//! A transaction can land only while its blockhash lasts, which can be as little as 32 s.

use std::time::{Duration, Instant};

use serde_json::json;
use solana_rpc_client_api::{
    request::RpcRequest,
    response::{Response, RpcBlockhash},
};
use solana_sdk::{clock::Slot, epoch_info::EpochInfo, hash::Hash};

use super::{Connection, Lane};
use crate::{Error, Result};

/// A paced connection signs with one blockhash for this long, to save requests.
const REUSE: Duration = Duration::from_secs(2);

/// A blockhash, and the blocks in which it lets a transaction land.
#[derive(Clone, Copy)]
pub(super) struct Lifetime {
    pub blockhash: Hash,
    pub first_slot: Slot,
    pub last_block_height: u64,
    fetched: Instant,
}

impl Connection {
    pub(super) async fn fresh_lifetime(&self) -> Result<Lifetime> {
        if self.shared.limiter.limit().is_none() {
            return self.latest_blockhash().await;
        }
        let mut latest = self.shared.lifetime.lock().await;
        match *latest {
            Some(lifetime) if lifetime.fetched.elapsed() < REUSE => Ok(lifetime),
            // Every lane waits for this one request.
            _ => Ok(*latest.insert(self.in_lane(Lane::Urgent).latest_blockhash().await?)),
        }
    }

    async fn latest_blockhash(&self) -> Result<Lifetime> {
        let latest: Response<RpcBlockhash> =
            self.read(|context| self.rpc().send(RpcRequest::GetLatestBlockhash, json!([context]))).await?;
        let first_slot = latest.context.slot;
        let RpcBlockhash { blockhash, last_valid_block_height } = self.value_of(latest);
        Ok(Lifetime {
            blockhash: blockhash.parse().map_err(|_| Error::BadResponse("a bad blockhash".into()))?,
            first_slot,
            last_block_height: last_valid_block_height,
            fetched: Instant::now(),
        })
    }

    /// How many more blocks can take a transaction, if the node says.
    pub(super) async fn blocks_left(&self, lifetime: &Lifetime) -> Option<u64> {
        self.catch_up().await;
        let params = json!([self.context()]);
        let now: EpochInfo =
            self.retry_briefly(|| self.rpc().send(RpcRequest::GetEpochInfo, params.clone())).await.ok()?;
        Some(lifetime.last_block_height.saturating_sub(now.block_height))
    }
}
