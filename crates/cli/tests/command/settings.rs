use std::fs;

use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer, write_keypair_file},
};

use crate::{
    node::Node,
    pools::pool,
    terminal::{User, text},
};

#[test]
fn flags_beat_a_named_configuration_which_beats_the_default_one() {
    let (user, other, key) = (User::new(), Node::start(), Keypair::new());
    let here = user.node.chain().add_market("here", pool(user.wallet));
    let there = other.chain().add_market("there", pool(user.wallet));
    write_keypair_file(&key, user.path("other.json")).unwrap();
    user.write("other.yml", &format!("json_rpc_url: {}\nkeypair_path: ~/other.json\n", other.url));

    assert_eq!(user.json(&format!("orders {here}"))["owner"], user.wallet.to_string());
    assert_eq!(user.json(&format!("-C other.yml orders {there}"))["owner"], key.pubkey().to_string());
    let flags = format!("--config other.yml --url {} --keypair .config/solana/id.json", user.node.url);
    assert_eq!(user.json(&format!("orders {here} {flags}"))["owner"], user.wallet.to_string());
}

#[test]
fn the_programs_address_comes_from_flag_environment_or_file() {
    let user = User::new();
    let [in_file, in_environment, in_flag] = [(); 3].map(|()| Pubkey::new_unique());
    user.write("own.yml", &format!("json_rpc_url: {}\nlastcall_program_id: {in_file}\n", user.node.url));
    let with_environment = |line: &str| {
        text(&user.command(line).env("LASTCALL_PROGRAM_ID", in_environment.to_string()).output().unwrap())
    };
    user.is_refused("-C own.yml markets", &format!("no program is deployed at {in_file}"));
    assert!(with_environment("-C own.yml markets").contains(&in_environment.to_string()));
    assert!(
        with_environment(&format!("-C own.yml markets --program-id {in_flag}"))
            .contains(&in_flag.to_string())
    );
}

#[test]
fn bad_settings_are_named_and_no_secret_is_quoted() {
    let user = User::new();
    user.is_refused("markets --config missing.yml", "cannot read missing.yml");
    user.is_refused("markets --url nowhere", "neither an http(s) URL");
    user.is_refused("orders --keypair missing.json", "cannot read the key file missing.json");
    user.is_refused("orders --keypair usb://ledger", "hardware wallets");
    user.write("secret.txt", "hunter2");
    for flag in ["--config", "--keypair"] {
        assert!(
            !user.is_refused(&format!("orders {flag} secret.txt"), "secret.txt is not a").contains("hunter2")
        );
    }
}

#[test]
fn reading_needs_no_key_and_completions_need_nothing() {
    let user = User::new();
    let market = user.node.chain().add_market("Gig", pool(user.wallet));
    fs::remove_file(user.path(".config/solana/id.json")).unwrap();
    assert_eq!(user.json(&format!("quote buy {market} 1"))["tokens"], "1");
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            user.sees(&format!("completion --shell {shell} --config missing.yml"))
                .contains("daily-market-cap")
        );
    }
}
