//! Reads past transactions. Only their metadata is parsed, so a new transaction version cannot break this.

use serde::Deserialize;
use serde_json::json;
use solana_rpc_client_api::{
    config::{CommitmentConfig, RpcSignaturesForAddressConfig},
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

    /// The latest transactions that name an account, newest first. A node gives at most 1,000 at a time.
    pub async fn signatures(
        &self,
        address: &Pubkey,
        before: Option<Signature>,
        limit: usize,
    ) -> Result<Vec<Signature>> {
        let config = RpcSignaturesForAddressConfig {
            before: before.map(|signature| signature.to_string()),
            limit: Some(limit),
            commitment: Some(CommitmentConfig::confirmed()),
            min_context_slot: self.min_context_slot(),
            until: None,
        };
        let request =
            || self.rpc().send(RpcRequest::GetSignaturesForAddress, json!([address.to_string(), config]));
        let listed: Vec<RpcConfirmedTransactionStatusWithSignature> = self.retry(request).await?;
        let parse = |text: &str| text.parse().map_err(|_| Error::BadResponse("a bad signature".to_owned()));
        listed.iter().map(|entry| parse(&entry.signature)).collect()
    }
}
