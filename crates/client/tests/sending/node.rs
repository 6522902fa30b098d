//! An RPC node in memory. Its chain grows by a few blocks with each status request, and each test sets its faults.

use std::{
    collections::HashMap,
    io,
    sync::{Arc, Mutex, MutexGuard},
    time::Duration,
};

use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall_client::{Connection, Settings, rpc::RpcClient};
use serde_json::{Value, json};
use solana_rpc_client::rpc_sender::{RpcSender, RpcTransportStats};
use solana_rpc_client_api::{
    client_error::Result,
    request::{RpcError, RpcRequest, RpcResponseErrorData},
};
use solana_sdk::{hash::Hash, transaction::Transaction};

pub const START: u64 = 1_000;
const LIFETIME: u64 = 150;
const FINALITY: u64 = 32;
const STATUS_CACHE: u64 = 300;

type Script = dyn FnMut(RpcRequest, &Value) -> Option<Result<Value>> + Send;

#[derive(Default)]
pub struct Chain {
    pub slot: u64,
    pub blocks_per_poll: u64,
    /// Every transaction received, resends included.
    pub received: Vec<Transaction>,
    pub landed: HashMap<String, (u64, Value)>,
    pub requests: Vec<(RpcRequest, Value)>,

    /// The first so many distinct transactions never reach a block.
    pub lost_signings: usize,
    /// Nothing reaches a block before this slot.
    pub congested_until: u64,
    /// The errors of the next transactions to land.
    pub errors_in_block: Vec<Value>,
    pub simulation_error: Value,
    pub logs: Vec<String>,
    /// Statuses come from a node this many slots behind.
    pub status_lag: u64,
    /// Until this slot, statuses show a failure on a fork that will lose.
    pub forked_until: u64,
    /// Statuses fail until this slot.
    pub unreachable_until: u64,
    pub first_available_block: u64,
    pub keeps_no_history: bool,
    pub loses_send_answers: bool,
    /// Three requests in five are rate-limited.
    pub is_rate_limited: bool,
    /// `None` if the node will not say.
    pub recent_fees: Option<Vec<u64>>,
    pub accounts_per_call: Option<usize>,
    /// It answers first, and where it gives `None` the usual answer stands.
    pub script: Option<Box<Script>>,
}

#[derive(Clone)]
pub struct Node(Arc<Mutex<Chain>>);

impl Node {
    pub fn new(set_faults: impl FnOnce(&mut Chain)) -> Self {
        let mut chain = Chain { slot: START, blocks_per_poll: 2, ..Default::default() };
        set_faults(&mut chain);
        Self(Arc::new(Mutex::new(chain)))
    }

    pub fn chain(&self) -> MutexGuard<'_, Chain> {
        self.0.lock().unwrap()
    }

    pub fn connect(&self) -> Connection {
        self.connect_with(Settings::default())
    }

    pub fn connect_with(&self, settings: Settings) -> Connection {
        let rpc = RpcClient::new_sender(self.clone(), Default::default());
        Connection::from_rpc(rpc, Settings { poll_interval: Duration::from_micros(100), ..settings })
    }
}

#[async_trait::async_trait]
impl RpcSender for Node {
    async fn send(&self, request: RpcRequest, params: Value) -> Result<Value> {
        self.chain().answer(request, params)
    }

    fn get_transport_stats(&self) -> RpcTransportStats {
        RpcTransportStats::default()
    }

    fn url(&self) -> String {
        "memory".into()
    }
}

impl Chain {
    /// The distinct transactions received, in order.
    pub fn signings(&self) -> Vec<Transaction> {
        let mut distinct = Vec::new();
        for transaction in &self.received {
            if !distinct.contains(transaction) {
                distinct.push(transaction.clone());
            }
        }
        distinct
    }

    /// The parameters of each request of one method, in order.
    pub fn asked(&self, method: RpcRequest) -> Vec<Value> {
        self.requests.iter().filter(|(asked, _)| *asked == method).map(|(_, params)| params.clone()).collect()
    }

    fn answer(&mut self, request: RpcRequest, params: Value) -> Result<Value> {
        self.requests.push((request, params.clone()));
        if self.is_rate_limited && self.requests.len() % 5 < 3 {
            return refuse(429);
        }
        if let Some(answer) = self.script.as_mut().and_then(|script| script(request, &params)) {
            return answer;
        }
        Ok(match request {
            RpcRequest::GetLatestBlockhash => {
                let mut hash = [0; 32];
                hash[..8].copy_from_slice(&self.slot.to_le_bytes());
                let blockhash = Hash::new_from_array(hash).to_string();
                in_context(
                    self.slot,
                    json!({ "blockhash": blockhash, "lastValidBlockHeight": self.slot + LIFETIME }),
                )
            }
            RpcRequest::SimulateTransaction => in_context(
                self.slot,
                json!({ "err": self.simulation_error, "logs": self.logs, "unitsConsumed": 40_000, "loadedAccountsDataSize": 3 << 20 }),
            ),
            RpcRequest::SendTransaction => return self.receive(&params[0]),
            RpcRequest::GetEpochInfo => {
                let slot = self.slot - if params[0]["commitment"] == "finalized" { FINALITY } else { 0 };
                json!({ "epoch": 0, "slotIndex": 0, "slotsInEpoch": 0, "absoluteSlot": slot, "blockHeight": slot })
            }
            RpcRequest::GetSignatureStatuses => {
                self.slot += self.blocks_per_poll;
                let in_history = params[1]["searchTransactionHistory"] == true;
                if self.slot < self.unreachable_until {
                    return Err(io::Error::from(io::ErrorKind::TimedOut).into());
                } else if in_history && self.keeps_no_history {
                    return refuse(-32011);
                }
                let seen = self.slot.saturating_sub(self.status_lag);
                let oldest =
                    if in_history { self.first_available_block } else { seen.saturating_sub(STATUS_CACHE) };
                let status = |signature: &Value| self.status(signature.as_str().unwrap(), oldest, seen);
                in_context(seen, params[0].as_array().unwrap().iter().map(status).collect())
            }
            RpcRequest::GetFirstAvailableBlock => json!(self.first_available_block),
            RpcRequest::GetSlot => json!(self.slot),
            RpcRequest::GetRecentPrioritizationFees if self.recent_fees.is_some() => {
                let fees = self.recent_fees.iter().flatten();
                fees.map(|fee| json!({ "slot": self.slot, "prioritizationFee": fee })).collect()
            }
            RpcRequest::GetMultipleAccounts => match params[0].as_array().unwrap().len() {
                count if count > self.accounts_per_call.unwrap_or(100) => {
                    return refuse_with(-32602, "Too many inputs provided");
                }
                count => in_context(self.slot, vec![Value::Null; count].into()),
            },
            RpcRequest::GetTransaction if params[1]["maxSupportedTransactionVersion"].as_u64() < Some(7) => {
                return refuse(-32015);
            }
            RpcRequest::GetTransaction => json!({
                "slot": self.slot,
                "version": 7,
                "transaction": { "aFormat": "that does not exist yet" },
                "meta": { "err": null, "fee": 5000, "logMessages": self.logs },
            }),
            _ => return refuse(-32601),
        })
    }

    fn receive(&mut self, encoded: &Value) -> Result<Value> {
        let transaction = decode(encoded);
        self.received.push(transaction.clone());
        let signature = transaction.signatures[0].to_string();
        let signed_at =
            u64::from_le_bytes(transaction.message.recent_blockhash.as_ref()[..8].try_into().unwrap());
        let is_lost = self.signings().iter().take(self.lost_signings).any(|lost| *lost == transaction);
        let is_in_time = (self.congested_until..=signed_at + LIFETIME).contains(&self.slot);
        if is_in_time && !is_lost && !self.landed.contains_key(&signature) {
            self.landed
                .insert(signature.clone(), (self.slot + 1, self.errors_in_block.pop().unwrap_or_default()));
        }
        if self.loses_send_answers {
            return Err(io::Error::from(io::ErrorKind::ConnectionReset).into());
        }
        Ok(json!(signature))
    }

    fn status(&self, signature: &str, oldest: u64, seen: u64) -> Value {
        let (slot, error, level) = match self.landed.get(signature) {
            _ if seen < self.forked_until => (seen, &json!("AccountInUse"), "processed"),
            Some((slot, _)) if !(oldest..=seen).contains(slot) => return Value::Null,
            Some((slot, error)) if seen >= slot + FINALITY => (*slot, error, "finalized"),
            Some((slot, error)) => (*slot, error, "confirmed"),
            None => return Value::Null,
        };
        json!({
            "slot": slot,
            "confirmations": (level != "finalized").then_some(1),
            "confirmationStatus": level,
            "err": error,
            "status": if error.is_null() { json!({ "Ok": null }) } else { json!({ "Err": error }) },
        })
    }
}

pub fn decode(transaction: &Value) -> Transaction {
    bincode::deserialize(&BASE64_STANDARD.decode(transaction.as_str().unwrap()).unwrap()).unwrap()
}

pub fn in_context(slot: u64, value: Value) -> Value {
    json!({ "context": { "slot": slot }, "value": value })
}

pub fn refuse(code: i64) -> Result<Value> {
    refuse_with(code, "refused")
}

fn refuse_with(code: i64, message: &str) -> Result<Value> {
    Err(RpcError::RpcResponseError { code, message: message.into(), data: RpcResponseErrorData::Empty }
        .into())
}
