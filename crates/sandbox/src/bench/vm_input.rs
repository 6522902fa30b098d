//! Writes an instruction as the loader hands it to the VM, so that a profiler can run it without a bank.

use std::path::Path;
use std::{fs, io};

use solana_sdk::instruction::Instruction;

use crate::chain::Chain;

const NOT_A_DUPLICATE: u8 = u8::MAX;
const ROOM_TO_GROW: usize = 10 * 1024;

/// The file holds the clock's Unix time, and then the input.
pub fn write(folder: &Path, key: &str, chain: &Chain, instruction: &Instruction) -> io::Result<()> {
    let metas = &instruction.accounts;
    let mut bytes = [chain.now().to_le_bytes(), metas.len().to_le_bytes()].concat();
    for (place, meta) in metas.iter().enumerate() {
        if let Some(first) = metas[..place].iter().position(|other| other.pubkey == meta.pubkey) {
            bytes.extend(first.to_le_bytes());
            continue;
        }
        let account = chain.account(meta.pubkey).unwrap_or_default();
        let is_writable = metas.iter().any(|other| other.pubkey == meta.pubkey && other.is_writable);
        bytes.extend([
            NOT_A_DUPLICATE,
            meta.is_signer.into(),
            is_writable.into(),
            account.executable.into(),
            0,
            0,
            0,
            0,
        ]);
        bytes.extend([meta.pubkey.to_bytes(), account.owner.to_bytes()].concat());
        bytes.extend([account.lamports.to_le_bytes(), account.data.len().to_le_bytes()].concat());
        bytes.extend(account.data);
        bytes.resize((bytes.len() + ROOM_TO_GROW).next_multiple_of(8), 0);
        bytes.extend(account.rent_epoch.to_le_bytes());
    }
    bytes.extend(instruction.data.len().to_le_bytes());
    bytes.extend(&instruction.data);
    bytes.extend(instruction.program_id.to_bytes());
    fs::create_dir_all(folder)?;
    fs::write(folder.join(key), bytes)
}
