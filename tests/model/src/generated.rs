//! Holds a committed file in `tests/inputs` to what the Rust code would write there today.

use std::path::Path;
use std::{env, fs};

const REWRITE: &str = "LASTCALL_REWRITE_VECTORS";

/// Panics unless the file has exactly this text. If `LASTCALL_REWRITE_VECTORS` is set, it writes the file instead.
pub fn check_input(name: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../inputs").join(name);
    if env::var_os(REWRITE).is_some() {
        return fs::write(&path, text).expect("tests/inputs can be written");
    }
    assert!(
        fs::read_to_string(&path).is_ok_and(|committed| committed == text),
        "tests/inputs/{name} is out of date. Run this test with {REWRITE}=1, and then `npm test`"
    );
}
