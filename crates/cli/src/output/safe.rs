//! Keeps a stranger's text from steering the terminal.

use std::fmt::Write;

use lastcall_operator::echo::is_printable;
pub use lastcall_operator::echo::printable as line;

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

#[cfg(test)]
mod tests {
    use super::*;

    const HOSTILE: &str = "a\x1b[2J\x07\r\n\x7f\u{9b}\u{202e}\u{2066}\u{61c}\u{200b}\u{2028}\u{e0041}z";

    #[test]
    fn json_keeps_the_value() {
        let printed = json(&serde_json::to_string(HOSTILE).unwrap());
        assert!(printed.bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{printed:?}");
        assert_eq!(serde_json::from_str::<String>(&printed).unwrap(), HOSTILE);
    }
}
