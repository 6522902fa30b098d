mod callees;
#[cfg(test)]
mod tests;

use std::fmt;

use box_office::error::BoxOfficeError;
use solana_sdk::{
    instruction::{Instruction, InstructionError},
    message::Message,
    pubkey::Pubkey,
    signature::Signature,
    transaction::TransactionError,
};

use crate::{LastcallError, rpc::printable};

/// A transaction that the chain refused, in simulation or in a block.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The cause, in words.
    pub message: String,
    /// The exchange's error, if it was the exchange that refused a [`crate::Client`]'s call.
    pub reason: Option<LastcallError>,
    pub error: TransactionError,
    /// The innermost program that failed, where that can be told.
    pub program: Option<Pubkey>,
    /// The transaction's signature, if it was refused in a block, where it paid its fee.
    pub signature: Option<Signature>,
    pub logs: Vec<String>,
}

impl Refusal {
    pub(crate) fn new(error: TransactionError, sent: &Message, logs: Vec<String>) -> Self {
        // Short lines still follow a cut, so a caller's failure may be there without its callee's.
        let mut whole = logs.iter().take_while(|line| *line != "Log truncated");
        let program = whole.find_map(|line| failed_program(line)).or_else(|| match error {
            TransactionError::InstructionError(index, _) => sent.program_id(index.into()).copied(),
            _ => None,
        });
        let message = explain(&error, program, &sent.account_keys);
        Self { message, reason: None, error, program, signature: None, logs }
    }

    /// The error's number, as [`Self::program`] defines it.
    pub fn code(&self) -> Option<u32> {
        match self.error {
            TransactionError::InstructionError(_, InstructionError::Custom(code)) => Some(code),
            _ => None,
        }
    }

    /// The box office's error, if the box office refused. Other programs use the same numbers, so at another address
    /// it is known only by the words that [`Self::explain_for`] gave it.
    pub(crate) fn sale_reason(&self) -> Option<BoxOfficeError> {
        let reason = BoxOfficeError::from_number(self.code()?)?;
        (self.program == Some(box_office::ID) || self.message == reason.to_string()).then_some(reason)
    }

    /// Gives the exchange's or the box office's error numbers, Anchor's own and those of its callees their messages.
    pub(crate) fn explain_for(&mut self, program_id: &Pubkey, sent: &[Instruction]) {
        let Some(code) = self.code().filter(|_| self.program == Some(*program_id)) else { return };
        if code < callees::FIRST_ANCHOR_ERROR {
            let calls = sent.iter().filter(|instruction| instruction.program_id == *program_id);
            let accounts: Vec<_> =
                calls.flat_map(|call| &call.accounts).map(|account| account.pubkey).collect();
            if let (program, Some(message)) = callees::explain_passed_on(code, &accounts) {
                (self.program, self.message) = (program, message);
            }
            return;
        }
        self.reason = LastcallError::from_number(code);
        let logged = || self.logs.iter().rev().find_map(|line| Some(line.split_once("Error Message: ")?.1));
        let numbered = self.reason.map(|reason| reason.to_string());
        let numbered = numbered.or_else(|| Some(BoxOfficeError::from_number(code)?.to_string()));
        if let Some(message) = numbered.or_else(|| logged().map(printable)) {
            self.message = message;
        }
    }

    pub fn ran_out_of_compute(&self) -> bool {
        use InstructionError::{ComputationalBudgetExceeded, ProgramFailedToComplete};
        match self.error {
            TransactionError::InstructionError(_, ComputationalBudgetExceeded) => true,
            TransactionError::InstructionError(_, ProgramFailedToComplete) => {
                self.logs.iter().any(|line| line.contains("exceeded CUs meter"))
            }
            _ => false,
        }
    }

    /// Whether the transaction may have run out of compute or of loaded data. Without its logs, a program that was
    /// stopped looks like one that crashed.
    pub(crate) fn may_have_run_out(&self) -> bool {
        match self.error {
            TransactionError::MaxLoadedAccountsDataSizeExceeded => true,
            TransactionError::InstructionError(_, InstructionError::ProgramFailedToComplete)
                if self.logs.is_empty() || self.logs.iter().any(|line| line == "Log truncated") =>
            {
                true
            }
            _ => self.ran_out_of_compute(),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// The program that this log line says has failed. A caller fails with its callee's number, so only the logs say
/// whose number it is.
fn failed_program(line: &str) -> Option<Pubkey> {
    let (program, rest) = line.strip_prefix("Program ")?.split_once(' ')?;
    rest.starts_with("failed: ").then(|| program.parse().ok())?
}

fn explain(error: &TransactionError, program: Option<Pubkey>, accounts: &[Pubkey]) -> String {
    let payer = accounts[0];
    match (error, program) {
        (TransactionError::AccountNotFound | TransactionError::InsufficientFundsForFee, _) => {
            format!("{payer} has too little SOL to pay the transaction's fee")
        }
        (TransactionError::InsufficientFundsForRent { account_index }, _) => {
            let account = accounts.get(usize::from(*account_index)).unwrap_or(&payer);
            format!("{account} would be left with too little SOL for its rent")
        }
        (TransactionError::ProgramAccountNotFound | TransactionError::InvalidProgramForExecution, _) => {
            "the program is not deployed on this cluster: check its address and the RPC URL".to_owned()
        }
        (TransactionError::InstructionError(_, cause), Some(program)) => callees::explain(&program, cause)
            .unwrap_or_else(|| match cause {
                InstructionError::Custom(code) => format!("program {program} failed with error {code}"),
                _ => format!("program {program} failed: {cause}"),
            }),
        _ => error.to_string(),
    }
}
