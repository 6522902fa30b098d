//! Reading what either program logged in a transaction.

use anchor_lang::{AnchorDeserialize, Discriminator};
use base64::{Engine, prelude::BASE64_STANDARD};
use solana_sdk::pubkey::Pubkey;

/// Decodes a logged event of type `E`. It ignores bytes after the known fields, which a later program may add.
pub(crate) fn decode_event<E: AnchorDeserialize + Discriminator>(bytes: &[u8]) -> Option<E> {
    E::deserialize(&mut bytes.strip_prefix(E::DISCRIMINATOR)?).ok()
}

/// Data that a program logged.
pub(crate) struct DataLine {
    pub program: Pubkey,
    /// The program that called it, if one did.
    pub caller: Option<Pubkey>,
    pub bytes: Vec<u8>,
}

/// The data that `program_id` logged, and whether that is all of it.
pub(crate) fn logged_by(program_id: &Pubkey, logs: &[String]) -> (Vec<Vec<u8>>, bool) {
    let (lines, is_whole) = data_lines(logs);
    (lines.into_iter().filter(|line| line.program == *program_id).map(|line| line.bytes).collect(), is_whole)
}

/// All the data in a log, and whether the log is whole. Any program can log anything, so a line counts as that of the
/// program which was running.
pub(crate) fn data_lines(logs: &[String]) -> (Vec<DataLine>, bool) {
    let mut running: Vec<Pubkey> = Vec::new();
    let mut lines = Vec::new();
    for line in logs {
        // Short lines still follow the cut, but no longer say reliably who is running.
        if line == "Log truncated" {
            return (lines, false);
        }
        let Some((subject, rest)) = line.strip_prefix("Program ").and_then(|line| line.split_once(' '))
        else {
            continue;
        };
        match subject.parse() {
            Ok(program) if rest.starts_with("invoke [") => running.push(program),
            Ok(_) if rest == "success" => drop(running.pop()),
            _ if subject == "data:" => {
                if let (Some((&program, callers)), Ok(bytes)) =
                    (running.split_last(), BASE64_STANDARD.decode(rest))
                {
                    lines.push(DataLine { program, caller: callers.last().copied(), bytes });
                }
            }
            _ => {}
        }
    }
    (lines, !logs.is_empty())
}
