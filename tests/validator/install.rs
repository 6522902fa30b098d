//! The CLI installs outside the checkout, builds no validator, and trades.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use lastcall_migrations::localnet::{CASH_UNIT, Funds};
use serde_json::Value;
use tempfile::TempDir;

use crate::{
    fixture::{cargo, localnet, run, succeeds},
    terminal::Terminal,
};

const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const WORKSPACE: [&str; 7] = ["Cargo.toml", "Cargo.lock", "crates", "idl", "migrations", "programs", "tests"];
const LIBRARIES: [&str; 5] =
    ["lastcall-engine", "lastcall-program", "lastcall-box-office", "lastcall-client", "lastcall-operator"];
const NEVER_BUILT: [&str; 5] =
    ["solana-program-test", "solana-test-validator", "solana-core", "solana-runtime", "solana-svm"];

/// Both installations share it, so their dependencies compile once.
fn cache() -> PathBuf {
    let home = || env::home_dir().unwrap().join(".cache");
    env::var_os("XDG_CACHE_HOME").map_or_else(home, PathBuf::from).join("lastcall/install")
}

/// The working tree as a repository of one commit, whether or not the checkout is one.
fn repository(name: &str) -> PathBuf {
    let folder = cache().join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    succeeds(Command::new("cp").current_dir(CHECKOUT).arg("-R").args(WORKSPACE).arg(&folder));
    for step in ["init --quiet", "add --all", "commit --quiet --message=Snapshot"] {
        let mut git = Command::new("git");
        git.current_dir(&folder).env("GIT_CONFIG_GLOBAL", "/dev/null");
        // The same files then make the same commit, of which Cargo keeps one checkout.
        git.envs(["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"].map(|name| (name, "2027-01-01T00:00:00Z")));
        succeeds(git.args(["-c", "user.name=test", "-c", "user.email=test@localhost"]).args(step.split(' ')));
    }
    folder
}

/// Each installation must compile them from its own source. Copies from earlier ones would also pile up.
fn forget_our_crates() {
    let folders = [".fingerprint", "deps", "incremental"].map(|name| cache().join("target/debug").join(name));
    for entry in folders.iter().flat_map(fs::read_dir).flatten().flatten() {
        if entry.file_name().to_string_lossy().contains("lastcall") {
            fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path())).unwrap();
        }
    }
}

/// Installs into `root`, and returns the binary.
fn install(root: &Path, source: &[&str]) -> PathBuf {
    // A package has no workspace, so it would otherwise compile everything again under other profiles.
    let manifest = fs::read_to_string(Path::new(CHECKOUT).join("Cargo.toml")).unwrap();
    fs::write(root.join("profiles.toml"), &manifest[manifest.find("[profile.").unwrap()..]).unwrap();
    forget_our_crates();
    let mut command = cargo();
    command.current_dir(root).args("install --locked --debug --root . --config profiles.toml".split(' '));
    command
        .args(["--message-format=json-render-diagnostics", "--target-dir"])
        .arg(cache().join("target"))
        .args(source);

    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    let messages = String::from_utf8(output.stdout).unwrap();
    let packages = messages.lines().filter_map(|line| {
        Some(serde_json::from_str::<Value>(line).ok()?["package_id"].as_str()?.to_owned())
    });
    let packages: Vec<String> = packages.collect();
    let was_built = |name: &str| packages.iter().any(|id| id.contains(&format!("#{name}@")));
    assert!(was_built("solana-rpc-client"), "Cargo did not list what it built");
    assert_eq!(NEVER_BUILT.into_iter().find(|name| was_built(name)), None);
    root.join("bin/lastcall")
}

fn trades(binary: PathBuf) {
    run(async {
        let net = localnet().await;
        let market = net.open_sample_market().await.unwrap();
        let fan = Terminal::new(Funds { lamports: 1_000_000_000, cash: 500 * CASH_UNIT, tickets: 0 }).await;
        let fan = fan.with_binary(binary);
        assert_eq!(fan.run(&format!("buy {market} 2")).await["fill"]["tokens"], "2");
        assert_eq!(fan.holdings().await.tickets, 2);
    });
}

#[test]
#[ignore = "compiles the CLI anew: ./run test --install"]
fn from_a_git_url() {
    let (root, url) = (TempDir::new().unwrap(), format!("file://{}", repository("repository").display()));
    trades(install(root.path(), &["--git", &url, "lastcall-cli"]));
}

#[test]
#[ignore = "compiles the CLI anew: ./run test --install"]
fn from_packages() {
    let root = TempDir::new().unwrap();
    let folder = |package: &str| root.path().join(format!("{package}-{}", env!("CARGO_PKG_VERSION")));
    let packages = LIBRARIES.into_iter().chain(["lastcall-cli"]);
    let mut package = cargo();
    package.current_dir(repository("source")).args("package --locked --no-verify --target-dir".split(' '));
    succeeds(package.arg(root.path()).args(packages.clone().map(|name| format!("--package={name}"))));
    for name in packages {
        let archive = format!("package/{name}-{}.crate", env!("CARGO_PKG_VERSION"));
        succeeds(Command::new("tar").current_dir(root.path()).args(["-xzmf", &archive]));
    }

    // No registry has the libraries, so the lock file is pointed at their unpacked packages, and nothing else moves.
    let patches = LIBRARIES.map(|name| format!("--config=patch.crates-io.{name}.path={:?}", folder(name)));
    succeeds(cargo().current_dir(folder("lastcall-cli")).args(["update", "--workspace"]).args(&patches));
    let path = format!("--path={}", folder("lastcall-cli").display());
    let source: Vec<&str> = patches.iter().chain([&path]).map(String::as_str).collect();
    trades(install(root.path(), &source));
}
