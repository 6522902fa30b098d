//! The in-process chain behind an RPC port on loopback, so that the real clients can act on the compiled programs.

use std::collections::BTreeSet;
use std::thread;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use solana_rpc_client_api::filter::RpcFilterType;
use solana_sdk::hash::Hash;
use solana_sdk::instruction::AccountMeta;
use solana_sdk::rent::Rent;
use solana_sdk::signature::Signature;
use solana_sdk::transaction::{Transaction, TransactionError};
use tiny_http::{Response, Server};

use crate::support::*;

const SLOT: u64 = 1;
const SET_COMPUTE_UNIT_LIMIT: u8 = 2;

/// Changes the chain behind a client's back. It is given the number of transactions that have landed.
type Meddling = Box<dyn FnMut(&mut Chain, usize)>;

pub struct Node {
    chain: Chain,
    /// The accounts that a search can find, since the bank cannot list its own.
    pub listed: BTreeSet<Pubkey>,
    /// Each transaction's log, as a node with the default limit keeps it.
    pub landed: Vec<(Signature, Receipt)>,
    /// Their instructions, in order.
    pub instructions: Vec<Instruction>,
    /// The method of each request.
    pub requests: Vec<String>,
    /// Runs after each transaction.
    pub meddling: Option<Meddling>,
}

impl Node {
    pub fn new(chain: &Chain) -> Self {
        let chain = chain.clone();
        Self {
            chain,
            listed: BTreeSet::new(),
            landed: Vec::new(),
            instructions: Vec::new(),
            requests: Vec::new(),
            meddling: None,
        }
    }

    /// Answers requests while `work` runs on another thread with the node's URL. The chain cannot leave this one.
    pub fn serve<T: Send>(&mut self, work: impl FnOnce(&str) -> T + Send) -> T {
        struct Stop<'a>(&'a Server);
        impl Drop for Stop<'_> {
            fn drop(&mut self) {
                self.0.unblock();
            }
        }
        let server = &Server::http("127.0.0.1:0").unwrap();
        thread::scope(|scope| {
            let worker = scope.spawn(|| {
                let _stop = Stop(server);
                work(&format!("http://{}", server.server_addr()))
            });
            for mut request in server.incoming_requests() {
                let call: Value = serde_json::from_reader(request.as_reader()).unwrap();
                let method = call["method"].as_str().unwrap();
                self.requests.push(method.to_owned());
                let mut answer = json!({"jsonrpc": "2.0", "id": call["id"]});
                match self.answer(method, &call["params"]) {
                    Some(result) => answer["result"] = result,
                    None => answer["error"] = json!({"code": -32601, "message": format!("no {method}")}),
                }
                let _ = request.respond(Response::from_string(answer.to_string()));
            }
            worker.join().unwrap()
        })
    }

    fn answer(&mut self, method: &str, params: &Value) -> Option<Value> {
        let in_context = |value: Value| json!({"context": {"slot": SLOT}, "value": value});
        let each =
            |answer: &dyn Fn(&Value) -> Value| params[0].as_array().unwrap().iter().map(answer).collect();
        Some(match method {
            "getSlot" => SLOT.into(),
            "getRecentPrioritizationFees" => json!([]),
            "getTokenAccountsByOwner" => in_context(json!([])),
            "getMultipleAccounts" => in_context(each(&|address| self.account(parse(address)))),
            "getProgramAccounts" => in_context(self.search(parse(&params[0]), &params[1]["filters"])),
            "getMinimumBalanceForRentExemption" => {
                Rent::default().minimum_balance(params[0].as_u64()? as usize).into()
            }
            "getLatestBlockhash" => {
                in_context(json!({"blockhash": Hash::new_unique().to_string(), "lastValidBlockHeight": 150}))
            }
            "simulateTransaction" => in_context(self.simulate(&decode(&params[0]))),
            "sendTransaction" => self.send(&decode(&params[0])),
            "getSignatureStatuses" => in_context(each(
                &|_| json!({"slot": SLOT, "status": {"Ok": null}, "err": null, "confirmationStatus": "finalized"}),
            )),
            "getTransaction" => {
                let (_, receipt) =
                    self.landed.iter().find(|(signature, _)| *signature == parse(&params[0]))?;
                json!({"slot": SLOT, "meta": {"fee": 5_000, "logMessages": receipt.logs}})
            }
            _ => return None,
        })
    }

    fn account(&self, address: Pubkey) -> Value {
        self.chain.account(address).map_or(Value::Null, |account| {
            json!({
                "lamports": account.lamports,
                "data": [BASE64_STANDARD.encode(account.data), "base64"],
                "owner": account.owner.to_string(),
                "executable": account.executable,
                "rentEpoch": 0,
            })
        })
    }

    fn search(&self, program: Pubkey, filters: &Value) -> Value {
        let filters: Vec<RpcFilterType> = serde_json::from_value(filters.clone()).unwrap();
        let is_wanted = |address: &&Pubkey| {
            let passes = |filter: &RpcFilterType| match filter {
                RpcFilterType::Memcmp(pattern) => pattern.bytes_match(&self.chain.data(**address)),
                other => panic!("the clients should search by bytes alone, and one sent {other:?}"),
            };
            self.chain.account(**address).is_some_and(|it| it.owner == program) && filters.iter().all(passes)
        };
        let found = self.listed.iter().filter(is_wanted);
        found
            .map(|address| json!({"pubkey": address.to_string(), "account": self.account(*address)}))
            .collect()
    }

    fn simulate(&mut self, transaction: &Transaction) -> Value {
        match self.chain.simulate(&instructions(transaction)) {
            Ok(receipt) => json!({"err": null, "logs": receipt.logs, "unitsConsumed": receipt.compute_units}),
            Err(Refusal { error: TransactionError::InstructionError(index, cause), logs, .. }) => {
                json!({"err": TransactionError::InstructionError(index + 1, cause), "logs": logs})
            }
            Err(Refusal { error, logs, .. }) => json!({"err": error, "logs": logs}),
        }
    }

    fn send(&mut self, transaction: &Transaction) -> Value {
        let (signature, instructions) = (transaction.signatures[0], instructions(transaction));
        if self.landed.iter().all(|(landed, _)| *landed != signature) {
            // The bank cuts a log only in a simulation.
            self.landed.push((signature, self.chain.simulate(&instructions).unwrap()));
            self.chain.send(&instructions).unwrap();
            self.instructions.extend(instructions);
            if let Some(meddle) = &mut self.meddling {
                meddle(&mut self.chain, self.landed.len());
            }
        }
        signature.to_string().into()
    }
}

fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &Value) -> T {
    text.as_str().unwrap().parse().unwrap()
}

fn decode(wire: &Value) -> Transaction {
    let bytes = BASE64_STANDARD.decode(wire.as_str().unwrap()).unwrap();
    assert!(bytes.len() <= 1_232, "a transaction of {} bytes", bytes.len());
    bincode::deserialize(&bytes).unwrap()
}

/// All but the first, which sets the compute limit. The chain puts one of its own in that place.
fn instructions(transaction: &Transaction) -> Vec<Instruction> {
    let message = &transaction.message;
    assert_eq!(message.instructions[0].data[0], SET_COMPUTE_UNIT_LIMIT);
    let meta = |index: &u8| {
        let index = usize::from(*index);
        let (is_signer, is_writable) = (
            message.is_signer(index),
            message.is_maybe_writable_with_reserved_addresses(index, None::<&BTreeSet<Pubkey>>),
        );
        AccountMeta { pubkey: message.account_keys[index], is_signer, is_writable }
    };
    let rest = message.instructions[1..].iter().map(|step| Instruction {
        program_id: *step.program_id(&message.account_keys),
        accounts: step.accounts.iter().map(meta).collect(),
        data: step.data.clone(),
    });
    rest.collect()
}
