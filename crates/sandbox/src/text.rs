//! Amounts, times and strangers' text, as people read them.

use lastcall_client::Decimal;
use lastcall_operator::echo::is_direction_mark;

/// `atoms / 10^decimals`, exactly and without trailing zeros: "-12.5".
pub fn decimal(atoms: impl Into<i128>, decimals: u8) -> String {
    let atoms: i128 = atoms.into();
    let sign = if atoms < 0 { "-" } else { "" };
    format!("{sign}{}", Decimal::new(atoms.unsigned_abs(), decimals))
}

/// Cash for the eye: "1,234.50". Rounded to hundredths, or below 1 to three significant digits.
pub fn money(atoms: impl Into<i128>, decimals: u8) -> String {
    let atoms: i128 = atoms.into();
    let digits = atoms.unsigned_abs().checked_ilog10().map_or(u8::MAX, |power| power as u8 + 1);
    let places = (decimals + 3).saturating_sub(digits).max(2).min(decimals);
    let dropped = 10u128.pow(u32::from(decimals - places));
    let rounded = (atoms.unsigned_abs() + dropped / 2) / dropped;
    let text = decimal(rounded as i128 * atoms.signum(), places);
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    match usize::from(places.min(2)) {
        0 => grouped(whole),
        width => format!("{}.{fraction:0<width$}", grouped(whole)),
    }
}

/// A decimal with commas between its thousands.
pub fn grouped(number: &str) -> String {
    let whole_length = number.find('.').unwrap_or(number.len());
    let mut text = String::new();
    for (index, character) in number.char_indices() {
        text.push(character);
        let digits_left = whole_length.saturating_sub(index + 1);
        if character.is_ascii_digit() && digits_left > 0 && digits_left.is_multiple_of(3) {
            text.push(',');
        }
    }
    text
}

/// "1 token", "1,200 tokens".
pub fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(&number.to_string()), if number == 1 { "" } else { "s" })
}

/// "0", "45s", "1h 30m", "2d 4h".
pub fn duration(seconds: u64) -> String {
    let parts =
        [(seconds / 86_400, 'd'), (seconds / 3_600 % 24, 'h'), (seconds / 60 % 60, 'm'), (seconds % 60, 's')];
    let parts: Vec<String> = parts
        .iter()
        .filter(|(number, _)| *number > 0)
        .map(|(number, unit)| format!("{number}{unit}"))
        .collect();
    if parts.is_empty() { "0".to_owned() } else { parts.join(" ") }
}

/// Spells out the characters that would steer a terminal, reorder a line or break an XML file.
pub fn printable(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars().filter(|character| !is_direction_mark(*character)) {
        let steers = matches!(
            character,
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}'
        );
        if steers || character.is_control() {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// [`printable`], and at most `width` characters long.
pub fn clipped(text: &str, width: usize) -> String {
    let text = printable(&text.chars().take(width + 1).collect::<String>());
    if text.chars().count() <= width {
        return text;
    }
    text.chars().take(width.saturating_sub(1)).chain(['…']).collect()
}

/// Breaks text between words into lines of at most `width` characters.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace().map(|word| clipped(word, width)) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < width => *line += &format!(" {word}"),
            _ => lines.push(word),
        }
    }
    lines
}
