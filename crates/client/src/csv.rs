//! Keeps text from being run or converted when a spreadsheet opens a CSV file.

/// What a spreadsheet reads as a value though it begins with a letter, if a date or nothing follows.
const VALUES: [&str; 14] =
    ["true", "false", "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// A cell that a spreadsheet reads as text. An apostrophe goes before whatever could be run or converted, and after a
/// semicolon, at which some locales split a line whatever its quotes.
pub fn as_text(text: &str) -> String {
    let text = text.replace(char::is_control, "\u{fffd}");
    let lower = text.to_lowercase();
    let is_value = |word: &&str| {
        lower.trim_end() == *word || lower.starts_with(word) && lower.contains(|it: char| it.is_ascii_digit())
    };
    let is_plain = text.chars().next().is_none_or(char::is_alphabetic) && !VALUES.iter().any(is_value);
    format!("\"{}{}\"", if is_plain { "" } else { "'" }, text.replace(';', ";'").replace('"', "\"\""))
}

#[test]
fn text_stays_text() {
    let cases: serde_json::Value =
        serde_json::from_str(include_str!("../../../tests/inputs/passes.json")).unwrap();
    for case in cases["cells"].as_array().unwrap() {
        assert_eq!(as_text(case[0].as_str().unwrap()), case[1]);
    }
}
