//! The compiled program, which works only at the address that it was built for.

use std::{
    env,
    path::{Path, PathBuf},
    process::Stdio,
};

use anyhow::{Context, Result, ensure};
use lastcall_operator::{file, path};
use solana_sdk::pubkey::Pubkey;
use tokio::process::Command;

/// No account, and so no program, is larger.
const MAX_BYTES: u64 = 10 << 20;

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
    run_build(&format!("--program-id {address}"), &format!("lastcall-{address}.so")).await
}

/// Compiles the box office for its address, and for the exchange that it is to call.
pub async fn build_box_office(address: &Pubkey, exchange: &Pubkey) -> Result<PathBuf> {
    run_build(&box_office_flags(address, exchange), &format!("box_office-{address}.so")).await
}

async fn run_build(flags: &str, name: &str) -> Result<PathBuf> {
    let run = path_from_run("LASTCALL_RUN")?;
    let file = target_folder()?.join("deploy").join(name);
    let status = Command::new(&run)
        .arg("build")
        .args(flags.split(' '))
        .arg("--out")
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
    let bytes = read_for(file, &[address], &format!("--program-id {address}"))?;
    // A box office holds its exchange's address too.
    ensure!(
        !is_box_office(&bytes),
        "{} is the box office, and not the exchange: add --box-office",
        file.display()
    );
    Ok(bytes)
}

pub fn read_box_office(file: &Path, address: &Pubkey, exchange: &Pubkey) -> Result<Vec<u8>> {
    read_for(file, &[address, exchange], &box_office_flags(address, exchange))
}

fn read_for(file: &Path, addresses: &[&Pubkey], flags: &str) -> Result<Vec<u8>> {
    let bytes = file::read(file, MAX_BYTES).with_context(|| format!("cannot read {}", path::shown(file)))?;
    ensure!(bytes.starts_with(b"\x7fELF"), "{} is not a compiled program", file.display());
    ensure!(
        addresses.iter().all(|address| mentions(&bytes, address)),
        "{} was built for another address, and would refuse every call at {}. Build it with ./run build {flags}",
        file.display(),
        addresses[0]
    );
    Ok(bytes)
}

fn box_office_flags(address: &Pubkey, exchange: &Pubkey) -> String {
    format!("--program-id {exchange} --box-office-id {address}")
}

/// By the name in its security.txt.
fn is_box_office(program: &[u8]) -> bool {
    const NAME: &[u8] = b"name\0Lastcall box office\0";
    program.windows(NAME.len()).any(|window| window == NAME)
}

/// A compiler may keep an address whole, or scatter it over instructions four bytes at a time.
fn mentions(program: &[u8], address: &Pubkey) -> bool {
    address.as_ref().chunks(4).all(|word| program.windows(4).any(|window| window == word))
}
