//! The codes of passes and doors, against the cases that the SDK is held to as well.

use lastcall_client::entry::{DoorCode, ListedPass, NotADoorCode, PassCode, Unwelcome};
use serde_json::Value;
use solana_sdk::signature::{Keypair, Signer};

use super::*;

fn cases() -> (Value, ListedPass, Keypair, i64) {
    let cases: Value = serde_json::from_str(include_str!("../../inputs/passes.json")).unwrap();
    let [entrance, holder, address] =
        ["entrance", "holder", "pass"].map(|it| cases[it].as_str().unwrap().parse().unwrap());
    let (key, time, mut venue) =
        (Keypair::new_from_array([7; 32]), cases["time"].as_i64().unwrap(), Venue::open());
    let real = venue.redeem("fan", 1);
    let account = Pass { entrance, holder, key: key.pubkey(), ..venue.pass(real) };
    (cases, ListedPass::new(address, account), key, time)
}

#[test]
fn each_scan_gets_its_answer() {
    let (cases, pass, key, time) = cases();
    assert_eq!(PassCode::sign(&pass, &key, time).to_string(), cases["code"]);
    for scan in cases["scans"].as_array().unwrap() {
        let (code, now) = (scan[1].as_str().unwrap().parse::<PassCode>(), time + scan[2].as_i64().unwrap());
        let answer = match code.and_then(|code| code.judge(&pass.account.entrance, [&pass], now)) {
            Ok(_) => "valid",
            Err(Unwelcome::Stale { .. }) => "stale",
            Err(Unwelcome::Mistyped) => "mistyped",
            Err(Unwelcome::NotAPass) => "notAPass",
            Err(Unwelcome::OtherEvent) => "otherEvent",
            Err(Unwelcome::Forged) => "forged",
            Err(other) => panic!("{other}"),
        };
        assert_eq!(answer, scan[3], "{}", scan[0]);
    }
}

#[test]
fn a_holder_whose_address_begins_alike_shuts_nobody_out() {
    let (_, pass, key, time) = cases();
    let mut twin =
        ListedPass::new(Pubkey::new_unique(), Pass { key: Pubkey::new_unique(), ..pass.account.clone() });
    twin.account.admitted = 1;
    assert_eq!(
        PassCode::sign(&pass, &key, time).judge(&pass.account.entrance, [&twin, &pass], time),
        Ok(&pass)
    );
}

#[test]
fn a_doors_code_is_read_from_a_link_and_a_wallets_key_is_not_one() {
    let code = DoorCode::new(Pubkey::new_unique());
    let read: DoorCode = format!("https://example.org/#/door/{}\r\n", code.reveal()).parse().unwrap();
    assert_eq!((read.entrance, read.key.pubkey()), (code.entrance, code.key.pubkey()));
    assert!(!format!("{read:?}").contains(&code.reveal()[50..]));
    for wrong in [Keypair::new().to_base58_string(), code.reveal()[..60].to_owned(), String::new()] {
        assert_eq!(wrong.parse::<DoorCode>().err(), Some(NotADoorCode));
    }
}
