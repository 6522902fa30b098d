//! Keeps a stranger's text from steering the terminal.

use std::fmt::Write;

/// The text with each unprintable character spelled out, line breaks included.
pub fn line(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        if is_printable(character) {
            safe.push(character);
        } else {
            safe.extend(character.escape_default());
        }
    }
    safe
}

/// The same JSON value in printable characters. JSON itself lets C1 and bidirectional codes through.
pub fn json(json: &str) -> String {
    let mut safe = String::new();
    for character in json.chars() {
        if character == '\n' || is_printable(character) {
            safe.push(character);
        } else {
            for unit in character.encode_utf16(&mut [0; 2]) {
                let _ = write!(safe, "\\u{unit:04x}");
            }
        }
    }
    safe
}

/// Not a control, format, separator, private or unassigned character.
fn is_printable(character: char) -> bool {
    if character.is_ascii() {
        return !character.is_ascii_control();
    }
    // The standard library has the tables. It spares a combining accent only after another character.
    format!("a{character}").escape_debug().count() == 2
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOSTILE: &str = "a\x1b[2J\x07\r\n\x7f\u{9b}\u{202e}\u{2066}\u{61c}\u{200b}\u{2028}\u{e0041}z";

    #[test]
    fn control_and_bidirectional_codes_are_spelled_out() {
        assert_eq!(
            line(HOSTILE),
            r"a\u{1b}[2J\u{7}\r\n\u{7f}\u{9b}\u{202e}\u{2066}\u{61c}\u{200b}\u{2028}\u{e0041}z"
        );
    }

    #[test]
    fn ordinary_names_are_left_alone() {
        for name in ["Guns N' Roses \"live\"", "Beyonce\u{301}", "東京ドーム", "संगीत", "🎫"]
        {
            assert_eq!(line(name), name);
        }
    }

    #[test]
    fn json_keeps_the_value() {
        let printed = json(&serde_json::to_string(HOSTILE).unwrap());
        assert!(printed.bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{printed:?}");
        assert_eq!(serde_json::from_str::<String>(&printed).unwrap(), HOSTILE);
    }
}
