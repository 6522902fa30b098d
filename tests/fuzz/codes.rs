//! Pass codes and door links, as they are written and after damage.

use lastcall_client::entry::{DoorCode, ListedPass, PassCode, Scan};
use lastcall_model::life::Dice;
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};

use crate::{
    box_office::{NOW, pass},
    damage,
};

/// What a chat or a mail tracker leaves after a link.
const TAILS: [&str; 7] = ["", ".", ").", "\r\n", "&fbclid=Ab1", "?utm_source=a&utm_medium=b", "。"];

/// A code reads back, in either case. No damage makes another code that gets anyone in.
pub fn read_pass_codes(count: u64, dice: &mut Dice) {
    let (entrance, key) = (Pubkey::from(bytes(dice)), Keypair::new_from_array(bytes(dice)));
    let passes = [ListedPass::new(bytes(dice).into(), pass(entrance, bytes(dice).into(), key.pubkey()))];
    let code = PassCode::sign(&passes[0], &key, NOW);
    let text = code.to_string();
    assert_eq!([text.parse(), text.to_lowercase().parse()], [Ok(code); 2], "{text}");
    assert_eq!(code.identify(&entrance, &passes, NOW), Ok(&passes[0]), "{text}");
    for _ in 0..count {
        let damaged = damage::text(&text, dice);
        let scan = Scan::read(&damaged, &entrance);
        assert!(scan.identify(&passes, NOW + 3_600).is_err(), "{damaged:?} is still good after an hour");
        if let Err(error) = scan.identify(&passes, NOW) {
            assert_ne!(damaged.parse(), Ok(code), "a door refuses {damaged:?}: {error}");
            damage::assert_explains(&error, &damaged);
        }
        match damaged.parse::<PassCode>() {
            Ok(read) => {
                assert!(read == code || read.identify(&entrance, &passes, NOW).is_err(), "{damaged:?}")
            }
            Err(error) => damage::assert_explains(&error, &damaged),
        }
    }
}

/// A link reads back, whatever follows it. An error never shows any of its secret.
pub fn read_door_links(count: u64, dice: &mut Dice) {
    let secret =
        DoorCode { entrance: bytes(dice).into(), key: Keypair::new_from_array(bytes(dice)) }.reveal();
    let link = format!("https://tickets.test/#/door/{secret}{}", dice.pick(&TAILS));
    for text in [&secret, &link] {
        assert_eq!(text.parse::<DoorCode>().map(|code| code.reveal()).as_ref(), Ok(&secret), "{text:?}");
    }
    for _ in 0..count {
        let damaged = damage::text(&link, dice);
        match damaged.parse::<DoorCode>().map(|code| code.reveal()) {
            Ok(read) => {
                assert_eq!(read.parse::<DoorCode>().map(|code| code.reveal()), Ok(read), "{damaged:?}")
            }
            Err(error) => {
                damage::assert_explains(&error, &damaged);
                assert!(!error.to_string().contains(&secret[50..58]), "{error} for {damaged:?}");
            }
        }
    }
}

fn bytes(dice: &mut Dice) -> [u8; 32] {
    std::array::from_fn(|_| dice.between(0, 255) as u8)
}
