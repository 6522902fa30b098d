//! Damages good what-if files. The parser must never panic, must explain itself in text that is safe to print,
//! and must read a file the same however it was saved.

use lastcall_engine::OwnedMarket;
use lastcall_model::life::Dice;
use lastcall_sandbox::whatif::WhatIf;

const GOOD_FILES: [&str; 9] = [
    include_str!("../../examples/demand-vanishes.json"),
    include_str!("../../examples/supply-vanishes.json"),
    include_str!("../sales/sale-at-face-value.json"),
    include_str!("../scenarios/ask-to-auction-after-stock.json"),
    include_str!("../scenarios/floor-waits-for-min-spot.json"),
    include_str!("../scenarios/invited-strangers.json"),
    include_str!("../scenarios/liquidation-bound.json"),
    include_str!("../scenarios/not-yours.json"),
    include_str!("../scenarios/vote-step.json"),
];

/// Separated by spaces.
const ODD_VALUES: &str = r#"null true false [] {} 0 -1 1.5 1e400 9 19 20 255 256 65536 4294967295 4294967296
    18446744073709551616 "" "0" "-1" "1." ".5" "1e3" "1,000" "5,00" "0.0000000001" "100.0000001" "٣" "é"
    "18446744073709551615" "18446744073709551616" "340282366920938463463374607431768211456" "\u001b[2J" "\u0000"
    "\ud800" "\u202e" "wait" "cancel" "stay" "spend" "uniform" "do" "who" "market" "steps" "about"
    "pool" "invited" "open" "invite" "ask" "bid" "to_auction" "epoch" "guard" "c_step""#;

/// What a chat or a word processor leaves in a file.
const PASTED: [&str; 10] = ["//", "/*", "*/", "\n```\n", "```json\n", "“", "”", "'", ",", "\u{a0}"];

/// Returns how many of the `count` files were accepted.
pub fn parse_damaged(seed: u64, count: u64) -> u64 {
    let dice = &mut Dice::new(seed);
    // Damage to a file that was refused already would reach little.
    assert!(check(dice.pick(&GOOD_FILES).as_bytes(), dice), "a good file was refused");
    let mut accepted = 0;
    for _ in 0..count {
        let mut file = dice.pick(&GOOD_FILES).as_bytes().to_vec();
        for _ in 0..dice.magnitude(1, 4) {
            damage(&mut file, dice);
        }
        accepted += u64::from(check(&file, dice));
    }
    accepted
}

fn damage(file: &mut Vec<u8>, dice: &mut Dice) {
    let start = dice.below(file.len() + 1);
    let end = (start + dice.magnitude(1, 100) as usize).min(file.len());
    let (range, replacement) = match dice.between(0, 12) {
        0 => (start..end, Vec::new()),
        1 => (start..start, file[start..end].to_vec()),
        2 => (start..file.len(), Vec::new()),
        3 => (start..end.min(start + 1), vec![dice.between(0, 255) as u8]),
        4 => (start..start, vec![dice.pick(b"[{\"\\9\n"); dice.magnitude(1, 2000) as usize]),
        5 => (
            0..file.len(),
            utf16(&String::from_utf8_lossy(file), dice.pick(&[u16::to_le_bytes, u16::to_be_bytes])),
        ),
        6..=7 => {
            let Some(digit) = (start..file.len()).find(|&at| file[at].is_ascii_digit()) else { return };
            (digit..digit + 1, dice.magnitude(0, u64::MAX >> 30).to_string().into_bytes())
        }
        8 => (start..end.min(start + 1), dice.pick(&PASTED).into()),
        // The next key or value.
        roll => {
            let (opener, closers): (u8, &[u8]) = if roll == 9 { (b',', b":") } else { (b':', b",}") };
            let Some(first) = (start..file.len()).find(|&at| file[at] == opener) else { return };
            let Some(last) = (first + 1..file.len()).find(|&at| closers.contains(&file[at])) else { return };
            (first + 1..last, dice.pick_any(ODD_VALUES.split_whitespace()).unwrap_or_default().into())
        }
    };
    file.splice(range, replacement);
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(order).collect()
}

fn check(file: &[u8], dice: &mut Dice) -> bool {
    match WhatIf::parse(file) {
        Ok(what_if) => {
            // The engine may refuse the terms, but must not panic on them.
            let terms = what_if.market.terms(0);
            drop((OwnedMarket::new(&terms, 0), OwnedMarket::new_invited(&terms, &[0; 32], 0)));
            if let Some(text) = str::from_utf8(file).ok().filter(|text| !text.contains(['\0', '\u{feff}'])) {
                let resaved = match dice.between(0, 2) {
                    0 => format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes(),
                    1 => utf16(text, u16::to_le_bytes),
                    _ => utf16(text, u16::to_be_bytes),
                };
                assert_eq!(
                    WhatIf::parse(&resaved),
                    Ok(what_if),
                    "saved another way, it reads differently: {text}"
                );
            }
            true
        }
        Err(error) => {
            let is_printable =
                (1..1000).contains(&error.message.len()) && !error.message.contains(char::is_control);
            assert!(is_printable, "{error:?} for {}", file.escape_ascii());
            false
        }
    }
}
