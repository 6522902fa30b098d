//! Reads past transactions. Only their metadata is parsed, so a new transaction version cannot break this.

use serde::{Deserialize, de::DeserializeOwned};
use serde_json::json;
use solana_rpc_client_api::request::RpcRequest;
use solana_sdk::{
    clock::{Slot, UnixTimestamp},
    signature::Signature,
};

use super::Connection;
use crate::Result;

/// How many requests are under way at once, when many transactions or accounts are fetched.
pub const PARALLEL_READS: usize = 8;
/// About 7 s with the default settings.
const MAX_MISSES: u32 = 8;
/// The start of 2020, before which no cluster made a block.
const FIRST_BLOCK_TIME: UnixTimestamp = 1_577_836_800;

#[derive(Clone, Debug)]
pub struct LandedTransaction {
    pub signature: Signature,
    pub slot: Slot,
    pub time: Option<UnixTimestamp>,
    pub succeeded: bool,
    /// In lamports.
    pub fee: u64,
    pub logs: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Fetched {
    slot: Slot,
    block_time: Option<UnixTimestamp>,
    meta: Option<Meta>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Meta {
    err: Option<serde::de::IgnoredAny>,
    fee: u64,
    log_messages: Option<Vec<String>>,
}

impl Connection {
    /// A transaction of any version, or `None` if the node does not have it.
    pub async fn transaction(&self, signature: &Signature) -> Result<Option<LandedTransaction>> {
        let fetched = self.fetch_transaction(signature, "base64").await?;
        Ok(self.landed(signature, fetched).await)
    }

    pub(super) async fn fetch_transaction<T: DeserializeOwned>(
        &self,
        signature: &Signature,
        encoding: &str,
    ) -> Result<Option<T>> {
        let config = json!({
            "encoding": encoding,
            "commitment": "confirmed",
            "maxSupportedTransactionVersion": u8::MAX,
        });
        self.retry(|| self.rpc().send(RpcRequest::GetTransaction, json!([signature.to_string(), config])))
            .await
    }

    pub(super) async fn landed(
        &self,
        signature: &Signature,
        fetched: Option<Fetched>,
    ) -> Option<LandedTransaction> {
        let Some(Fetched { slot, block_time, meta: Some(meta) }) = fetched else { return None };
        let time = match block_time {
            Some(..FIRST_BLOCK_TIME) => self.block_time(slot).await,
            time => time,
        };
        Some(LandedTransaction {
            signature: *signature,
            slot,
            time,
            succeeded: meta.err.is_none(),
            fee: meta.fee,
            logs: meta.log_messages.unwrap_or_default(),
        })
    }

    /// Surfpool gives a transaction's time in thousands of seconds, and its block's time in seconds.
    async fn block_time(&self, slot: Slot) -> Option<UnixTimestamp> {
        let time = self.retry_briefly(|| self.rpc().get_block_time(slot)).await.ok();
        time.filter(|time| *time >= FIRST_BLOCK_TIME)
    }

    /// One that is known to have landed. The request cannot name a slot, so an empty answer may come from a server
    /// that lags or has not stored it yet, and is believed only after several.
    pub async fn landed_transaction(&self, signature: &Signature) -> Result<Option<LandedTransaction>> {
        for misses in 1..MAX_MISSES {
            if let Some(landed) = self.transaction(signature).await? {
                return Ok(Some(landed));
            }
            tokio::time::sleep(self.back_off(misses)).await;
        }
        self.transaction(signature).await
    }
}
