//! Text as people save and paste it.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

#[derive(Debug, thiserror::Error)]
pub enum Undecodable {
    #[error("the file is in UTF-32; save it as UTF-8")]
    Utf32,
    #[error("this is not valid {encoding}; save the file as UTF-8")]
    Malformed { encoding: &'static str, line: usize, column: usize },
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end in `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    // Our files start with an ASCII character, so the zeros around it give an unmarked encoding away.
    let encoding = match bytes {
        [0, 0, 0xfe, 0xff, ..]
        | [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0, 1..=0xff, ..]
        | [1..=0xff, 0, 0, 0, ..] => return Err(Undecodable::Utf32),
        [0, 1..=0xff, ..] => UTF_16BE,
        [1..=0xff, 0, ..] => UTF_16LE,
        _ => Encoding::for_bom(bytes).map_or(UTF_8, |(encoding, _)| encoding),
    };
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let capacity = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut decoded = String::with_capacity(capacity.expect("files are small"));
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut decoded, true);

    let text = decoded.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    if result != DecoderResult::InputEmpty {
        return Err(Undecodable::Malformed {
            encoding: encoding.name(),
            line: text.matches('\n').count() + 1,
            column: text.chars().rev().take_while(|character| *character != '\n').count() + 1,
        });
    }
    Ok(text)
}

/// The text without the spaces at its ends, or the invisible characters that a copy picks up anywhere.
pub fn visible(pasted: &str) -> String {
    pasted.replace(is_invisible, "").trim().to_owned()
}

/// The soft hyphen, zero-width characters, marks of direction, variation selectors and the byte-order mark.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}'
            | '\u{61c}'
            | '\u{180e}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
    )
}
