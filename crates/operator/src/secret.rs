//! Recognises a secret by its shape alone, since a mistyped or cut one is nearly as dangerous as a whole one.

use std::path::Path;

use crate::{home::expand_home, text};

/// The shortest text that is taken for a key: above any address (44), and below a 32-byte seed in hexadecimal (64) or
/// a key in base58 (87).
const KEY_CHARACTERS: usize = 56;
/// The fewest bytes in a row that are taken for a key, which has 64, of which the first 32 are the secret.
const KEY_BYTES: usize = 24;
/// The fewest words in a row that are taken for a seed phrase. The shortest has 12.
const PHRASE_WORDS: usize = 11;

/// The bytes of the longest path on Linux.
const LONGEST_PATH: usize = 4_096;

pub(crate) const HIDDEN: &str = "(not shown)";

/// Whether these values, which were typed one after another, hold a key or a seed phrase.
pub(crate) fn is_among<'a>(values: impl IntoIterator<Item = &'a str>) -> bool {
    let values: Vec<String> = values.into_iter().map(|value| text::visible(not_on_disk(value))).collect();
    // Only ASCII separates, so that accents and other scripts stay within their words.
    let separates =
        |character: char| character.is_whitespace() || character.is_ascii_punctuation() || character == '、';
    let pieces = || values.iter().flat_map(|value| value.split(separates)).filter(|piece| !piece.is_empty());
    let is_byte = |piece: &str| piece.parse::<u8>().is_ok();

    values.iter().any(|value| is_base64_key(value))
        || pieces().any(is_key)
        || longest_run(pieces().map(is_byte)) >= KEY_BYTES
        // Wallets number the words.
        || longest_run(pieces().filter(|piece| !is_byte(piece)).map(is_word)) >= PHRASE_WORDS
}

/// Whether a value may be a URL, which can carry a password or an API key anywhere, with or without its scheme. So
/// can the tracking text after an address.
pub(crate) fn is_url(value: &str) -> bool {
    let follows =
        |first: char, second: char| value.split_once(first).is_some_and(|(_, rest)| rest.contains(second));
    value.contains("://") || follows('?', '=') || follows('&', '=') || follows(':', '@')
}

/// The part of a value that names no existing file or folder. Such a name is no secret however long it is, though a
/// word of a phrase may be one by chance.
fn not_on_disk(value: &str) -> &str {
    if (is_word(value) && value.is_ascii()) || value.len() > LONGEST_PATH {
        return value;
    }
    let existing = Path::new(value).ancestors().find(|path| expand_home(path).exists());
    &value[existing.map_or(0, |path| path.as_os_str().len())..]
}

fn is_key(piece: &str) -> bool {
    piece.len() >= KEY_CHARACTERS
        && piece.contains(|character: char| character.is_ascii_digit())
        && piece.contains(|character: char| character.is_ascii_alphabetic())
}

/// Whether a value is a key in base64, whose `+` and `/` would cut it into harmless pieces.
fn is_base64_key(value: &str) -> bool {
    value.ends_with('=') && value.len() >= 43 && !value.contains(['.', '?', ' '])
}

/// Whether a piece may be a seed phrase's word. The lists in Latin script have three to nine letters a word, and the
/// Chinese one has one.
fn is_word(piece: &str) -> bool {
    !piece.is_ascii()
        || (3..=9).contains(&piece.len()) && piece.bytes().all(|byte| byte.is_ascii_alphabetic())
}

fn longest_run(matches: impl Iterator<Item = bool>) -> usize {
    let runs = matches.scan(0, |run, matches| {
        *run = if matches { *run + 1 } else { 0 };
        Some(*run)
    });
    runs.max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use solana_sdk::{pubkey::Pubkey, signature::Keypair};

    use super::*;

    const PHRASE: &str = "legal winner thank year wave sausage worth useful legal winner thank yellow";

    #[test]
    fn a_secret_is_known_whole_damaged_or_split_by_the_shell() {
        let key = Keypair::new();
        let (base58, bytes) = (key.to_base58_string(), key.to_bytes());
        let numbered = PHRASE.split(' ').zip(1..).map(|(word, number)| format!("{number}. {word} "));
        for secret in [
            format!("\"{base58}\"\n"),
            format!("keys/{}\u{200b}{}.json", &base58[..40], &base58[40..80]),
            format!("{bytes:?}"),
            format!("{:?}", &bytes[..32]).replace(' ', ""),
            bytes[..32].iter().map(|byte| format!("{byte:02x}")).collect(),
            "/0b+Zm9vYmFy/".repeat(6) + "c2VjcmV0dA==",
            PHRASE.to_owned(),
            PHRASE.replace("legal", "src"),
            PHRASE.to_uppercase().replace(' ', ","),
            numbered.collect(),
            "あいこくしん\u{3000}".repeat(12),
            "a\u{301}baco ".repeat(12),
        ] {
            assert!(is_among([secret.as_str()]) && is_among(secret.split(' ')), "{secret}");
        }
    }

    #[test]
    fn ordinary_values_are_not_secrets() {
        let (address, huge) = (Pubkey::new_unique().to_string(), "9".repeat(80));
        let on_disk =
            concat!(env!("CARGO_MANIFEST_DIR"), "/src/../src/../src/../src/../src/../src/../src/new.json");
        for values in [
            vec!["create", "The Who and Yes, live all night"],
            vec!["buy", &address, "1 250 000,00"],
            vec![&address; 20],
            vec![&huge],
            vec![on_disk],
        ] {
            assert!(!is_among(values.iter().copied()), "{values:?}");
        }
    }
}
