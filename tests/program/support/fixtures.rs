//! Where each released format is kept, and accounts as they are saved there.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
use box_office::entry::ENTRY_FORMAT_VERSION;
use box_office::sales::SALES_FORMAT_VERSION;
use lastcall::state::FORMAT_VERSION;
use lastcall_sandbox::chain::read_program;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use solana_sdk::account::Account;

use super::{Chain, Pubkey};

pub fn folder(format: u8) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(format!("fixtures/format-{format}"))
}

pub fn box_office_folder(format: u8) -> PathBuf {
    folder(format).with_file_name(format!("box-office-format-{format}"))
}

pub fn entrance_folder(format: u8) -> PathBuf {
    folder(format).with_file_name(format!("entrance-format-{format}"))
}

/// One file of every format up to today's. None may be missing.
pub fn of_every_format<T: DeserializeOwned>(file: &str) -> impl Iterator<Item = T> {
    (1..=FORMAT_VERSION).map(move |format| read(folder(format).join(file)))
}

pub fn of_every_box_office_format<T: DeserializeOwned>(file: &str) -> impl Iterator<Item = T> {
    (1..=SALES_FORMAT_VERSION).map(move |format| read(box_office_folder(format).join(file)))
}

pub fn of_every_entrance_format<T: DeserializeOwned>(file: &str) -> impl Iterator<Item = T> {
    (1..=ENTRY_FORMAT_VERSION).map(move |format| read(entrance_folder(format).join(file)))
}

/// Makes a new format's folder.
pub fn begin_recording(folder: &Path) {
    assert!(
        !folder.exists(),
        "{} is recorded already, and a released format never changes",
        folder.display()
    );
    std::fs::create_dir_all(folder).unwrap();
}

fn read<T: DeserializeOwned>(path: PathBuf) -> T {
    let text = std::fs::read_to_string(&path)
        .unwrap_or_else(|cause| panic!("{}: {cause}. See tests/fixtures/README.md", path.display()));
    serde_json::from_str(&text).unwrap()
}

#[derive(Serialize, Deserialize)]
pub struct SavedAccount {
    pub owner: String,
    lamports: u64,
    base64: String,
}

pub fn save(chain: &Chain, addresses: Vec<Pubkey>) -> BTreeMap<String, SavedAccount> {
    let saved = |address: Pubkey| {
        let Account { owner, lamports, data, .. } = chain.account(address)?;
        let base64 = BASE64_STANDARD.encode(data);
        Some((address.to_string(), SavedAccount { owner: owner.to_string(), lamports, base64 }))
    };
    addresses.into_iter().filter_map(saved).collect()
}

pub fn restore(chain: &mut Chain, time: i64, accounts: &BTreeMap<String, SavedAccount>) {
    // The saved addresses came from a chain's counter too. This moves the new one past them.
    (0..100).for_each(|_| _ = chain.new_address());
    chain.set_time(time);
    for (address, SavedAccount { owner, lamports, base64 }) in accounts {
        let (owner, data) = (owner.parse().unwrap(), BASE64_STANDARD.decode(base64).unwrap());
        chain.set_account(
            address.parse().unwrap(),
            Account { lamports: *lamports, data, owner, ..Account::default() },
        );
    }
}

/// After `anchor keys sync` the programs have other addresses than those that saved accounts derive from.
pub fn build_for(flags: &[&str], name: &str) -> Vec<u8> {
    let run = concat!(env!("CARGO_MANIFEST_DIR"), "/../run");
    assert!(Command::new(run).arg("build").args(flags).status().unwrap().success());
    read_program(name).unwrap()
}

pub fn chain_with_exchange_at(address: Pubkey) -> Chain {
    if address == lastcall::ID {
        return Chain::start();
    }
    Chain::with_programs(&[(
        address,
        &build_for(&["--program-id", &address.to_string()], &format!("lastcall-{address}")),
    )])
}

pub fn chain_with_box_office_at(exchange: Pubkey, box_office: Pubkey) -> Chain {
    if (exchange, box_office) == (lastcall::ID, box_office::ID) {
        let mut chain = Chain::start();
        chain.add_box_office().unwrap();
        return chain;
    }
    let flags = ["--program-id", &exchange.to_string(), "--box-office-id", &box_office.to_string()];
    let first = build_for(&flags[..2], &format!("lastcall-{exchange}"));
    let second = build_for(&flags, &format!("box_office-{box_office}"));
    Chain::with_programs(&[(exchange, &first), (box_office, &second)])
}
