//! Records transactions on the compiled programs, with the accounts as each one left them.

use std::{collections::BTreeMap, sync::Arc};

use lastcall_sandbox::chain::Chain;
use solana_sdk::{
    account::Account, clock::Slot, hash::hashv, instruction::Instruction, message::Message, pubkey::Pubkey,
    signature::Signature,
};

const TRANSACTIONS_IN_A_SLOT: usize = 3;
/// Agave's limit.
const LOG_BYTES: usize = 10_000;

#[derive(Clone)]
pub struct Frame {
    pub signature: Signature,
    pub slot: Slot,
    pub time: i64,
    pub succeeded: bool,
    pub logs: Vec<String>,
    pub message: Message,
    /// Every account that a transaction has named so far, apart from programs.
    pub accounts: BTreeMap<Pubkey, Arc<Account>>,
}

pub struct Tape {
    pub chain: Chain,
    pub frames: Vec<Frame>,
    /// The slot of the next transaction.
    slot: Slot,
}

impl Tape {
    pub fn new(chain: Chain) -> Self {
        Self { chain, frames: Vec::new(), slot: 1 }
    }

    #[track_caller]
    pub fn send(&mut self, instructions: &[Instruction]) {
        assert!(self.try_send(instructions), "{:#?}", self.frames.last().unwrap().logs);
    }

    pub fn try_send(&mut self, instructions: &[Instruction]) -> bool {
        if self.frames.iter().filter(|frame| frame.slot == self.slot).count() == TRANSACTIONS_IN_A_SLOT {
            self.end_slot();
        }
        let outcome = self.chain.send(instructions);
        let message = Message::new(instructions, Some(&self.chain.fee_payer()));
        let mut accounts = self.frames.last().map(|frame| frame.accounts.clone()).unwrap_or_default();
        for address in &message.account_keys {
            match self.chain.account(*address).filter(|account| !account.executable) {
                Some(account) => accounts.insert(*address, Arc::new(account)),
                None => accounts.remove(address),
            };
        }
        let half = hashv(&[&self.frames.len().to_le_bytes()]).to_bytes();
        let (signature, succeeded) = (Signature::try_from([half, half].concat()).unwrap(), outcome.is_ok());
        let logs = cut(outcome.map_or_else(|refusal| refusal.logs, |receipt| receipt.logs));
        let (slot, time) = (self.slot, self.chain.now());
        self.frames.push(Frame { signature, slot, time, succeeded, logs, message, accounts });
        succeeded
    }

    pub fn set_time(&mut self, time: i64) {
        self.end_slot();
        self.chain.set_time(time);
    }

    /// Returns the slot that has ended.
    pub fn end_slot(&mut self) -> Slot {
        self.slot += 1;
        self.slot - 1
    }
}

/// The bank in this process keeps a whole log, and a validator does not.
fn cut(mut logs: Vec<String>) -> Vec<String> {
    let mut bytes = 0;
    let is_over = |line: &String| {
        bytes += line.len();
        bytes >= LOG_BYTES
    };
    if let Some(first_lost) = logs.iter().position(is_over) {
        logs.truncate(first_lost);
        logs.push("Log truncated".to_owned());
    }
    logs
}
