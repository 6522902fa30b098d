//! The codes of passes and doors, against the cases that the SDK is held to as well.

use lastcall_client::entry::{DoorCode, ListedPass, NotADoorCode, PassCode, Scan, Unwelcome};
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

fn answer(judged: Result<&ListedPass, Unwelcome>) -> &'static str {
    match judged {
        Ok(_) => "valid",
        Err(Unwelcome::Stale { .. }) => "stale",
        Err(Unwelcome::Mistyped) => "mistyped",
        Err(Unwelcome::NotAPass) => "notAPass",
        Err(Unwelcome::KeyboardLayout) => "keyboardLayout",
        Err(Unwelcome::OtherEvent) => "otherEvent",
        Err(Unwelcome::Forged) => "forged",
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn each_scan_gets_its_answer() {
    let (cases, pass, key, time) = cases();
    assert_eq!(PassCode::sign(&pass, &key, time).to_string(), cases["code"]);
    let (entrance, passes) = (pass.account.entrance, [pass]);
    for scan in cases["scans"].as_array().unwrap() {
        let (text, now) = (scan[1].as_str().unwrap(), time + scan[2].as_i64().unwrap());
        #[expect(deprecated)]
        let parsed = text.parse::<PassCode>().and_then(|code| code.judge(&entrance, &passes, now));
        assert_eq!(answer(parsed), scan[3], "{}", scan[0]);
        assert_eq!(answer(Scan::read(text, &entrance).identify(&passes, now)), scan[3], "{}", scan[0]);
    }
}

#[test]
fn what_a_scanner_makes_of_a_code_is_read_back_or_named() {
    let (_, pass, _, time) = cases();
    let (entrance, passes) = (pass.account.entrance, [pass]);
    let cases: Value = serde_json::from_str(include_str!("../../inputs/scans.json")).unwrap();
    for case in cases["scans"].as_array().unwrap() {
        let scan = Scan::read(case[1].as_str().unwrap(), &entrance);
        assert_eq!(answer(scan.identify(&passes, time)), case[2], "{}", case[0]);
        if case[2] == "valid" {
            assert_eq!(answer(scan.identify(&passes, time + 61)), "stale", "{}", case[0]);
        }
    }
}

#[test]
fn a_holder_whose_address_begins_alike_shuts_nobody_out() {
    let (_, pass, key, time) = cases();
    let mut twin =
        ListedPass::new(Pubkey::new_unique(), Pass { key: Pubkey::new_unique(), ..pass.account.clone() });
    twin.account.admitted = 1;
    assert_eq!(
        PassCode::sign(&pass, &key, time).identify(&pass.account.entrance, [&twin, &pass], time),
        Ok(&pass)
    );
}

#[test]
fn a_doors_code_is_read_from_a_link_whatever_is_around_it() {
    let cases: Value = serde_json::from_str(include_str!("../../inputs/links.json")).unwrap();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let with_entrance = |entrance| DoorCode { entrance, key: Keypair::new_from_array([7; 32]) };
    // The second is a character shorter, so a letter after it can still make 64 bytes.
    let codes =
        [text(&cases["entrance"]).parse().unwrap(), Pubkey::new_from_array([1; 32])].map(with_entrance);
    assert_eq!(format!("#/door/{}", codes[0].reveal()), cases["doorLink"]);
    for code in codes {
        let secret = code.reveal();
        let link = format!("http://127.0.0.1/app/?ref=a/b#/door/{secret}");
        let wrapped =
            cases["wrappings"].as_array().unwrap().iter().map(|it| text(&it[0]) + &link + &text(&it[1]));
        let others = [
            secret.clone(),
            format!("“{secret}?ref=a/b”"),
            format!("{link}&a"),
            format!("https://mail.example/?url=https%3A%2F%2Fexample.org%2F%23%2Fdoor%2F{secret}&data=1"),
            format!("{}\n{}", &link[..link.len() - 1], &link[link.len() - 1..]),
        ];
        for text in wrapped.chain(others) {
            let read = text.parse::<DoorCode>().map(|read| (read.entrance, read.key.pubkey()));
            assert_eq!(read, Ok((code.entrance, code.key.pubkey())), "{text}");
        }
        assert!(!format!("{code:?}").contains(&secret[50..]));
    }
}

#[test]
fn a_wallets_key_is_not_a_doors_code_and_nor_is_a_torn_one() {
    let (wallet, code) = (Keypair::new(), DoorCode::new(Pubkey::new_unique()).reveal());
    let (base58, file) = (wallet.to_base58_string(), format!("{:?}", wallet.to_bytes()));
    for wrong in [&format!("\"{base58}\"."), &base58, &file, &code[..60], ""] {
        assert_eq!(wrong.parse::<DoorCode>().err(), Some(NotADoorCode));
    }
}
