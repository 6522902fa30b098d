//! Finds compiled programs.

use std::path::PathBuf;
use std::{env, io};

use lastcall_operator::file;

/// No account, and so no program, is larger.
const MAX_BYTES: u64 = 10 << 20;

#[derive(Debug, thiserror::Error)]
#[error("cannot read the compiled program {}: {cause}. Build it with ./run build", path.display())]
pub struct MissingProgram {
    path: PathBuf,
    cause: io::Error,
}

/// Reads `NAME.so` from the folder `SBF_OUT_DIR`, by default this checkout's `target/deploy`.
pub fn read_program(name: &str) -> Result<Vec<u8>, MissingProgram> {
    let default = concat!(env!("CARGO_MANIFEST_DIR"), "/../../target/deploy");
    let folder = env::var_os("SBF_OUT_DIR").map_or_else(|| PathBuf::from(default), PathBuf::from);
    let path = folder.join(format!("{name}.so"));
    file::read(&path, MAX_BYTES).map_err(|cause| MissingProgram { path, cause })
}
