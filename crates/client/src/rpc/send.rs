//! Simulates, signs and sends. A transaction is signed again only when its last signing provably did nothing.

use std::sync::atomic::Ordering;

use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::json;
use solana_compute_budget_interface::ComputeBudgetInstruction;
use solana_rpc_client_api::{
    config::{CommitmentConfig, RpcContextConfig, RpcSimulateTransactionConfig},
    request::RpcRequest,
    response::{Response, RpcBlockhash},
};
use solana_sdk::{
    clock::Slot,
    hash::Hash,
    instruction::Instruction,
    message::Message,
    pubkey::Pubkey,
    signature::{Signature, Signer, SignerError},
    transaction::{Transaction, TransactionError},
};

use super::{
    Connection, Wallet,
    confirm::{Fate, Lifetime},
};
use crate::{Error, Refusal, Result};

/// The most transactions in one [`Connection::send_batch`]: as many as one status request takes.
pub const MAX_BATCH: usize = solana_rpc_client_api::request::MAX_GET_SIGNATURE_STATUSES_QUERY_ITEMS;

const MAX_COMPUTE_UNITS: u32 = 1_400_000;
const MAX_LOADED_BYTES: u32 = 64 << 20;
const SALT_RANGE: u32 = 8 << 20;

/// A transaction that landed and succeeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Receipt {
    pub signature: Signature,
    pub slot: Slot,
}

/// What a transaction would do if it ran now.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub compute_units: u32,
    pub logs: Vec<String>,
    pub return_data: Vec<u8>,
}

impl Connection {
    /// Runs the instructions without signatures, and changes nothing.
    pub async fn simulate(&self, instructions: &[Instruction], payer: &Pubkey) -> Result<Simulation> {
        let transaction = Transaction::new_unsigned(self.message(instructions, payer, MAX_COMPUTE_UNITS, 0));
        let config = RpcSimulateTransactionConfig {
            replace_recent_blockhash: true,
            commitment: Some(CommitmentConfig::confirmed()),
            min_context_slot: self.min_context_slot(),
            ..Default::default()
        };
        let request = || self.rpc().simulate_transaction_with_config(&transaction, config.clone());
        let result = self.retry(request).await?.value;
        let logs = result.logs.unwrap_or_default();
        if let Some(error) = result.err {
            return Err(Refusal::new(error.into(), &transaction.message, logs).into());
        }
        let return_data =
            result.return_data.and_then(|returned| BASE64_STANDARD.decode(returned.data.0).ok());
        let compute_units = result.units_consumed.and_then(|units| units.try_into().ok());
        Ok(Simulation {
            compute_units: compute_units.unwrap_or(MAX_COMPUTE_UNITS),
            logs,
            return_data: return_data.unwrap_or_default(),
        })
    }

    /// Sends one transaction, at most once, and waits for it. The first signer pays.
    ///
    /// Dropping the future does not call back a transaction that has left.
    pub async fn send(&self, instructions: &[Instruction], signers: &[&Wallet]) -> Result<Receipt> {
        self.send_with_headroom(instructions, signers, 0).await
    }

    /// Adds compute units for work that the simulation cannot see yet.
    pub(crate) async fn send_with_headroom(
        &self,
        instructions: &[Instruction],
        signers: &[&Wallet],
        headroom: u32,
    ) -> Result<Receipt> {
        Ok(self.send_all(&[instructions], signers, headroom).await?[0])
    }

    /// Sends up to [`MAX_BATCH`] independent transactions at once, each at most once and in any order.
    /// The first is simulated for all, so it must be the costliest. After an error, any of the others may have landed.
    pub async fn send_batch(&self, batch: &[&[Instruction]], signers: &[&Wallet]) -> Result<Vec<Receipt>> {
        assert!(batch.len() <= MAX_BATCH, "a batch holds at most {MAX_BATCH} transactions");
        self.send_all(batch, signers, 0).await
    }

    async fn send_all(
        &self,
        batch: &[&[Instruction]],
        signers: &[&Wallet],
        headroom: u32,
    ) -> Result<Vec<Receipt>> {
        let payer = signers.first().ok_or(SignerError::NotEnoughSigners)?.try_pubkey()?;
        let mut receipts = vec![None; batch.len()];
        let mut failure = None;
        for attempts in 1..=self.settings.max_signings.get() {
            let waiting: Vec<usize> = (0..batch.len()).filter(|index| receipts[*index].is_none()).collect();
            let Some(first) = waiting.first() else { break };
            let limit = with_margin(self.simulate(batch[*first], &payer).await?.compute_units + headroom);
            let (blockhash, lifetime) = self.latest_blockhash().await?;
            let sign = |index: &usize| {
                let message = self.message(batch[*index], &payer, limit, self.settings.priority_fee);
                sign(message, signers, blockhash)
            };
            let transactions = waiting.iter().map(sign).collect::<Result<Vec<_>>>()?;
            let fates = self.confirm(&transactions, lifetime).await?;
            for ((index, transaction), fate) in waiting.iter().zip(&transactions).zip(fates) {
                match fate {
                    Fate::Succeeded(receipt) => receipts[*index] = Some(receipt),
                    Fate::Expired { cause } => failure = Some(Error::NeverLanded { attempts, cause }),
                    Fate::Failed(error) => match self.refusal_in_block(transaction, error).await {
                        // The state grew costlier after the simulation. The next one will see that.
                        refusal if refusal.ran_out_of_compute() => failure = Some(refusal.into()),
                        refusal => return Err(refusal.into()),
                    },
                }
            }
        }
        let receipts: Option<Vec<Receipt>> = receipts.into_iter().collect();
        receipts.ok_or_else(|| failure.expect("a transaction without a receipt has a failure"))
    }

    /// Equal bytes are one transaction to the chain, so two deliberate, identical actions must differ.
    /// They differ in a limit on loaded data that lies far above any use, which needs no memo program.
    fn message(&self, instructions: &[Instruction], payer: &Pubkey, limit: u32, price: u64) -> Message {
        let salt = self.shared.salt.fetch_add(1, Ordering::Relaxed) % SALT_RANGE;
        let mut all = vec![
            ComputeBudgetInstruction::set_compute_unit_limit(limit),
            ComputeBudgetInstruction::set_compute_unit_price(price),
            ComputeBudgetInstruction::set_loaded_accounts_data_size_limit(MAX_LOADED_BYTES - salt),
        ];
        all.extend_from_slice(instructions);
        Message::new(&all, Some(payer))
    }

    /// Whether [`Self::send`] can fit these instructions in one transaction.
    pub fn fits(&self, instructions: &[Instruction], payer: &Pubkey) -> bool {
        const MAX_TRANSACTION_BYTES: u64 = 1232;
        let transaction = Transaction::new_unsigned(self.message(instructions, payer, 0, 0));
        bincode::serialized_size(&transaction).is_ok_and(|bytes| bytes <= MAX_TRANSACTION_BYTES)
    }

    async fn latest_blockhash(&self) -> Result<(Hash, Lifetime)> {
        let config = RpcContextConfig {
            commitment: Some(CommitmentConfig::confirmed()),
            min_context_slot: self.min_context_slot(),
        };
        let latest: Response<RpcBlockhash> =
            self.retry(|| self.rpc().send(RpcRequest::GetLatestBlockhash, json!([config]))).await?;
        let blockhash =
            latest.value.blockhash.parse().map_err(|_| Error::BadResponse("a bad blockhash".into()))?;
        let lifetime = Lifetime {
            first_slot: latest.context.slot,
            last_block_height: latest.value.last_valid_block_height,
        };
        Ok((blockhash, lifetime))
    }

    async fn refusal_in_block(&self, transaction: &Transaction, error: TransactionError) -> Refusal {
        let signature = transaction.signatures[0];
        // The logs only sharpen the message: the refusal stands without them.
        let logs = self.transaction(&signature).await.ok().flatten().map(|landed| landed.logs);
        Refusal {
            signature: Some(signature),
            ..Refusal::new(error, &transaction.message, logs.unwrap_or_default())
        }
    }
}

/// Leaves room for the state to move between the simulation and the block.
fn with_margin(compute_units: u32) -> u32 {
    compute_units.saturating_add(compute_units / 4 + 5_000).min(MAX_COMPUTE_UNITS)
}

fn sign(message: Message, signers: &[&Wallet], blockhash: Hash) -> Result<Transaction> {
    let signers: Vec<&dyn Signer> = signers.iter().map(|signer| *signer as &dyn Signer).collect();
    let mut transaction = Transaction::new_unsigned(message);
    transaction.try_sign(&signers, blockhash)?;
    Ok(transaction)
}
