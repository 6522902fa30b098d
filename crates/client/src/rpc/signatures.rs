//! Lists the transactions that name an account.

use serde_json::json;
use solana_rpc_client_api::{
    client_error::{Error as RpcFailure, ErrorKind},
    config::{RpcContextConfig, RpcSignaturesForAddressConfig},
    custom_error::JSON_RPC_SERVER_ERROR_FILTER_TRANSACTION_NOT_FOUND as UNKNOWN_START,
    request::{RpcError, RpcRequest},
    response::RpcConfirmedTransactionStatusWithSignature as Entry,
};
use solana_sdk::{clock::Slot, pubkey::Pubkey, signature::Signature};

use super::Connection;
use crate::{Error, Result};

/// The most transactions that a node lists at once.
pub const MAX_LISTED: usize = 1_000;

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ListedTransaction {
    pub signature: Signature,
    pub slot: Slot,
    pub succeeded: bool,
}

impl Connection {
    /// The latest transactions that name an account, newest first. `limit` is at most [`MAX_LISTED`].
    pub async fn signatures(
        &self,
        address: &Pubkey,
        before: Option<Signature>,
        limit: usize,
    ) -> Result<Vec<Signature>> {
        let listed = self.listed_transactions(address, before, limit).await?;
        Ok(listed.into_iter().map(|listed| listed.signature).collect())
    }

    /// As [`Self::signatures`], each with its slot and its outcome.
    pub async fn listed_transactions(
        &self,
        address: &Pubkey,
        before: Option<Signature>,
        limit: usize,
    ) -> Result<Vec<ListedTransaction>> {
        let entries = self.entries(address, before, limit).await?;
        // The next page starts from one of these, which its server must know.
        self.saw(entries.first().map_or(0, |newest| newest.slot));
        let parse = |text: &str| text.parse().map_err(|_| Error::BadResponse("a bad signature".to_owned()));
        let read = |Entry { signature, slot, err, .. }| {
            Ok(ListedTransaction { signature: parse(&signature)?, slot, succeeded: err.is_none() })
        };
        entries.into_iter().map(read).collect()
    }

    /// Agave takes `minContextSlot` as a slot that the server must have reached, and Surfpool as the oldest slot
    /// to list. A listing that it may have cut is therefore asked for again, without it.
    async fn entries(&self, address: &Pubkey, before: Option<Signature>, limit: usize) -> Result<Vec<Entry>> {
        let request = |RpcContextConfig { commitment, min_context_slot }| {
            let (before, limit) = (before.map(|signature| signature.to_string()), Some(limit));
            let config =
                RpcSignaturesForAddressConfig { before, limit, commitment, min_context_slot, until: None };
            self.rpc().send(RpcRequest::GetSignaturesForAddress, json!([address.to_string(), config]))
        };
        self.catch_up_once().await;
        let context = self.context();
        let first: Vec<Entry> = self.read(request).await?;
        let is_all_newer = first.iter().all(|entry| Some(entry.slot) >= context.min_context_slot);
        if first.len() >= limit || !is_all_newer {
            return Ok(first);
        }
        // A server that lags may answer this time. It lists less, or does not know `before`.
        match self.retry(|| request(RpcContextConfig { min_context_slot: None, ..context })).await {
            Ok(second) => Ok(if second.len() > first.len() { second } else { first }),
            Err(Error::Rpc(failure)) if is_unknown_start(&failure) => Ok(first),
            Err(error) => Err(error),
        }
    }
}

fn is_unknown_start(failure: &RpcFailure) -> bool {
    matches!(failure.kind(), ErrorKind::RpcError(RpcError::RpcResponseError { code: UNKNOWN_START, .. }))
}
