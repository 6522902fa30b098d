//! Reads past transactions. Only their metadata is parsed, so a new transaction version cannot break this.

use serde::Deserialize;
use serde_json::json;
use solana_rpc_client_api::{
    config::{RpcContextConfig, RpcSignaturesForAddressConfig},
    request::RpcRequest,
    response::RpcConfirmedTransactionStatusWithSignature,
};
use solana_sdk::{
    clock::{Slot, UnixTimestamp},
    pubkey::Pubkey,
    signature::Signature,
};

use super::Connection;
use crate::{Error, Result};

/// About 7 s with the default settings.
const MAX_MISSES: u32 = 8;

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

pub(crate) struct ListedTransaction {
    pub signature: Signature,
    pub slot: Slot,
    pub succeeded: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Fetched {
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
        let config = json!({
            "encoding": "base64",
            "commitment": "confirmed",
            "maxSupportedTransactionVersion": u8::MAX,
        });
        let request = || self.rpc().send(RpcRequest::GetTransaction, json!([signature.to_string(), config]));
        let fetched: Option<Fetched> = self.retry(request).await?;
        Ok(fetched.and_then(|fetched| {
            let meta = fetched.meta?;
            Some(LandedTransaction {
                signature: *signature,
                slot: fetched.slot,
                time: fetched.block_time,
                succeeded: meta.err.is_none(),
                fee: meta.fee,
                logs: meta.log_messages.unwrap_or_default(),
            })
        }))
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

    /// The latest transactions that name an account, newest first. A node gives at most 1,000 at a time.
    pub async fn signatures(
        &self,
        address: &Pubkey,
        before: Option<Signature>,
        limit: usize,
    ) -> Result<Vec<Signature>> {
        let listed = self.listed_transactions(address, before, limit).await?;
        Ok(listed.into_iter().map(|listed| listed.signature).collect())
    }

    pub(crate) async fn listed_transactions(
        &self,
        address: &Pubkey,
        before: Option<Signature>,
        limit: usize,
    ) -> Result<Vec<ListedTransaction>> {
        let config = |RpcContextConfig { commitment, min_context_slot }| RpcSignaturesForAddressConfig {
            before: before.map(|signature| signature.to_string()),
            limit: Some(limit),
            commitment,
            min_context_slot,
            until: None,
        };
        let request = |context| {
            self.rpc()
                .send(RpcRequest::GetSignaturesForAddress, json!([address.to_string(), config(context)]))
        };
        let listed: Vec<RpcConfirmedTransactionStatusWithSignature> = self.read(request).await?;
        // The next page starts from one of these, which its server must know.
        self.saw(listed.first().map_or(0, |newest| newest.slot));
        let parse = |text: &str| text.parse().map_err(|_| Error::BadResponse("a bad signature".to_owned()));
        let read = |entry: RpcConfirmedTransactionStatusWithSignature| {
            Ok(ListedTransaction {
                signature: parse(&entry.signature)?,
                slot: entry.slot,
                succeeded: entry.err.is_none(),
            })
        };
        listed.into_iter().map(read).collect()
    }
}
