//! Typed amounts. What is printed reads back in every script, and no amount is ever rounded or given other digits.

use anyhow::Result;
use lastcall_client::Decimal;
use lastcall_model::life::Dice;
use lastcall_operator::{digits, number::Number};

use crate::damage;

/// A script's zero and its decimal mark.
const SCRIPTS: [(char, char); 6] = [('0', '.'), ('۰', '٫'), ('٠', '٫'), ('０', '．'), ('०', '.'), ('𝟘', '.')];

pub fn read_amounts(count: u64, dice: &mut Dice) {
    for _ in 0..count {
        let (atoms, decimals) = (dice.magnitude(0, u64::MAX), dice.pick(&[0, 1, 2, 3, 6, 9, 30]));
        let typed = in_script(&Decimal::new(atoms, decimals).to_string(), dice.pick(&SCRIPTS));
        assert_eq!(read(&typed, decimals).ok(), Some(atoms), "{typed} with {decimals} decimals");

        let damaged = damage::text(&typed, dice);
        match read(&damaged, decimals) {
            Ok(atoms) => assert_eq!(significant(&atoms.to_string()), significant(&damaged), "{damaged:?}"),
            Err(error) => damage::assert_explains(&error, &damaged),
        }
    }
}

fn read(typed: &str, decimals: u8) -> Result<u64> {
    typed.parse::<Number>()?.atoms(decimals, "the token")
}

fn in_script(ascii: &str, (zero, mark): (char, char)) -> String {
    let digit = |value| char::from_u32(u32::from(zero) + value);
    ascii.chars().map(|character| character.to_digit(10).and_then(digit).unwrap_or(mark)).collect()
}

fn significant(number: &str) -> String {
    digits::to_ascii(number)
        .replace(|character: char| !character.is_ascii_digit(), "")
        .trim_matches('0')
        .into()
}
