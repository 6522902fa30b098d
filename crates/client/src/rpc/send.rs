//! Simulates, signs and sends. A transaction is signed again only when its last signing provably did nothing.

use std::time::Instant;

use solana_sdk::{
    clock::Slot,
    hash::Hash,
    instruction::Instruction,
    message::Message,
    signature::{Signature, Signer, SignerError},
    transaction::{Transaction, TransactionError},
};

use super::{Connection, Wallet, budget::Limits, confirm::Fate};
use crate::{Error, Refusal, Result};

/// The most transactions in one [`Connection::send_batch`]: as many as one status request takes.
pub const MAX_BATCH: usize = solana_rpc_client_api::request::MAX_GET_SIGNATURE_STATUSES_QUERY_ITEMS;

/// Signing that takes longer than this many polls (3 s) is a person's, or a device's.
const POLLS_OF_SLOW_SIGNING: u32 = 10;
/// With fewer blocks than this left (10 s), it is the signer's doing if a transaction expires.
const BLOCKS_TO_LAND: u64 = 25;

/// A transaction that landed and succeeded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Receipt {
    pub signature: Signature,
    pub slot: Slot,
}

/// What a transaction needs, beyond succeeding in its simulation.
#[derive(Clone, Copy, Default)]
pub(crate) struct Needs {
    /// Compute units for work that the simulation cannot see yet.
    pub headroom: u32,
    /// Whether to fail with [`Error::LogTooLong`], unsigned, rather than risk a log that is cut.
    pub whole_log: bool,
}

impl Connection {
    /// Sends one transaction, at most once, and waits for it. The first signer pays.
    ///
    /// Dropping the future does not call back a transaction that has left.
    pub async fn send(&self, instructions: &[Instruction], signers: &[&Wallet]) -> Result<Receipt> {
        self.send_with(instructions, signers, Needs::default()).await
    }

    pub(crate) async fn send_with(
        &self,
        instructions: &[Instruction],
        signers: &[&Wallet],
        needs: Needs,
    ) -> Result<Receipt> {
        Ok(self.send_all(&[instructions], signers, needs).await?[0])
    }

    /// Sends up to [`MAX_BATCH`] independent transactions at once, each at most once and in any order.
    /// The first is simulated for all, so it must be the costliest. After an error, any of the others may have landed.
    pub async fn send_batch(&self, batch: &[&[Instruction]], signers: &[&Wallet]) -> Result<Vec<Receipt>> {
        assert!(batch.len() <= MAX_BATCH, "a batch holds at most {MAX_BATCH} transactions");
        self.send_all(batch, signers, Needs::default()).await
    }

    async fn send_all(
        &self,
        batch: &[&[Instruction]],
        signers: &[&Wallet],
        needs: Needs,
    ) -> Result<Vec<Receipt>> {
        let payer = signers.first().ok_or(SignerError::NotEnoughSigners)?.try_pubkey()?;
        let mut receipts = vec![None; batch.len()];
        let (mut failure, mut has_run_out) = (None, false);
        for attempts in 1..=self.settings().max_signings.get() {
            let waiting: Vec<usize> = (0..batch.len()).filter(|index| receipts[*index].is_none()).collect();
            let Some(first) = waiting.first().map(|index| batch[*index]) else { break };
            let (simulation, loaded_bytes) = self.measure(first, &payer).await?;
            if needs.whole_log && !simulation.log_fits() {
                return Err(Error::LogTooLong);
            }
            let units = simulation.compute_units.saturating_add(needs.headroom);
            let limits = if has_run_out {
                Limits::wide(units)
            } else {
                // The rest of a batch may load other accounts than the first.
                Limits::tight(units, loaded_bytes.filter(|_| waiting.len() == 1))
            };
            let price = self.quote_for(first).await.price_for(limits.compute_units);
            // Each wave has a blockhash of its own: a rate limit can stretch a batch past the life of one.
            for wave in waiting.chunks(self.sends_at_once()) {
                let messages = wave.iter().map(|index| self.message(batch[*index], &payer, limits, price));
                let ends = self.sign_and_confirm(messages.collect(), signers, attempts).await?;
                for (index, (transaction, fate)) in wave.iter().zip(ends) {
                    self.learn_from(&fate, price);
                    match fate {
                        Fate::Succeeded(receipt) => receipts[*index] = Some(receipt),
                        Fate::Expired { cause } => failure = Some(Error::NeverLanded { attempts, cause }),
                        Fate::Failed(error) => match self.refusal_in_block(&transaction, error).await {
                            // The state grew costlier after the simulation. The next one will see that.
                            refusal if refusal.may_have_run_out() => {
                                (failure, has_run_out) = (Some(refusal.into()), true)
                            }
                            refusal => return Err(refusal.into()),
                        },
                    }
                }
            }
        }
        let receipts: Option<Vec<Receipt>> = receipts.into_iter().collect();
        receipts.ok_or_else(|| failure.expect("a transaction without a receipt has a failure"))
    }

    /// Fails if the signer used up the blockhash: asked again, it would only be as slow again.
    async fn sign_and_confirm(
        &self,
        messages: Vec<Message>,
        signers: &[&Wallet],
        attempts: u32,
    ) -> Result<Vec<(Transaction, Fate)>> {
        let (lifetime, asked) = (self.fresh_lifetime().await?, Instant::now());
        let signed = messages.into_iter().map(|message| sign(message, signers, lifetime.blockhash));
        let (transactions, took) = (signed.collect::<Result<Vec<_>>>()?, asked.elapsed());
        let was_slow = took > self.settings().poll_interval * POLLS_OF_SLOW_SIGNING;
        let blocks_left = if was_slow { self.blocks_left(&lifetime).await } else { None };
        let too_slow = || {
            let cause = format!("signing took {} s, which is too long for a blockhash", took.as_secs());
            Error::NeverLanded { attempts, cause: Some(cause) }
        };
        if blocks_left == Some(0) {
            return Err(too_slow());
        }
        let fates = self.confirm(&transactions, lifetime).await?;
        let has_expired = |fate: &Fate| matches!(fate, Fate::Expired { .. });
        if blocks_left.is_some_and(|blocks| blocks < BLOCKS_TO_LAND) && fates.iter().any(has_expired) {
            return Err(too_slow());
        }
        Ok(transactions.into_iter().zip(fates).collect())
    }

    async fn refusal_in_block(&self, transaction: &Transaction, error: TransactionError) -> Refusal {
        let signature = transaction.signatures[0];
        // The logs only sharpen the message: the refusal stands without them.
        let logs = self.landed_transaction(&signature).await.ok().flatten().map(|landed| landed.logs);
        Refusal {
            signature: Some(signature),
            ..Refusal::new(error, &transaction.message, logs.unwrap_or_default())
        }
    }
}

fn sign(message: Message, signers: &[&Wallet], blockhash: Hash) -> Result<Transaction> {
    let signers: Vec<&dyn Signer> = signers.iter().map(|signer| *signer as &dyn Signer).collect();
    let mut transaction = Transaction::new_unsigned(message);
    transaction.try_sign(&signers, blockhash)?;
    Ok(transaction)
}
