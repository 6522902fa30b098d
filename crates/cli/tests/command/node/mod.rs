//! An RPC node on loopback with a clock that tests set. It records what is sent, and unless it is live, runs only
//! cranks.

mod methods;

use std::{
    collections::{HashMap, HashSet},
    sync::{Arc, Mutex, MutexGuard},
    thread,
};

use anchor_lang::Discriminator;
use anchor_spl::token::{self, spl_token};
use bytemuck::{Zeroable, bytes_of};
use lastcall_client::{
    LastcallError, MarketKeys, Mint,
    engine::{Amounts, OwnedMarket},
    program::{
        self, instruction,
        state::{Book, FORMAT_VERSION, Ladder, Market, Provider, Roster, TableHeader},
    },
};
use serde_json::{Value, json};
use solana_sdk::{program_pack::Pack, pubkey::Pubkey, transaction::Transaction};
use tiny_http::{Response, Server};

use crate::program::{arguments, execute};

/// 2001-09-09T01:46:40Z, far from this machine's clock.
pub const START: i64 = 1_000_000_000;
pub const EPOCH: i64 = 600;
pub const UNIT: u64 = 1_000_000;
pub const CASH: Mint = Mint { address: Pubkey::new_from_array([1; 32]), program: token::ID };
pub const TICKET: Mint = Mint { address: Pubkey::new_from_array([2; 32]), program: token::ID };

/// A request's result, or its JSON-RPC error object.
pub type Reply = Result<Value, Value>;

type Override = Box<dyn FnMut(&Value) -> Option<Reply> + Send>;
type Meddling = Box<dyn FnOnce(&mut OwnedMarket) + Send>;

#[derive(Default)]
pub struct Chain {
    pub now: i64,
    pub sent: Vec<Transaction>,
    /// Markets whose every transaction the program refuses.
    pub broken: HashSet<Pubkey>,
    /// Markets whose simulations are never answered.
    pub stuck: HashSet<Pubkey>,
    pub is_down: bool,
    /// Whether transactions take effect, and can be refused, as far as [`execute`] knows them.
    pub is_live: bool,
    /// What `getRecentPrioritizationFees` reports, in micro-lamports per compute unit.
    pub recent_fees: Vec<u64>,
    /// How many events a market says that it has logged, from its next change on.
    pub events: u64,
    /// Every request's method and parameters.
    pub requests: Vec<(String, Value)>,
    overrides: HashMap<&'static str, Override>,
    meddling: Option<(Pubkey, Meddling)>,
    accounts: HashMap<Pubkey, (Pubkey, Vec<u8>)>,
    markets: HashMap<Pubkey, (MarketKeys, String, OwnedMarket)>,
    slot: u64,
}

pub struct Node {
    pub url: String,
    chain: Arc<Mutex<Chain>>,
}

impl Node {
    pub fn start() -> Self {
        let server = Server::http("127.0.0.1:0").unwrap();
        let url = format!("http://{}", server.server_addr());
        let accounts = HashMap::from([(program::ID, Default::default())]);
        let mut chain = Chain { now: START, accounts, ..Chain::default() };
        chain.add_mint(CASH, 6);
        chain.add_mint(TICKET, 0);
        let chain = Arc::new(Mutex::new(chain));
        let served = chain.clone();
        thread::spawn(move || {
            let mut unanswered = Vec::new();
            for mut request in server.incoming_requests() {
                let Ok(call) = serde_json::from_reader::<_, Value>(request.as_reader()) else { continue };
                let mut chain = served.lock().unwrap();
                if chain.is_down {
                    let _ = request.respond(Response::empty(403));
                } else if let Some(reply) = chain.reply(call["method"].as_str().unwrap(), &call["params"]) {
                    let mut body = json!({"jsonrpc": "2.0", "id": call["id"]});
                    match reply {
                        Ok(result) => body["result"] = result,
                        Err(error) => body["error"] = error,
                    }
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
        self.add_market_of(Pubkey::new_unique(), name, engine)
    }

    pub fn add_market_of(&mut self, creator: Pubkey, name: &str, engine: OwnedMarket) -> Pubkey {
        self.add_market_at(
            MarketKeys::derive(program::ID, creator, self.markets.len() as u64, CASH, TICKET),
            name,
            engine,
        )
    }

    pub fn add_market_at(&mut self, keys: MarketKeys, name: &str, engine: OwnedMarket) -> Pubkey {
        self.markets.insert(keys.market, (keys, name.to_owned(), engine));
        self.store(keys.market);
        keys.market
    }

    /// Gives `owner` the Provider account that a deposit of these amounts would have left.
    pub fn record_deposit(&mut self, market: Pubkey, owner: Pubkey, deposited: Amounts) {
        let provider = Provider { version: FORMAT_VERSION, market, owner, deposited, ..Provider::zeroed() };
        let address = self.markets[&market].0.provider(&owner);
        self.add_account(address, program::ID, [Provider::DISCRIMINATOR, bytes_of(&provider)].concat());
    }

    pub fn engine(&self, market: Pubkey) -> &OwnedMarket {
        &self.markets[&market].2
    }

    pub fn change(&mut self, market: Pubkey, change: impl FnOnce(&mut OwnedMarket)) {
        change(&mut self.markets.get_mut(&market).unwrap().2);
        self.store(market);
    }

    /// Changes the market just before the next simulation: after a client has read it, and before it sends.
    pub fn meddle(&mut self, market: Pubkey, change: impl FnOnce(&mut OwnedMarket) + Send + 'static) {
        self.meddling = Some((market, Box::new(change)));
    }

    /// Has `reply` answer a method from its parameters. Where it gives `None`, the usual answer stands.
    pub fn on(&mut self, method: &'static str, reply: impl FnMut(&Value) -> Option<Reply> + Send + 'static) {
        self.overrides.insert(method, Box::new(reply));
    }

    pub fn times_asked(&self, method: &str) -> usize {
        self.requests.iter().filter(|(asked, _)| asked == method).count()
    }

    pub fn add_mint(&mut self, mint: Mint, decimals: u8) {
        let mut data = vec![0; spl_token::state::Mint::LEN];
        spl_token::state::Mint { decimals, is_initialized: true, ..Default::default() }
            .pack_into_slice(&mut data);
        self.accounts.insert(mint.address, (mint.program, data));
    }

    pub fn add_account(&mut self, address: Pubkey, owner: Pubkey, data: Vec<u8>) {
        self.accounts.insert(address, (owner, data));
    }

    /// An account's bytes, to damage. A market's next change mends its own.
    pub fn data_of(&mut self, address: Pubkey) -> &mut Vec<u8> {
        &mut self.accounts.get_mut(&address).unwrap().1
    }

    pub fn fund(&mut self, owner: Pubkey, mint: Mint, amount: u64) {
        self.add_token_account(mint.associated_account(&owner), owner, mint, amount);
    }

    pub fn add_token_account(&mut self, address: Pubkey, owner: Pubkey, mint: Mint, amount: u64) {
        let state = spl_token::state::AccountState::Initialized;
        let mut data = vec![0; spl_token::state::Account::LEN];
        spl_token::state::Account { mint: mint.address, owner, amount, state, ..Default::default() }
            .pack_into_slice(&mut data);
        self.accounts.insert(address, (mint.program, data));
    }

    pub fn boundaries_run(&self, market: Pubkey) -> u64 {
        self.engine(market).state.boundaries_run
    }

    /// The arguments of the last instruction sent.
    pub fn last_sent<T: Discriminator + borsh::BorshDeserialize>(&self) -> T {
        let data = &self.sent.last().expect("nothing was sent").message.instructions.last().unwrap().data;
        arguments(data).expect("another instruction was sent")
    }

    /// The arguments of an instruction anywhere in the last transaction.
    pub fn in_last<T: Discriminator + borsh::BorshDeserialize>(&self) -> Option<T> {
        self.sent.last()?.message.instructions.iter().find_map(|step| arguments(&step.data))
    }

    fn store(&mut self, address: Pubkey) {
        let (keys, name, engine) = &self.markets[&address];
        let MarketKeys { creator, ladder, roster, bids, asks, cash_vault, token_vault, .. } = *keys;
        let mut market = Market {
            version: FORMAT_VERSION,
            cash_decimals: 6,
            creator,
            cash_mint: keys.cash_mint.address,
            token_mint: keys.token_mint.address,
            cash_program: keys.cash_mint.program,
            token_program: keys.token_mint.program,
            cash_vault,
            token_vault,
            ladder,
            roster,
            bids,
            asks,
            sequence: self.events,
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

    /// The market as the transaction would leave it, or its error.
    fn outcome(&self, transaction: &Transaction) -> Result<Option<(Pubkey, OwnedMarket)>, Value> {
        let keys = &transaction.message.account_keys;
        let Some(&address) = keys.iter().find(|key| self.markets.contains_key(key)) else { return Ok(None) };
        let mut market = self.engine(address).clone();
        for (index, step) in transaction.message.instructions.iter().enumerate() {
            if self.is_live && *step.program_id(keys) == program::ID {
                execute(&mut market, &step.data, keys[0].as_array(), self.now).map_err(|refusal| {
                    json!({"InstructionError": [index, {"Custom": u32::from(LastcallError::from(refusal))}]})
                })?;
            } else if step.data.starts_with(instruction::CrankUpTo::DISCRIMINATOR) {
                market.crank_fully(self.now);
            }
        }
        Ok(Some((address, market)))
    }

    fn run(&mut self, transaction: Transaction) -> Value {
        if let Some((address, after)) = self.outcome(&transaction).expect("its simulation passed") {
            self.change(address, |market| *market = after);
        }
        let signature = transaction.signatures[0].to_string();
        self.sent.push(transaction);
        signature.into()
    }
}
