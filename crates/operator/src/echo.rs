//! Repeats text from outside so that it can neither steer a terminal nor flood it.

/// The characters of a value that an error repeats, which are enough to recognise it by.
const LONGEST_VALUE: usize = 40;
/// The longest word that is left whole. No address, signature or likely path is as long.
const LONGEST_WORD: usize = 300;
const LONGEST_MESSAGE: usize = 4_000;

/// The text with each unprintable character spelled out, line breaks and overrides of direction included. The
/// marks and joiners that ordinary writing has are not spelled out.
pub fn printable(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars().filter(|character| !is_direction_mark(*character)) {
        if is_printable(character) || matches!(character, '\u{200c}' | '\u{200d}') {
            safe.push(character);
        } else {
            safe.extend(character.escape_default());
        }
    }
    safe
}

/// The start of a value that someone gave, for an error about it.
pub fn clipped(value: &str) -> String {
    printable(&cut(value, LONGEST_VALUE))
}

/// A message that may quote a value of any length, with each overlong word cut short, and then the whole.
pub fn abridged(message: &str) -> String {
    let shorten = |word: &str| {
        let text = word.trim_end();
        let limit = if text.chars().count() > LONGEST_WORD { LONGEST_VALUE } else { LONGEST_WORD };
        cut(text, limit) + &word[text.len()..]
    };
    cut(&message.split_inclusive(char::is_whitespace).map(shorten).collect::<String>(), LONGEST_MESSAGE)
}

/// Prints the error that ends a command, on standard error. Its lines stay apart.
pub fn print_error(error: &anyhow::Error) {
    let lines: Vec<String> = abridged(&format!("{error:#}")).lines().map(printable).collect();
    eprintln!("error: {}", lines.join("\n"));
}

/// Tells on standard error of a node that is slow to answer.
pub fn print_wait(notice: &str) {
    eprintln!("note: {notice}");
}

/// Whether a character is not a control, format, separator, private or unassigned one.
pub fn is_printable(character: char) -> bool {
    if character.is_ascii() {
        return !character.is_ascii_control();
    }
    // The standard library has the tables. It spares a combining accent only after another character.
    format!("a{character}").escape_debug().count() == 2
}

/// Whether a character only settles which way nearby punctuation runs. Text reads as well without it.
pub fn is_direction_mark(character: char) -> bool {
    matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}')
}

fn cut(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_codes_and_overrides_are_spelled_out() {
        assert_eq!(
            printable("a\x1b[2J\x07\r\n\x7f\u{9b}\u{202e}\u{2066}\u{200b}\u{2028}\u{e0041}z"),
            r"a\u{1b}[2J\u{7}\r\n\u{7f}\u{9b}\u{202e}\u{2066}\u{200b}\u{2028}\u{e0041}z"
        );
    }

    #[test]
    fn ordinary_names_read_as_they_were_written() {
        let with_joiners = ["می\u{200c}روم", "👨\u{200d}👩\u{200d}👧", "❤\u{fe0f}"];
        for name in
            ["Guns N' Roses \"live\"", "Beyonce\u{301}", "東京ドーム", "संगीत"].iter().chain(&with_joiners)
        {
            assert_eq!(printable(name), *name);
        }
        assert_eq!(printable("\u{200f}שלום!\u{200e}\u{61c}"), "שלום!");
    }

    #[test]
    fn a_long_value_is_cut_and_the_reason_after_it_kept() {
        let message = abridged(&format!("cannot read {}: too long", "я".repeat(100_000)));
        assert_eq!(message, format!("cannot read {}… too long", "я".repeat(LONGEST_VALUE)));
        assert_eq!(abridged(&"a ".repeat(100_000)).chars().count(), LONGEST_MESSAGE + 1);
    }
}
