//! Reads a file or a stream up to a limit, so that an endless one is refused at once.

use std::{
    fs::File,
    io::{self, ErrorKind, Read},
    path::Path,
};

pub fn read(path: &Path, max_bytes: u64) -> io::Result<Vec<u8>> {
    read_from(File::open(path)?, max_bytes)
}

pub fn read_from(source: impl Read, max_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(max_bytes + 1).read_to_end(&mut bytes)? as u64 > max_bytes {
        let limit = match max_bytes.trailing_zeros() {
            20.. => format!("{} MiB", max_bytes >> 20),
            10.. => format!("{} KiB", max_bytes >> 10),
            _ => format!("{max_bytes} bytes"),
        };
        return Err(io::Error::new(
            ErrorKind::FileTooLarge,
            format!("it is larger than the limit of {limit}"),
        ));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_itself_is_read_and_an_endless_stream_is_not() {
        assert_eq!(read_from(&[7; 2_048][..], 2_048).unwrap(), [7; 2_048]);
        let refusal = read_from(io::repeat(0), 2_048).unwrap_err();
        assert_eq!(refusal.to_string(), "it is larger than the limit of 2 KiB");
    }
}
