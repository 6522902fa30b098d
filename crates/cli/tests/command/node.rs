//! An RPC node on loopback with a clock that tests set. It records what is sent, and runs only cranks.

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, Mutex, MutexGuard},
    thread,
};

use anchor_lang::Discriminator;
use anchor_spl::token::{self, spl_token};
use base64::{Engine, prelude::BASE64_STANDARD};
use bytemuck::{Zeroable, bytes_of};
use lastcall_client::{
    MarketKeys, Mint, defaults,
    engine::{Cash, DepositRequest, Lots, OwnedMarket, Price, Terms, Tokens},
    program::{
        self, instruction,
        state::{Book, FORMAT_VERSION, Ladder, Market, Roster, TableHeader},
    },
};
use serde_json::{Value, json};
use solana_sdk::{
    clock::Clock, hash::Hash, program_pack::Pack, pubkey::Pubkey, sysvar, transaction::Transaction,
};
use tiny_http::{Response, Server};

/// 2001-09-09T01:46:40Z, far from this machine's clock.
pub const START: i64 = 1_000_000_000;
pub const EPOCH: i64 = 600;
pub const UNIT: u64 = 1_000_000;
pub const CASH: Mint = Mint { address: Pubkey::new_from_array([1; 32]), program: token::ID };
pub const TICKET: Mint = Mint { address: Pubkey::new_from_array([2; 32]), program: token::ID };

#[derive(Default)]
pub struct Chain {
    pub now: i64,
    pub sent: Vec<Transaction>,
    /// Markets whose every transaction the program refuses.
    pub broken: HashSet<Pubkey>,
    /// Markets whose simulations are never answered.
    pub stuck: HashSet<Pubkey>,
    pub is_down: bool,
    accounts: HashMap<Pubkey, (Pubkey, Vec<u8>)>,
    markets: HashMap<Pubkey, (MarketKeys, String, OwnedMarket)>,
    slot: u64,
}

pub struct Node {
    pub url: String,
    chain: Arc<Mutex<Chain>>,
}

/// 100 tickets at 50 each, with no fee, for a day.
pub fn pool(provider: Pubkey) -> OwnedMarket {
    let terms = Terms { epoch: EPOCH, fee_bps: 0, ..defaults::terms(Tokens(1), START + 86_400, Price::ZERO) };
    let mut market = OwnedMarket::new(&terms, START).unwrap();
    market.deposit(provider.as_array(), &DepositRequest::new(Lots(100), Cash(5_000 * UNIT)), START).unwrap();
    market
}

impl Node {
    pub fn start() -> Self {
        let server = Server::http("127.0.0.1:0").unwrap();
        let url = format!("http://{}", server.server_addr());
        let accounts = HashMap::from([(program::ID, Default::default())]);
        let chain = Arc::new(Mutex::new(Chain { now: START, accounts, ..Chain::default() }));
        let served = chain.clone();
        thread::spawn(move || {
            let mut unanswered = Vec::new();
            for mut request in server.incoming_requests() {
                let Ok(call) = serde_json::from_reader::<_, Value>(request.as_reader()) else { continue };
                let mut chain = served.lock().unwrap();
                if chain.is_down {
                    let _ = request.respond(Response::empty(403));
                } else if let Some(result) = chain.answer(call["method"].as_str().unwrap(), &call["params"]) {
                    let body = json!({"jsonrpc": "2.0", "id": call["id"], "result": result});
                    let _ = request.respond(Response::from_string(body.to_string()));
                } else {
                    unanswered.push(request);
                }
            }
        });
        Self { url, chain }
    }

    pub fn chain(&self) -> MutexGuard<'_, Chain> {
        self.chain.lock().unwrap()
    }
}

impl Chain {
    pub fn add_market(&mut self, name: &str, engine: OwnedMarket) -> Pubkey {
        let keys = MarketKeys::derive(program::ID, Pubkey::new_unique(), 0, CASH, TICKET);
        self.markets.insert(keys.market, (keys, name.to_owned(), engine));
        self.store(keys.market);
        keys.market
    }

    pub fn fund(&mut self, owner: Pubkey, mint: Mint, amount: u64) {
        let state = spl_token::state::AccountState::Initialized;
        let mut data = vec![0; spl_token::state::Account::LEN];
        spl_token::state::Account { mint: mint.address, owner, amount, state, ..Default::default() }
            .pack_into_slice(&mut data);
        self.accounts.insert(mint.associated_account(&owner), (token::ID, data));
    }

    pub fn boundaries_run(&self, market: Pubkey) -> u64 {
        self.markets[&market].2.state.boundaries_run
    }

    /// The arguments of the last instruction sent.
    pub fn last_sent<T: Discriminator + borsh::BorshDeserialize>(&self) -> T {
        let data = &self.sent.last().expect("nothing was sent").message.instructions.last().unwrap().data;
        borsh::from_slice(data.strip_prefix(T::DISCRIMINATOR).expect("another instruction was sent")).unwrap()
    }

    fn store(&mut self, address: Pubkey) {
        let (keys, name, engine) = &self.markets[&address];
        let MarketKeys { creator, ladder, roster, bids, asks, cash_vault, token_vault, .. } = *keys;
        let mut market = Market {
            version: FORMAT_VERSION,
            cash_decimals: 6,
            creator,
            cash_mint: CASH.address,
            token_mint: TICKET.address,
            cash_program: token::ID,
            token_program: token::ID,
            cash_vault,
            token_vault,
            ladder,
            roster,
            bids,
            asks,
            state: engine.state,
            ..Market::zeroed()
        };
        market.name[..name.len()].copy_from_slice(name.as_bytes());
        let header = TableHeader { version: FORMAT_VERSION, padding: [0; 7], market: address };
        for (address, parts) in [
            (address, [Market::DISCRIMINATOR, bytes_of(&market), &[]]),
            (ladder, [Ladder::DISCRIMINATOR, bytes_of(&header), engine.ladder.bytes()]),
            (roster, [Roster::DISCRIMINATOR, bytes_of(&header), engine.roster.bytes()]),
            (bids, [Book::DISCRIMINATOR, bytes_of(&header), engine.bids.bytes()]),
            (asks, [Book::DISCRIMINATOR, bytes_of(&header), engine.asks.bytes()]),
        ] {
            self.accounts.insert(address, (program::ID, parts.concat()));
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Option<Value> {
        self.slot += 1;
        let context = json!({"slot": self.slot});
        let transaction = || -> Transaction {
            bincode::deserialize(&BASE64_STANDARD.decode(params[0].as_str().unwrap()).unwrap()).unwrap()
        };
        let touches = |markets: &HashSet<Pubkey>| {
            transaction().message.account_keys.iter().any(|key| markets.contains(key))
        };
        let value = match method {
            "getMultipleAccounts" => {
                let addresses = params[0].as_array().unwrap().iter();
                addresses.map(|address| self.account(address.as_str().unwrap().parse().unwrap())).collect()
            }
            "simulateTransaction" if touches(&self.stuck) => return None,
            "simulateTransaction" if touches(&self.broken) => {
                json!({"err": {"InstructionError": [3, "ProgramFailedToComplete"]}, "logs": []})
            }
            "simulateTransaction" => json!({"err": null, "logs": [], "unitsConsumed": 10_000}),
            "getLatestBlockhash" => {
                json!({"blockhash": Hash::new_unique().to_string(), "lastValidBlockHeight": 9})
            }
            "getSignatureStatuses" => {
                json!([{"slot": 1, "status": {"Ok": null}, "err": null, "confirmationStatus": "finalized"}])
            }
            "getProgramAccounts" => {
                let markets: Vec<Pubkey> = self.markets.keys().copied().collect();
                let listed =
                    |market: Pubkey| json!({"pubkey": market.to_string(), "account": self.account(market)});
                return Some(markets.into_iter().map(listed).collect());
            }
            "sendTransaction" => return Some(self.run(transaction())),
            "getTransaction" => return Some(json!({"slot": 1, "meta": {"fee": 5_000, "logMessages": []}})),
            _ => panic!("the mock node does not know {method}"),
        };
        Some(json!({"context": context, "value": value}))
    }

    fn run(&mut self, transaction: Transaction) -> Value {
        let message = &transaction.message;
        for step in message
            .instructions
            .iter()
            .filter(|step| step.data.starts_with(instruction::Crank::DISCRIMINATOR))
        {
            let address = message.account_keys[usize::from(step.accounts[0])];
            self.markets.get_mut(&address).unwrap().2.crank_fully(self.now);
            self.store(address);
        }
        let signature = transaction.signatures[0].to_string();
        self.sent.push(transaction);
        signature.into()
    }

    fn account(&mut self, address: Pubkey) -> Value {
        if address == sysvar::clock::ID {
            let clock = Clock { slot: self.slot, unix_timestamp: self.now, ..Clock::default() };
            self.accounts.insert(address, (sysvar::ID, bincode::serialize(&clock).unwrap()));
        }
        self.accounts.get(&address).map_or(Value::Null, |(owner, data)| {
            let data = [BASE64_STANDARD.encode(data), "base64".to_owned()];
            json!({"lamports": 1, "data": data, "owner": owner.to_string(), "executable": false, "rentEpoch": 0})
        })
    }
}
