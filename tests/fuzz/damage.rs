//! What a faulty node does to an account, and a chat or a scanner to text.

use lastcall_model::life::Dice;

const ODD_WORDS: [u64; 8] = [0, 1, 2, u32::MAX as u64, 1 << 32, i64::MAX as u64, 1 << 63, u64::MAX];
/// Digits and marks of several scripts, invisible characters, control codes, and what links are made of.
const ODD_CHARACTERS: &str = "0019OIlaZ.,.,'_ -+%/#?&=)]۳٣３३𝟛²٫٬，．。ßİя🎫\0\t\n\x1b\u{a0}\u{200b}\u{200d}\u{200f}\u{202e}\u{301}\u{feff}";

/// Mostly changes one field, which is the hardest damage to notice.
pub fn account(data: &mut Vec<u8>, dice: &mut Dice) {
    let at = dice.below(data.len() + 1);
    match dice.between(0, 15) {
        0 => data.truncate(at),
        1 => data[at..].fill(0),
        2 => data.resize(data.len() + dice.magnitude(1, 600) as usize, dice.pick(&[0, 0xff])),
        roll => {
            let width = dice.pick(&[1, 4, 8, 8]);
            let Some(field) = data.get_mut(at / width * width..).and_then(|rest| rest.get_mut(..width))
            else {
                return;
            };
            let old = field.iter().rev().fold(0u64, |word, byte| word << 8 | u64::from(*byte));
            let new = match roll {
                3..=6 => dice.pick(&ODD_WORDS),
                7..=9 => old ^ 1 << dice.below(8 * width),
                10..=13 => old.wrapping_add_signed(dice.pick(&[-2, -1, 1, 2])),
                _ => dice.magnitude(0, u64::MAX),
            };
            field.copy_from_slice(&new.to_le_bytes()[..width]);
        }
    }
}

pub fn text(text: &str, dice: &mut Dice) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..dice.magnitude(1, 4) {
        let start = dice.below(characters.len() + 1);
        let end = (start + dice.magnitude(1, 20) as usize).min(characters.len());
        let odd = dice.pick_any(ODD_CHARACTERS.chars()).unwrap_or_default();
        let (range, replacement) = match dice.between(0, 9) {
            0 => (start..end, Vec::new()),
            1 => (start..start, characters[start..end].to_vec()),
            2 => (start..start, vec![odd; dice.magnitude(1, 2_000) as usize]),
            3..=6 => (start..start, vec![odd]),
            _ => (start..end.min(start + 1), vec![odd]),
        };
        characters.splice(range, replacement);
    }
    characters.into_iter().collect()
}

/// An error is one short line that is safe to print.
#[track_caller]
pub fn assert_explains(error: &impl ToString, input: &str) {
    let message = error.to_string();
    let is_fit = (1..300).contains(&message.chars().count()) && !message.contains(char::is_control);
    assert!(is_fit, "{message:?} for {input:?}");
}
