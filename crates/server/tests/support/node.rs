//! An RPC node on loopback that tells the recorded history up to a slot, as badly as a test asks.

use std::{
    collections::{BTreeMap, HashSet},
    sync::{Arc, Mutex, MutexGuard},
};

use axum::{Json, Router, http::StatusCode, routing::post};
use base64::{Engine, prelude::BASE64_STANDARD};
use lastcall_client::{Client, Connection, program};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use solana_sdk::{
    account::Account,
    bs58,
    clock::{Clock, Slot},
    hash::Hash,
    pubkey::Pubkey,
    signature::Signature,
    sysvar,
};
use tokio::{net::TcpListener, task::JoinHandle};

use super::{Frame, HISTORY};

#[derive(Clone, Default)]
pub struct Faults {
    /// The chance of each of these: a request fails, its server lags, a listing lacks an entry, and a
    /// transaction is not found.
    pub chance: f64,
    /// Earlier transactions have been pruned.
    pub first_slot: Slot,
    /// Transactions that no listing of a program has, though that of any other address does.
    pub unlisted: HashSet<Signature>,
    /// Transactions that are listed, and garbled when they are fetched.
    pub garbled: HashSet<Signature>,
    /// Accounts whose data is cut in half.
    pub damaged: HashSet<Pubkey>,
    /// How many more listings the node gives.
    pub listings_left: Option<u32>,
    /// Up to this slot, another begins with each request for accounts.
    pub hurries_until: Slot,
    pub refuses_program_accounts: bool,
    pub is_down: bool,
}

pub struct State {
    pub slot: Slot,
    pub genesis: Hash,
    pub frames: &'static [Frame],
    pub faults: Faults,
    /// Every request's method and parameters.
    pub requests: Vec<(String, Value)>,
    random: ChaCha8Rng,
}

pub struct Node {
    pub url: String,
    state: Arc<Mutex<State>>,
    serving: JoinHandle<()>,
}

impl Node {
    /// It answers for as long as the test's runtime is not blocked.
    pub async fn at(slot: Slot) -> Self {
        let state = Arc::new(Mutex::new(State {
            slot,
            genesis: Hash::new_from_array([1; 32]),
            frames: &HISTORY.frames,
            faults: Faults::default(),
            requests: Vec::new(),
            random: ChaCha8Rng::seed_from_u64(slot),
        }));
        let served = state.clone();
        let answer = async move |Json(call): Json<Value>| served.lock().unwrap().answer(&call).map(Json);
        let socket = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", socket.local_addr().unwrap());
        let router = Router::new().route("/", post(answer));
        Self { url, state, serving: tokio::spawn(async { axum::serve(socket, router).await.unwrap() }) }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap()
    }

    pub fn client(&self) -> Client {
        Client::new(Connection::new(&self.url), program::ID)
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        self.serving.abort();
    }
}

impl State {
    fn answer(&mut self, call: &Value) -> Result<Value, StatusCode> {
        let (method, params) = (call["method"].as_str().unwrap(), &call["params"]);
        self.requests.push((method.to_owned(), params.clone()));
        if self.faults.is_down || self.by_chance() {
            return Err(StatusCode::BAD_GATEWAY);
        }
        self.slot += u64::from(method == "getMultipleAccounts" && self.slot < self.faults.hurries_until);
        let lag = if self.by_chance() { self.random.random_range(1..=5) } else { 0 };
        let mut answer = json!({"jsonrpc": "2.0", "id": call["id"]});
        match self.result(method, params, self.slot.saturating_sub(lag)) {
            Ok(result) => answer["result"] = result,
            Err((code, message)) => answer["error"] = json!({"code": code, "message": message}),
        }
        Ok(answer)
    }

    fn result(&mut self, method: &str, params: &Value, slot: Slot) -> Result<Value, (i64, &'static str)> {
        let config = params.as_array().and_then(|params| params.last()).unwrap_or(&Value::Null);
        if config["minContextSlot"].as_u64() > Some(slot) {
            return Err((-32016, "Minimum context slot has not been reached"));
        }
        let past = &self.frames[..self.frames.partition_point(|frame| frame.slot <= slot)];
        let kept = &past[past.partition_point(|frame| frame.slot < self.faults.first_slot)..];
        let no_accounts = BTreeMap::new();
        let accounts = past.last().map_or(&no_accounts, |frame| &frame.accounts);
        let in_context = |value: Value| json!({"context": {"slot": slot}, "value": value});
        Ok(match method {
            "getGenesisHash" => self.genesis.to_string().into(),
            "getSlot" => slot.into(),
            "getMultipleAccounts" => {
                let unix_timestamp = past.last().unwrap_or(&HISTORY.frames[0]).time;
                let clock = bincode::serialize(&Clock { slot, unix_timestamp, ..Clock::default() }).unwrap();
                let mut accounts = accounts.clone();
                accounts.insert(sysvar::clock::ID, Arc::new(Account { data: clock, ..Account::default() }));
                let addresses = params[0].as_array().unwrap().iter().map(parse);
                in_context(addresses.map(|address| self.account(&accounts, &address)).collect())
            }
            "getProgramAccounts" if !self.faults.refuses_program_accounts => {
                let program = parse(&params[0]);
                let is_wanted = |account: &Account| account.owner == program && matches(account, config);
                let listed = accounts.iter().filter(|(_, account)| is_wanted(account)).map(|(address, _)| {
                    json!({"pubkey": address.to_string(), "account": self.account(accounts, address)})
                });
                in_context(listed.collect())
            }
            "getSignaturesForAddress" => self.listing(kept, &parse(&params[0]), config)?,
            "getTransaction" => match position(kept, &params[0]).map(|index| &kept[index]) {
                Some(frame) if self.faults.garbled.contains(&frame.signature) => json!({"slot": "soon"}),
                Some(frame) if !self.by_chance() => transaction(frame),
                _ => Value::Null,
            },
            _ => return Err((-32601, "Method not found")),
        })
    }

    fn listing(
        &mut self,
        kept: &[Frame],
        address: &Pubkey,
        config: &Value,
    ) -> Result<Value, (i64, &'static str)> {
        if let Some(left) = &mut self.faults.listings_left {
            *left = left.checked_sub(1).ok_or((-32011, "Transaction history is not available"))?;
        }
        let is_program = [program::ID, lastcall_client::box_office::ID].contains(address);
        let mut frames: Vec<_> = kept.iter().filter(|it| it.message.account_keys.contains(address)).collect();
        // One slot's transactions are not listed in the order in which they ran.
        frames.sort_by_key(|frame| std::cmp::Reverse((frame.slot, frame.signature)));
        if config["before"].is_string() {
            let before = position(frames.iter().copied(), &config["before"]);
            frames.drain(..=before.ok_or((-32020, "Transaction not found"))?);
        }
        frames.retain(|frame| !(is_program && self.faults.unlisted.contains(&frame.signature)));
        frames.truncate(config["limit"].as_u64().unwrap() as usize);
        if !frames.is_empty() && self.by_chance() {
            frames.remove(self.random.random_range(..frames.len()));
        }
        let entry = |frame: &&Frame| json!({"signature": frame.signature.to_string(), "slot": frame.slot, "err": error_of(frame)});
        Ok(frames.iter().map(entry).collect())
    }

    fn account(&self, accounts: &BTreeMap<Pubkey, Arc<Account>>, address: &Pubkey) -> Value {
        accounts.get(address).map_or(Value::Null, |account| {
            let length = account.data.len() / if self.faults.damaged.contains(address) { 2 } else { 1 };
            let (data, owner) = (BASE64_STANDARD.encode(&account.data[..length]), account.owner.to_string());
            json!({"lamports": 1, "data": [data, "base64"], "owner": owner, "executable": false, "rentEpoch": 0})
        })
    }

    fn by_chance(&mut self) -> bool {
        self.random.random_bool(self.faults.chance)
    }
}

fn position<'a>(frames: impl IntoIterator<Item = &'a Frame>, signature: &Value) -> Option<usize> {
    let signature: Signature = parse(signature);
    frames.into_iter().position(|frame| frame.signature == signature)
}

fn transaction(frame: &Frame) -> Value {
    let keys: Vec<_> = frame.message.account_keys.iter().map(Pubkey::to_string).collect();
    let instructions = frame.message.instructions.iter().map(|it| {
        let data = bs58::encode(&it.data).into_string();
        json!({"programIdIndex": it.program_id_index, "accounts": it.accounts, "data": data})
    });
    json!({
        "slot": frame.slot,
        "blockTime": frame.time,
        "meta": {"err": error_of(frame), "fee": 5_000, "logMessages": frame.logs},
        "transaction": {"message": {"accountKeys": keys, "instructions": instructions.collect::<Value>()}},
    })
}

fn error_of(frame: &Frame) -> Value {
    if frame.succeeded { Value::Null } else { json!({"InstructionError": [1, {"Custom": 6000}]}) }
}

fn matches(account: &Account, config: &Value) -> bool {
    config["filters"].as_array().unwrap().iter().all(|filter| {
        let bytes = bs58::decode(filter["memcmp"]["bytes"].as_str().unwrap()).into_vec().unwrap();
        let offset = filter["memcmp"]["offset"].as_u64().unwrap() as usize;
        account.data.get(offset..).is_some_and(|data| data.starts_with(&bytes))
    })
}

fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &Value) -> T {
    text.as_str().unwrap().parse().unwrap()
}
