//! Resends signed bytes until their fate is certain.
//!
//! An error from `sendTransaction` says nothing: the request may have arrived and its answer been lost.
//! An empty status alone says nothing either: the node may lag behind, or have forgotten.

use std::{collections::VecDeque, time::Instant};

use futures::future::join_all;
use solana_rpc_client_api::{
    client_error::Result as RpcResult,
    config::{CommitmentConfig, RpcSendTransactionConfig},
    custom_error::JSON_RPC_SERVER_ERROR_TRANSACTION_HISTORY_NOT_AVAILABLE as NO_HISTORY,
    request::RpcError,
};
use solana_sdk::{
    clock::{MAX_RECENT_BLOCKHASHES, Slot},
    signature::Signature,
    transaction::{Transaction, TransactionError},
};
use solana_transaction_status_client_types::TransactionStatus;

use super::{
    Connection, Lane, MAX_BATCH, Receipt,
    blockhash::Lifetime,
    fault::{describe_rpc_error, error_code},
};
use crate::{Error, Result};

const POLLS_PER_RESEND: u32 = 6;
const PARALLEL_SENDS: usize = 8;
/// Every node remembers the statuses of this many blocks, even if it keeps no history.
const STATUS_CACHE_SLOTS: u64 = MAX_RECENT_BLOCKHASHES as u64;
/// A blockhash lasts 150 blocks. The rest is for finality, and for a server that lags.
const LONGEST_LIFETIME: u64 = 2_000;

/// A transaction's status, and the slot of the server that gave it.
pub(super) type Sighting = (Option<TransactionStatus>, Slot);

#[derive(Clone)]
pub(super) enum Fate {
    Succeeded(Receipt),
    Failed(TransactionError),
    /// It did not land and never can. `cause` is why the node did not take it, if it did not.
    Expired {
        cause: Option<String>,
    },
}

struct Watch<'a> {
    connection: &'a Connection,
    transactions: &'a [Transaction],
    lifetime: Lifetime,
    fates: Vec<Option<Fate>>,
    /// What is left of the current round of sending.
    unsent: VecDeque<usize>,
    finalized_height: u64,
    /// A finalized slot past the lifetime. Whatever landed, landed at or before it.
    expired_at: Option<Slot>,
    send_error: Option<String>,
    last_news: Instant,
}

impl Connection {
    /// Each transaction's fate, or [`Error::Unknown`]. No other error is possible once bytes may have left.
    pub(super) async fn confirm(
        &self,
        transactions: &[Transaction],
        lifetime: Lifetime,
    ) -> Result<Vec<Fate>> {
        let mut watch = Watch {
            connection: self,
            transactions,
            lifetime,
            fates: vec![None; transactions.len()],
            unsent: VecDeque::new(),
            finalized_height: 0,
            expired_at: None,
            send_error: None,
            last_news: Instant::now(),
        };
        let (mut polls, mut failures) = (0, 0);
        loop {
            let outcome = watch.poll(polls).await;
            polls += 1;
            let Some(first_open) = watch.open().first().copied() else {
                return Ok(watch.fates.into_iter().flatten().collect());
            };
            if watch.is_out_of_patience() {
                let cause = match outcome {
                    Err(error) => describe_rpc_error(&error),
                    Ok(()) if watch.expired_at.is_some() => {
                        "the RPC node has no record of those blocks".into()
                    }
                    Ok(()) => "the RPC node sees no new blocks".into(),
                };
                return Err(Error::Unknown { signature: transactions[first_open].signatures[0], cause });
            }
            failures = if outcome.is_ok() { 0 } else { failures + 1 };
            if failures > 0 {
                tokio::time::sleep(self.back_off(failures)).await;
            }
        }
    }

    /// Shares a request with every other send that is waiting.
    async fn sightings(&self, signatures: &[Signature]) -> RpcResult<Vec<Sighting>> {
        let urgent = &self.in_lane(Lane::Urgent);
        let fetch = |signatures: Vec<Signature>| async move {
            let mut sightings = Vec::new();
            for chunk in signatures.chunks(MAX_BATCH) {
                let answer = urgent.rpc().get_signature_statuses(chunk).await?;
                if answer.value.len() != chunk.len() {
                    return Err(RpcError::ParseError("a status for each signature".to_owned()).into());
                }
                sightings.extend(answer.value.into_iter().map(|status| (status, answer.context.slot)));
            }
            Ok(sightings)
        };
        self.shared.status_polls.ask(signatures, self.poll_gap(), fetch).await
    }
}

impl Watch<'_> {
    fn is_out_of_patience(&self) -> bool {
        self.last_news.elapsed() > self.connection.settings().patience
    }

    fn open(&self) -> Vec<usize> {
        (0..self.fates.len()).filter(|index| self.fates[*index].is_none()).collect()
    }

    async fn poll(&mut self, earlier_polls: u32) -> RpcResult<()> {
        let is_resend_due = earlier_polls.is_multiple_of(POLLS_PER_RESEND);
        if self.unsent.is_empty() && (is_resend_due || self.send_error.is_some()) {
            self.unsent = self.open().into();
        }
        if self.expired_at.is_none() && !self.unsent.is_empty() {
            self.broadcast().await;
        }
        tokio::time::sleep(self.connection.settings().poll_interval).await;
        self.read_statuses().await?;
        // A long wait for the rate limit is no sign that the chain has halted.
        let is_height_due =
            (is_resend_due && earlier_polls > 0) || !self.unsent.is_empty() || self.is_out_of_patience();
        if self.expired_at.is_none() && is_height_due {
            self.read_height().await?;
        }
        Ok(())
    }

    /// If pacing began after a batch was signed, this sends a part, so that statuses are still read in time.
    async fn broadcast(&mut self) {
        // A preflight would refuse the resend of a transaction that has landed.
        let config = RpcSendTransactionConfig {
            skip_preflight: true,
            preflight_commitment: Some(CommitmentConfig::confirmed().commitment),
            ..Default::default()
        };
        self.send_error = None;
        let mut sent = 0;
        while !self.unsent.is_empty() && sent < self.connection.sends_at_once() {
            let mut sends = Vec::new();
            for index in self.unsent.drain(..self.unsent.len().min(PARALLEL_SENDS)) {
                sends.push(
                    self.connection.rpc().send_transaction_with_config(&self.transactions[index], config),
                );
            }
            sent += sends.len();
            let answers = join_all(sends).await;
            if let Some(Err(error)) = answers.iter().find(|answer| answer.is_err()) {
                self.send_error = Some(describe_rpc_error(error));
            }
            if answers.iter().all(|answer| answer.is_err()) {
                break;
            }
        }
    }

    /// Only a finalized height proves expiry: a shorter fork could otherwise still take the transaction.
    async fn read_height(&mut self) -> RpcResult<()> {
        let finalized =
            self.connection.rpc().get_epoch_info_with_commitment(CommitmentConfig::finalized()).await?;
        // A node that gave a false lifetime would otherwise be resent to for ever.
        let blocks_left = self.lifetime.last_block_height.saturating_sub(finalized.block_height);
        if finalized.block_height > self.finalized_height && blocks_left <= LONGEST_LIFETIME {
            self.finalized_height = finalized.block_height;
            self.last_news = Instant::now();
        }
        if finalized.block_height > self.lifetime.last_block_height {
            self.expired_at = Some(finalized.absolute_slot);
        }
        Ok(())
    }

    async fn read_statuses(&mut self) -> RpcResult<()> {
        let open = self.open();
        let signatures: Vec<Signature> =
            open.iter().map(|index| self.transactions[*index].signatures[0]).collect();
        let (recent, slots): (Vec<_>, Vec<_>) =
            self.connection.sightings(&signatures).await?.into_iter().unzip();
        let (oldest, newest) = (slots.iter().min().unwrap_or(&0), slots.iter().max().unwrap_or(&0));
        let (statuses, is_complete) = match self.expired_at {
            Some(expired_at) if *newest >= self.lifetime.first_slot.saturating_add(STATUS_CACHE_SLOTS) => {
                self.search_history(&signatures, expired_at).await?.unwrap_or((recent, false))
            }
            // Behind a load balancer, this answer may come from a node that has not seen the last blocks.
            Some(expired_at) => (recent, *oldest >= expired_at),
            None => (recent, false),
        };
        for ((index, signature), status) in open.into_iter().zip(signatures).zip(statuses) {
            self.fates[index] = match status {
                Some(status) => self.settle(signature, status),
                None => is_complete.then(|| Fate::Expired { cause: self.send_error.clone() }),
            };
        }
        Ok(())
    }

    /// The statuses in the node's ledger, and whether it holds the whole lifetime. `None` if it keeps none.
    async fn search_history(
        &self,
        signatures: &[Signature],
        expired_at: Slot,
    ) -> RpcResult<Option<(Vec<Option<TransactionStatus>>, bool)>> {
        let rpc = self.connection.rpc();
        let found = match rpc.get_signature_statuses_with_history(signatures).await {
            Err(error) if error_code(&error) == Some(NO_HISTORY) => return Ok(None),
            found => found?,
        };
        let is_complete = found.value.iter().any(Option::is_none)
            && found.context.slot >= expired_at
            && rpc.get_first_available_block().await? <= self.lifetime.first_slot;
        Ok(Some((found.value, is_complete)))
    }

    /// A status that is merely processed may be on a fork that loses, whether it is a success or a failure.
    fn settle(&self, signature: Signature, status: TransactionStatus) -> Option<Fate> {
        if !status.satisfies_commitment(CommitmentConfig::confirmed())
            || !status.satisfies_commitment(self.connection.settings().commitment)
        {
            return None;
        }
        self.connection.wrote_in(status.slot);
        Some(match status.err {
            None => Fate::Succeeded(Receipt { signature, slot: status.slot }),
            Some(error) => Fate::Failed(error),
        })
    }
}
