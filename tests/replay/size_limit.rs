//! A file past the limit is refused before it is parsed, or even read to its end.

use std::path::Path;

use lastcall_sandbox::whatif::{MAX_FILE_BYTES, WhatIf};

use crate::files::with_steps;

const TOO_LARGE: &str = "the file is larger than the limit of 16 MiB";

#[test]
fn the_limit_is_exact() {
    let mut bytes = with_steps(&[]).into_bytes();
    bytes.resize(MAX_FILE_BYTES, b' ');
    WhatIf::parse(&bytes).unwrap();
    bytes.push(b' ');
    assert_eq!(WhatIf::parse(&bytes).unwrap_err().message, TOO_LARGE);
}

#[test]
fn an_endless_file_is_refused() {
    assert_eq!(WhatIf::read(Path::new("/dev/zero")).unwrap_err().message, TOO_LARGE);
}
