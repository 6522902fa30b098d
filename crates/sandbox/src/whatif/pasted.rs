//! Undoes what a chat or a word processor does to JSON. Every character that stays keeps its line and column.

use jsonc_parser::tokens::Token;
use jsonc_parser::{Scanner, ScannerOptions};

use super::{FileError, Position};

pub(super) const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '‟', '«', '»'];

pub(super) fn tidy(text: &str) -> Result<String, FileError> {
    straighten_quotes(&unfence(text)?)
}

fn begins_as_json(text: &str) -> bool {
    ["{", "//", "/*"].iter().any(|start| text.trim_start().starts_with(start))
}

/// Of a Markdown page, the one block of code that holds JSON.
fn unfence(text: &str) -> Result<String, FileError> {
    if begins_as_json(text) {
        return Ok(text.to_owned());
    }
    let lines: Vec<&str> = text.lines().collect();
    let is_fence = |line: &str| ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
    let fences: Vec<usize> = (0..lines.len()).filter(|&index| is_fence(lines[index])).collect();
    let mut blocks = fences
        .chunks(2)
        .map(|pair| (pair[0] + 1, lines[pair[0] + 1..pair.get(1).copied().unwrap_or(lines.len())].join("\n")))
        .filter(|(_, code)| begins_as_json(code));
    match (blocks.next(), blocks.next()) {
        (None, _) => Ok(text.to_owned()),
        (Some((lines_before, code)), None) => Ok("\n".repeat(lines_before) + &code),
        (_, Some((line, _))) => Err(FileError::at(
            Position { line, column: 1 },
            "this is a second Markdown block of JSON; give each its own file",
        )),
    }
}

/// Only where a string should begin, so that curly quotes within a string or a comment stay.
fn straighten_quotes(text: &str) -> Result<String, FileError> {
    let (mut straight, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = first_stray(&straight, rest)? {
        let Some((inside, after)) = rest[at..].strip_prefix(CURLY_QUOTES).and_then(split_at_closing_quote)
        else {
            break;
        };
        straight.extend([&rest[..at], "\"", inside, "\""]);
        rest = after;
    }
    Ok(straight + rest)
}

/// Where `text`, which follows `before`, first holds something that is no token.
fn first_stray(before: &str, text: &str) -> Result<Option<usize>, FileError> {
    let mut scanner = Scanner::new(text, &ScannerOptions::default());
    loop {
        match scanner.scan() {
            // The parser would run on to the next quote, and blame whatever follows that.
            Ok(Some(Token::String(_))) if text[scanner.token_start()..scanner.token_end()].contains('\n') => {
                let position = Position::after(&[before, &text[..scanner.token_start()]].concat());
                let message = "not valid JSON: this text needs a straight closing quote on the same line";
                return Err(FileError::at(position, message));
            }
            Ok(Some(_)) => {}
            Ok(None) => return Ok(None),
            Err(_) => return Ok(Some(scanner.token_start())),
        }
    }
}

/// An editor curls only the quotes that were typed in it, so the closing one may be of any kind.
fn split_at_closing_quote(text: &str) -> Option<(&str, &str)> {
    let line = text.char_indices().take_while(|(_, character)| *character != '\n');
    line.filter(|(_, character)| *character == '"' || CURLY_QUOTES.contains(character))
        .map(|(at, quote)| (&text[..at], &text[at + quote.len_utf8()..]))
        .find(|(_, after)| after.trim_start_matches([' ', '\t']).starts_with([':', ',', '}', ']', '/', '\n']))
}
