//! What became of a transaction.

use std::fmt;

use anchor_lang::{AnchorDeserialize, Event};
use base64::prelude::{BASE64_STANDARD, Engine};
use solana_sdk::instruction::InstructionError;
use solana_sdk::transaction::TransactionError;

/// The cost of the instruction that sets the compute limit, which leads every transaction and is
/// left out of all that is reported.
pub(super) const LIMIT_INSTRUCTION_UNITS: u32 = 150;

pub type Outcome<T = Receipt> = Result<T, Refusal>;

#[derive(Clone, Debug, Default)]
pub struct Receipt {
    /// Of the instructions that were sent, with the programs that they called.
    pub compute_units: u64,
    pub return_data: Vec<u8>,
    pub logs: Vec<String>,
}

impl Receipt {
    pub(super) fn new(units: u64, return_data: Option<Vec<u8>>, logs: Vec<String>) -> Self {
        Self {
            compute_units: units.saturating_sub(LIMIT_INSTRUCTION_UNITS.into()),
            return_data: return_data.unwrap_or_default(),
            logs,
        }
    }

    /// The last instruction's return value, if it is a `T`.
    pub fn returned<T: AnchorDeserialize>(&self) -> Option<T> {
        T::try_from_slice(&self.return_data).ok()
    }

    /// The bytes of every event, discriminator first.
    pub fn raw_events(&self) -> Vec<Vec<u8>> {
        let encoded = self.logs.iter().filter_map(|line| line.strip_prefix("Program data: "));
        encoded.filter_map(|text| BASE64_STANDARD.decode(text).ok()).collect()
    }

    /// The events of one type, in order.
    pub fn events<E: Event>(&self) -> Vec<E> {
        let decode = |bytes: &Vec<u8>| E::try_from_slice(bytes.strip_prefix(E::DISCRIMINATOR)?).ok();
        self.raw_events().iter().filter_map(decode).collect()
    }
}

/// A transaction that failed, and so changed nothing.
#[derive(Clone, Debug)]
pub struct Refusal {
    /// The failing program's error number. A panic or exhausted compute has none.
    pub number: Option<u32>,
    /// The name that an Anchor program logged with the number.
    pub name: Option<String>,
    pub message: String,
    pub error: TransactionError,
    pub logs: Vec<String>,
}

impl Refusal {
    /// Whether the program failed with this error, its own or one of Anchor's.
    pub fn is(&self, error: impl Into<u32>) -> bool {
        self.number == Some(error.into())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

pub(super) fn judge(result: Result<(), TransactionError>, receipt: Receipt) -> Outcome {
    let error = match result {
        Ok(()) => return Ok(receipt),
        Err(TransactionError::InstructionError(index, cause)) => {
            TransactionError::InstructionError(index.saturating_sub(1), cause)
        }
        Err(error) => error,
    };
    let number = match error {
        TransactionError::InstructionError(_, InstructionError::Custom(number)) => Some(number),
        _ => None,
    };
    let logs = receipt.logs;
    let (name, message) = match logs.iter().find_map(|line| anchor_error(line)) {
        Some((name, message)) => (Some(name.to_owned()), message.to_owned()),
        None => (None, logs.iter().find_map(|line| failure(line)).unwrap_or_else(|| error.to_string())),
    };
    Err(Refusal { number, name, message, error, logs })
}

/// The name and message in "AnchorError … Error Code: N. Error Number: 1. Error Message: M."
fn anchor_error(line: &str) -> Option<(&str, &str)> {
    let (_, rest) = line.strip_prefix("Program log: AnchorError")?.split_once("Error Code: ")?;
    let (name, rest) = rest.split_once('.')?;
    let (_, message) = rest.split_once("Error Message: ")?;
    Some((name, message.strip_suffix('.').unwrap_or(message)))
}

/// The runtime's log tells a panic from exhausted compute, which its error does not.
fn failure(line: &str) -> Option<String> {
    let (program, cause) = line.strip_prefix("Program ")?.split_once(" failed: ")?;
    (!program.contains(' ')).then(|| cause.to_owned())
}
