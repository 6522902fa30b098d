//! Turns a file as people save it into UTF-8 with `\n` line ends.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{FileError, Position};

pub(super) fn decode(bytes: &[u8]) -> Result<String, FileError> {
    // JSON starts with an ASCII character, so the zeros around it give an unmarked encoding away.
    let encoding = match bytes {
        [0, 0, 0xfe, 0xff, ..]
        | [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0, 1..=0xff, ..]
        | [1..=0xff, 0, 0, 0, ..] => {
            return Err(FileError::new("the file is in UTF-32; save it as UTF-8"));
        }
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
        let message = format!("this is not valid {}; save the file as UTF-8", encoding.name());
        return Err(FileError::at(Position::after(&text), message));
    }
    Ok(text)
}
