//! The RPC methods that the mock node knows.

use std::collections::HashSet;

use anchor_spl::token::spl_token;
use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::{Value, json};
use solana_sdk::{
    clock::Clock, hash::Hash, program_pack::Pack, pubkey::Pubkey, rent::Rent, sysvar,
    transaction::Transaction,
};

use super::{Chain, Reply};

impl Chain {
    /// `None` leaves the request unanswered.
    pub(super) fn reply(&mut self, method: &str, params: &Value) -> Option<Reply> {
        self.slot += 1;
        self.requests.push((method.to_owned(), params.clone()));
        if let Some(reply) = self.overrides.get_mut(method).and_then(|reply| reply(params)) {
            return Some(reply);
        }
        if option(params, "minContextSlot").as_u64() > Some(self.slot) {
            let message = "Minimum context slot has not been reached";
            return Some(Err(
                json!({"code": -32016, "message": message, "data": {"contextSlot": self.slot}}),
            ));
        }
        self.result(method, params).map(Ok)
    }

    fn result(&mut self, method: &str, params: &Value) -> Option<Value> {
        let context = json!({"slot": self.slot});
        let in_context = |value: Value| json!({"context": context, "value": value});
        Some(match method {
            "getAccountInfo" => in_context(self.account(address(&params[0]))),
            "getMultipleAccounts" => in_context(
                params[0].as_array().unwrap().iter().map(|key| self.account(address(key))).collect(),
            ),
            "getProgramAccounts" => {
                let markets = self.listing(self.markets.keys().copied().collect());
                if option(params, "withContext") == true { in_context(markets) } else { markets }
            }
            "getTokenAccountsByOwner" => in_context(self.listing(self.token_accounts(params))),
            "getMinimumBalanceForRentExemption" => {
                Rent::default().minimum_balance(params[0].as_u64().unwrap() as usize).into()
            }
            "getRecentPrioritizationFees" => {
                let fees = self.recent_fees.iter().enumerate();
                fees.map(|(slot, fee)| json!({"slot": slot, "prioritizationFee": fee})).collect()
            }
            "getSlot" => self.slot.into(),
            "getLatestBlockhash" => {
                in_context(json!({"blockhash": Hash::new_unique().to_string(), "lastValidBlockHeight": 9}))
            }
            "simulateTransaction" => in_context(self.simulate(&transaction(&params[0]))?),
            "sendTransaction" => self.run(transaction(&params[0])),
            "getSignatureStatuses" => {
                let status = json!({"slot": 1, "status": {"Ok": null}, "err": null, "confirmationStatus": "finalized"});
                in_context(params[0].as_array().unwrap().iter().map(|_| status.clone()).collect())
            }
            "getTransaction" => json!({"slot": 1, "meta": {"fee": 5_000, "logMessages": []}}),
            _ => panic!("the mock node does not know {method}"),
        })
    }

    fn simulate(&mut self, transaction: &Transaction) -> Option<Value> {
        let touches = |markets: &HashSet<Pubkey>| {
            transaction.message.account_keys.iter().any(|key| markets.contains(key))
        };
        if touches(&self.stuck) {
            return None;
        }
        if touches(&self.broken) {
            return Some(json!({"err": {"InstructionError": [3, "ProgramFailedToComplete"]}, "logs": []}));
        }
        if let Some((market, change)) = self.meddling.take() {
            self.change(market, change);
        }
        Some(json!({"err": self.outcome(transaction).err(), "logs": [], "unitsConsumed": 10_000}))
    }

    fn token_accounts(&self, params: &Value) -> Vec<Pubkey> {
        let is_chosen = |(program, data): &(Pubkey, Vec<u8>)| {
            spl_token::state::Account::unpack(data).is_ok_and(|held| {
                held.owner == address(&params[0])
                    && (params[1]["mint"] == held.mint.to_string()
                        || params[1]["programId"] == program.to_string())
            })
        };
        self.accounts.iter().filter(|(_, account)| is_chosen(account)).map(|(address, _)| *address).collect()
    }

    fn listing(&mut self, addresses: Vec<Pubkey>) -> Value {
        let listed =
            |address: Pubkey| json!({"pubkey": address.to_string(), "account": self.account(address)});
        addresses.into_iter().map(listed).collect()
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

/// A field of the configuration, which is a request's last parameter.
fn option<'a>(params: &'a Value, name: &str) -> &'a Value {
    params.as_array().and_then(|params| params.last()).map_or(&Value::Null, |config| &config[name])
}

fn address(param: &Value) -> Pubkey {
    param.as_str().unwrap().parse().unwrap()
}

fn transaction(param: &Value) -> Transaction {
    let bytes = BASE64_STANDARD.decode(param.as_str().unwrap()).unwrap();
    assert!(bytes.len() <= 1_232, "a transaction of {} bytes", bytes.len());
    bincode::deserialize(&bytes).unwrap()
}
