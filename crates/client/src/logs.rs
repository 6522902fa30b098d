//! Reading what either program logged in a transaction.

use anchor_lang::{AnchorDeserialize, Discriminator};
use base64::{Engine, prelude::BASE64_STANDARD};
use solana_sdk::pubkey::Pubkey;

/// Decodes a logged event of type `E`. It ignores bytes after the known fields, which a later program may add.
pub(crate) fn decode_event<E: AnchorDeserialize + Discriminator>(bytes: &[u8]) -> Option<E> {
    E::deserialize(&mut bytes.strip_prefix(E::DISCRIMINATOR)?).ok()
}

/// The data that a program logged, and whether that is all of it. Any program can log anything, so a line counts only
/// while `program_id` is the one running.
pub(crate) fn logged_by(program_id: &Pubkey, logs: &[String]) -> (Vec<Vec<u8>>, bool) {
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
            _ if subject == "data:" && running.last() == Some(program_id) => {
                lines.extend(BASE64_STANDARD.decode(rest));
            }
            _ => {}
        }
    }
    (lines, !logs.is_empty())
}
