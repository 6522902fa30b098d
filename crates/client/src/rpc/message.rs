//! Puts the compute budget in front of a caller's instructions, and tries the whole without sending it.

use base64::{Engine, prelude::BASE64_STANDARD};
use solana_compute_budget_interface::ComputeBudgetInstruction;
use solana_rpc_client_api::config::{RpcContextConfig, RpcSimulateTransactionConfig};
use solana_sdk::{instruction::Instruction, message::Message, pubkey::Pubkey, transaction::Transaction};

use super::{
    Connection,
    budget::{Limits, MAX_COMPUTE_UNITS},
};
use crate::{Refusal, Result};

const KEPT_LOG_BYTES: usize = 10_000;
const USABLE_LOG_BYTES: usize = 9_000;

/// What a transaction would do if it ran now.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub compute_units: u32,
    pub logs: Vec<String>,
    pub return_data: Vec<u8>,
}

impl Simulation {
    /// Whether a node with the default limit drops the end of this log.
    pub(crate) fn is_log_cut(&self) -> bool {
        self.log_bytes() >= KEPT_LOG_BYTES || self.logs.iter().any(|line| line == "Log truncated")
    }

    /// Whether the log is whole, with room to spare for what changes before the transaction lands.
    pub(super) fn log_fits(&self) -> bool {
        !self.is_log_cut() && self.log_bytes() <= USABLE_LOG_BYTES
    }

    fn log_bytes(&self) -> usize {
        self.logs.iter().map(String::len).sum()
    }
}

impl Connection {
    /// Runs the instructions without signatures, and changes nothing.
    pub async fn simulate(&self, instructions: &[Instruction], payer: &Pubkey) -> Result<Simulation> {
        Ok(self.measure(instructions, payer).await?.0)
    }

    /// A simulation, and the bytes of accounts that it loaded, if the node tells.
    pub(super) async fn measure(
        &self,
        instructions: &[Instruction],
        payer: &Pubkey,
    ) -> Result<(Simulation, Option<u32>)> {
        let transaction = Transaction::new_unsigned(self.message(instructions, payer, Limits::MOST, 0));
        let config = |RpcContextConfig { commitment, min_context_slot }| RpcSimulateTransactionConfig {
            replace_recent_blockhash: true,
            commitment,
            min_context_slot,
            ..Default::default()
        };
        let request = |context| self.rpc().simulate_transaction_with_config(&transaction, config(context));
        let result = self.value_of(self.read(request).await?);
        let logs = result.logs.unwrap_or_default();
        if let Some(error) = result.err {
            return Err(Refusal::new(error.into(), &transaction.message, logs).into());
        }
        let return_data =
            result.return_data.and_then(|returned| BASE64_STANDARD.decode(returned.data.0).ok());
        let compute_units = result.units_consumed.and_then(|units| units.try_into().ok());
        let simulation = Simulation {
            compute_units: compute_units.unwrap_or(MAX_COMPUTE_UNITS),
            logs,
            return_data: return_data.unwrap_or_default(),
        };
        Ok((simulation, result.loaded_accounts_data_size.filter(|bytes| *bytes > 0)))
    }

    pub(super) fn message(
        &self,
        instructions: &[Instruction],
        payer: &Pubkey,
        limits: Limits,
        price: u64,
    ) -> Message {
        let mut all = vec![
            ComputeBudgetInstruction::set_compute_unit_limit(limits.compute_units),
            ComputeBudgetInstruction::set_compute_unit_price(price),
            ComputeBudgetInstruction::set_loaded_accounts_data_size_limit(
                self.distinct_limit(limits.loaded_bytes),
            ),
        ];
        all.extend_from_slice(instructions);
        Message::new(&all, Some(payer))
    }

    /// Whether [`Self::send`] can fit these instructions in one transaction.
    pub fn fits(&self, instructions: &[Instruction], payer: &Pubkey) -> bool {
        const MAX_TRANSACTION_BYTES: u64 = 1232;
        let transaction = Transaction::new_unsigned(self.message(instructions, payer, Limits::MOST, 0));
        bincode::serialized_size(&transaction).is_ok_and(|bytes| bytes <= MAX_TRANSACTION_BYTES)
    }
}
