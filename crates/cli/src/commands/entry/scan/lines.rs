//! Cuts what a scanner types into lines, in bounded memory.

use std::io::{self, BufRead, ErrorKind};

use lastcall_operator::text;

/// The longest line, far above a code with spaces or several that have run together.
pub const MAX_LINE_BYTES: usize = 4_096;
/// Input that has no line's end in this many bytes is not from a scanner, and may have none at all.
const MAX_SKIPPED_BYTES: usize = 64 << 20;
/// Scanners can be set to end a code with any of these.
const ENDS: [u8; 3] = *b"\n\r\t";

#[derive(Debug, PartialEq, Eq)]
pub enum Line {
    Text(String),
    TooLong,
}

pub struct Lines<R> {
    input: R,
    /// Whether the rest of a line that was too long is still to come.
    is_in_long_line: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn new(input: R) -> Self {
        Self { input, is_in_long_line: false }
    }

    /// The next line that is not blank, as soon as it has ended or has grown too long.
    pub fn read(&mut self) -> io::Result<Option<Line>> {
        if self.is_in_long_line && !self.read_to_line_end(MAX_SKIPPED_BYTES, |_| {})? {
            return Err(io::Error::other(format!("a line has no end in {} MiB", MAX_SKIPPED_BYTES >> 20)));
        }
        self.is_in_long_line = false;
        while !self.input.fill_buf()?.is_empty() {
            let mut bytes = Vec::new();
            if !self.read_to_line_end(MAX_LINE_BYTES, |part| bytes.extend_from_slice(part))? {
                self.is_in_long_line = true;
                return Ok(Some(Line::TooLong));
            }
            let line = String::from_utf8_lossy(&bytes);
            if !text::visible(&line).is_empty() {
                return Ok(Some(Line::Text(line.into_owned())));
            }
        }
        Ok(None)
    }

    /// Gives `keep` at most `room` bytes, and returns whether the line ended within them.
    fn read_to_line_end(&mut self, mut room: usize, mut keep: impl FnMut(&[u8])) -> io::Result<bool> {
        loop {
            let buffer = match self.input.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Ok([]) => return Ok(true),
                filled => filled?,
            };
            let end = first_end(buffer);
            let length = end.unwrap_or(buffer.len());
            if length > room {
                return Ok(false);
            }
            keep(&buffer[..length]);
            self.input.consume(length + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(true);
            }
            room -= length;
        }
    }
}

fn first_end(bytes: &[u8]) -> Option<usize> {
    // `contains` reads a word at a time, which gets through an endless line several times sooner.
    let has_end = ENDS.iter().any(|end| bytes.contains(end));
    if has_end { bytes.iter().position(|byte| ENDS.contains(byte)) } else { None }
}

#[cfg(test)]
mod tests {
    use std::io::{BufReader, Read};

    use super::*;

    fn all(input: &[u8], buffer: usize) -> Vec<Line> {
        let mut lines = Lines::new(BufReader::with_capacity(buffer, input));
        std::iter::from_fn(|| lines.read().unwrap()).collect()
    }

    fn text(line: &str) -> Line {
        Line::Text(line.to_owned())
    }

    #[test]
    fn every_ending_ends_one_line_however_the_bytes_arrive() {
        let longest = "x".repeat(MAX_LINE_BYTES);
        let input =
            [b"a\nb\rc\r\nd\t\r\n \n\xff\xfee\n", format!("{longest}\n{longest}xy\rf").as_bytes()].concat();
        for buffer in [1, 2, 7, 8_192, 1 << 20] {
            let expected = ["a", "b", "c", "d", "\u{fffd}\u{fffd}e", &longest].map(text);
            assert_eq!(
                all(&input, buffer),
                Vec::from_iter(expected.into_iter().chain([Line::TooLong, text("f")]))
            );
        }
    }

    #[test]
    fn a_line_is_given_before_more_is_read() {
        struct Silent;
        impl Read for Silent {
            fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
                panic!("it waited for what follows the line")
            }
        }
        assert_eq!(Lines::new(BufReader::new(b"a\r".chain(Silent))).read().unwrap(), Some(text("a")));
    }

    #[test]
    fn an_endless_line_is_refused_and_then_ends_the_input() {
        let mut lines = Lines::new(BufReader::new(io::repeat(0)));
        assert_eq!(lines.read().unwrap(), Some(Line::TooLong));
        assert_eq!(lines.read().unwrap_err().to_string(), "a line has no end in 64 MiB");
    }
}
