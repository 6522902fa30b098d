//! Writes a program's IDL, or with `--check` fails if the file differs from the source.

use std::path::Path;
use std::{env, fs};

use anchor_lang_idl::build::IdlBuilder;
use anyhow::{Context, Result, bail, ensure};

fn main() -> Result<()> {
    // IdlBuilder 0.1.4 passes cargo a literal "+{toolchain}" when this is set, as rustup does.
    // SAFETY: no other thread exists yet.
    unsafe { env::remove_var("RUSTUP_TOOLCHAIN") };

    let arguments: Vec<String> = env::args().skip(1).collect();
    match arguments.as_slice() {
        [program, file] => write(Path::new(file), &generate(program)?),
        [program, file, flag] if flag == "--check" => check(Path::new(file), &generate(program)?),
        _ => bail!("usage: lastcall-idl PROGRAM_FOLDER IDL.json [--check]"),
    }
}

fn generate(program: &str) -> Result<String> {
    let idl = IdlBuilder::new().program_path(program.into()).cargo_args(vec!["--lib".into()]).build()?;
    Ok(serde_json::to_string_pretty(&idl)? + "\n")
}

fn write(file: &Path, idl: &str) -> Result<()> {
    fs::create_dir_all(file.parent().context("the IDL needs a file name")?)?;
    fs::write(file, idl).with_context(|| format!("writing {}", file.display()))?;
    eprintln!("Wrote {}", file.display());
    Ok(())
}

fn check(file: &Path, idl: &str) -> Result<()> {
    let committed = fs::read_to_string(file).with_context(|| format!("reading {}", file.display()))?;
    let line = 1 + committed.lines().zip(idl.lines()).take_while(|(old, new)| old == new).count();
    ensure!(committed == idl, "{} differs from the program at line {line}. Run ./run idl", file.display());
    Ok(())
}
