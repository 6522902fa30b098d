//! Numbers as the world's keyboards write them. Unicode's own folding will not do: it reads "5²" as 52.

use std::collections::BTreeSet;

use icu_properties::{CodePointMapData, props::GeneralCategory};

/// Each ASCII mark, and its other forms. The Arabic thousands mark is never a decimal point, and nor is an
/// apostrophe.
const MARKS: [(char, &str); 8] = [
    ('.', "\u{66b}\u{3002}\u{ff0e}\u{ff61}"),
    (',', "\u{60c}\u{3001}\u{ff0c}\u{ff64}"),
    ('\'', "\u{66c}\u{2019}\u{2bc}\u{ff07}"),
    ('-', "\u{2212}\u{ff0d}"),
    ('+', "\u{ff0b}"),
    (':', "\u{ff1a}"),
    ('%', "\u{66a}\u{ff05}"),
    ('@', "\u{ff20}"),
];
/// It shows 21 as 12, so it is kept, for the number to be refused.
const RIGHT_TO_LEFT_OVERRIDE: char = '\u{202e}';

/// With ASCII digits, marks and spaces, and without the invisible characters that a copy picks up.
pub fn to_ascii(typed: &str) -> String {
    let is_kept = |character: &char| {
        *character == RIGHT_TO_LEFT_OVERRIDE
            || !(category_of(*character) == GeneralCategory::Format || crate::text::is_invisible(*character))
    };
    let plain = |character: char| match zero_of(character) {
        Some(zero) => char::from(b'0' + (u32::from(character) - zero) as u8),
        None if character.is_whitespace() => ' ',
        None => {
            MARKS.iter().find(|(_, forms)| forms.contains(character)).map_or(character, |(mark, _)| *mark)
        }
    };
    typed.chars().filter(is_kept).map(plain).collect::<String>().trim().to_owned()
}

/// Such a number cannot be trusted: among Latin digits an Arabic zero looks like a point, and a Bengali 4 like an 8.
pub fn mixes_scripts(typed: &str) -> bool {
    // Full-width digits share keyboards with ASCII ones, and Persian with Arabic.
    let set_of = |zero| match zero {
        0xff10 => 0x30,
        0x6f0 => 0x660,
        other => other,
    };
    typed.chars().filter_map(zero_of).map(set_of).collect::<BTreeSet<u32>>().len() > 1
}

/// Unicode keeps each script's digits in a row, from 0 to 9, and some rows adjoin.
fn zero_of(digit: char) -> Option<u32> {
    let is_digit =
        |code: &u32| char::from_u32(*code).map(category_of) == Some(GeneralCategory::DecimalNumber);
    let code = u32::from(digit);
    let first = (0..=code).rev().take_while(is_digit).last()?;
    Some(code - (code - first) % 10)
}

fn category_of(character: char) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get(character)
}
