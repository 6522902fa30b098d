//! A short run of `./run fuzz`, from a fixed seed.

use std::process::Command;

#[test]
fn the_fuzzer_finds_no_fault_in_the_engine_or_any_parser() {
    let arguments = ["--operations", "3000", "--seed", "1", "--searches", "0"];
    let output = Command::new(env!("CARGO_BIN_EXE_lastcall-fuzz")).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
