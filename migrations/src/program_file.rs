//! The compiled program, which works only at the address that it was built for.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Stdio,
};

use anyhow::{Context, Result, ensure};
use lastcall_operator::path;
use solana_sdk::pubkey::Pubkey;
use tokio::process::Command;

/// A path that `./run` hands to the binaries it starts.
pub fn path_from_run(variable: &str) -> Result<PathBuf> {
    let path =
        env::var_os(variable).with_context(|| format!("{variable} is not set: start this through ./run"))?;
    Ok(std::path::absolute(path)?)
}

/// The checkout's folder for build output.
pub fn target_folder() -> Result<PathBuf> {
    Ok(path_from_run("LASTCALL_RUN")?.with_file_name("target"))
}

/// Compiles the checkout for this address, and returns the file's path.
pub async fn build(address: &Pubkey) -> Result<PathBuf> {
    let run = path_from_run("LASTCALL_RUN")?;
    let file = target_folder()?.join(format!("deploy/lastcall-{address}.so"));
    let status = Command::new(&run)
        .args(["build", "--program-id", &address.to_string(), "--out"])
        .arg(&file)
        .stdin(Stdio::null())
        .kill_on_drop(true)
        .status()
        .await
        .with_context(|| format!("cannot start {}", run.display()))?;
    ensure!(status.success(), "the program did not build");
    Ok(file)
}

pub fn read(file: &Path, address: &Pubkey) -> Result<Vec<u8>> {
    let bytes = fs::read(file).with_context(|| format!("cannot read {}", path::shown(file)))?;
    ensure!(bytes.starts_with(b"\x7fELF"), "{} is not a compiled program", file.display());
    ensure!(
        mentions(&bytes, address),
        "{} was built for another address, and would refuse every call at {address}. \
         Build it with ./run build --program-id {address}",
        file.display()
    );
    Ok(bytes)
}

/// A compiler may keep an address whole, or scatter it over instructions four bytes at a time.
fn mentions(program: &[u8], address: &Pubkey) -> bool {
    address.as_ref().chunks(4).all(|word| program.windows(4).any(|window| window == word))
}
