//! Compiles a crate, its dependencies and `std` to one LLVM bitcode file.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::backend::OPTIMIZER_OPTIONS;
use crate::standard_library;

const TARGET: &str = "bpfel-solana";
const TARGET_SPECIFICATION: &str = include_str!("../bpfel-solana.json");

const FLAGS: [&str; 5] = [
    "-Zunstable-options",
    "-Cpanic=immediate-abort",
    "-Crelocation-model=static",
    "--cfg=target_feature=\"static-syscalls\"",
    "-Aexplicit_builtin_cfgs_in_flags",
];

pub struct Rustc {
    path: PathBuf,
    cache: PathBuf,
}

impl Rustc {
    /// Puts the target specification and the patched `std` of the compiler at `path` into `cache`.
    pub fn prepare(path: &Path, cache: &Path) -> Result<Self> {
        let rustc = Self { path: path.into(), cache: cache.into() };
        if fs::read_to_string(rustc.specification()).ok().as_deref() != Some(TARGET_SPECIFICATION) {
            fs::write(rustc.specification(), TARGET_SPECIFICATION)?;
        }
        let (stamp, version) = (cache.join("library.version"), rustc.ask("--version")?);
        if fs::read_to_string(&stamp).ok().as_ref() != Some(&version) {
            let source = Path::new(&rustc.ask("--print=sysroot")?).join("lib/rustlib/src/rust/library");
            standard_library::copy_and_patch(&source, &rustc.library())?;
            fs::write(stamp, version)?;
        }
        Ok(rustc)
    }

    pub fn compile_program(&self, manifest: &Path, lib_name: &str) -> Result<PathBuf> {
        self.compile(manifest, lib_name, &[])
    }

    /// Unoptimized, because LLVM would recognise each helper and put back the operation it replaces.
    pub fn compile_runtime(&self) -> Result<PathBuf> {
        let manifest = Path::new(&env::var_os("SBPF_SOURCE").context("SBPF_SOURCE is not set")?)
            .join("runtime/Cargo.toml");
        self.compile(&manifest, "sbpf_runtime", &["-Cno-prepopulate-passes", "-Coverflow-checks=off"])
    }

    fn compile(&self, manifest: &Path, lib_name: &str, crate_flags: &[&str]) -> Result<PathBuf> {
        let status = Command::new("cargo")
            .args(["rustc", "--lib", "--crate-type=cdylib", "--release"])
            .args(["-Zjson-target-spec", "-Zbuild-std=std,panic_abort", "-Zbuild-std-features="])
            .args([Path::new("--manifest-path"), manifest])
            .args([Path::new("--target"), &self.specification()])
            .args([Path::new("--target-dir"), &self.cache.join("target")])
            .arg("--")
            .args(crate_flags)
            .env("RUSTC", &self.path)
            .env("CARGO_ENCODED_RUSTFLAGS", self.flags()?.join("\x1f"))
            .env("RUSTC_BOOTSTRAP", "1")
            .env("RUSTC_BOOTSTRAP_SYNTHETIC_TARGET", "1")
            .env("__CARGO_TESTS_ONLY_SRC_ROOT", self.library())
            .status()
            .context("starting cargo")?;
        ensure!(status.success(), "{} did not compile", manifest.display());
        Ok(self.cache.join(format!("target/{TARGET}/release/lib{lib_name}.so")))
    }

    fn flags(&self) -> Result<Vec<String>> {
        let linker = env::current_exe()?.with_file_name("keep-bitcode");
        let cargo_home = env::var_os("CARGO_HOME").map(PathBuf::from);
        let cargo_home =
            cargo_home.or_else(|| Some(env::home_dir()?.join(".cargo"))).context("no home folder")?;
        let mut flags = vec![
            format!("-Clinker={}", linker.display()),
            // Anchor's errors carry file names, which should not depend on who built the program.
            format!("--remap-path-prefix={}=cargo", cargo_home.display()),
            format!("--remap-path-prefix={}=library", self.library().display()),
        ];
        flags.extend(FLAGS.map(String::from));
        flags.extend(OPTIMIZER_OPTIONS.map(|option| format!("-Cllvm-args={option}")));
        Ok(flags)
    }

    fn ask(&self, flag: &str) -> Result<String> {
        let output = Command::new(&self.path).arg(flag).output();
        let output = output.with_context(|| format!("starting {}", self.path.display()))?;
        ensure!(output.status.success(), "{} {flag} failed", self.path.display());
        Ok(String::from_utf8(output.stdout)?.trim().into())
    }

    fn specification(&self) -> PathBuf {
        self.cache.join(format!("{TARGET}.json"))
    }

    fn library(&self) -> PathBuf {
        self.cache.join("library")
    }
}
