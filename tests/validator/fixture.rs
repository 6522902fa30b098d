//! One localnet for the whole suite, with the box office and without a keeper. Each test makes its own wallets and markets.

use std::{
    env,
    path::{Path, PathBuf},
    process::{Command, Output},
    sync::LazyLock,
    thread,
    time::{Duration, Instant},
};

use lastcall_migrations::localnet::Localnet;
use tokio::{
    runtime::Runtime,
    sync::{OnceCell, RwLock, Semaphore},
};

const PATIENCE: Duration = Duration::from_secs(240);
const POLL: Duration = Duration::from_millis(200);

/// The one that the shared localnet's connections belong to.
static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Runtime::new().unwrap());
/// Tests mostly wait for the chain, so more of them run at once than there are cores.
const AT_ONCE: usize = 6;
static TURNS: Semaphore = Semaphore::const_new(AT_ONCE);
/// Every test shares it, but one that runs alone.
static MACHINE: RwLock<()> = RwLock::const_new(());

/// Runs a test beside others.
pub fn run(test: impl Future<Output = ()>) {
    // Unoptimized, each `async` block around a test would put another copy of it on the stack.
    let test = Box::pin(test);
    run_at_once(async {
        let _turn = TURNS.acquire().await;
        test.await;
    });
}

/// For a test that does little but wait a minute or more. It takes no turn, so it ends with the others.
pub fn run_at_once(test: impl Future<Output = ()>) {
    RUNTIME.block_on(async {
        let _shared = MACHINE.read().await;
        test.await;
    });
}

/// For a test that changes the shared program, or loads the machine so that others would miss their deadlines.
pub fn run_alone(test: impl Future<Output = ()>) {
    // It takes no place in the queue, where it would keep the tests behind it from running together.
    let _whole = loop {
        match MACHINE.try_write() {
            Ok(whole) => break whole,
            Err(_) => thread::sleep(POLL),
        }
    };
    RUNTIME.block_on(test);
}

/// Starts on first use, and stops when the test process ends.
pub async fn localnet() -> &'static Localnet {
    static LOCALNET: OnceCell<Localnet> = OnceCell::const_new();
    let start = || async {
        let folder = env::var_os("LASTCALL_TEST_DIR")
            .map_or_else(|| Path::new(env!("CARGO_TARGET_TMPDIR")).join("localnet"), PathBuf::from);
        let mut localnet = Localnet::start(&folder, 0).await.unwrap();
        localnet.deploy_box_office().await.unwrap();
        localnet
    };
    LOCALNET.get_or_init(start).await
}

/// By the chain's clock.
pub async fn now() -> i64 {
    localnet().await.connection.clock().await.unwrap().unix_timestamp
}

/// One of the workspace's binaries, which `./run` builds beside the CLI.
pub fn binary(name: &str) -> Command {
    let cli = env::var_os("LASTCALL_CLI").expect("LASTCALL_CLI is not set: use ./run test --validator");
    Command::new(PathBuf::from(cli).with_file_name(name))
}

/// Cargo, without the variables that it set for this test: `ring` would rebuild on seeing them, and Agave after it.
pub fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    for (name, _) in env::vars_os() {
        if ["CARGO_PKG_", "CARGO_MANIFEST_"].iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
            command.env_remove(name);
        }
    }
    command
}

/// The output of a command that must succeed.
#[track_caller]
pub fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?} failed:\n{}", text(&output));
    String::from_utf8(output.stdout).unwrap()
}

/// All that a command that must fail printed.
#[track_caller]
pub fn fails(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{command:?} should be refused:\n{}", text(&output));
    text(&output)
}

fn text(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}

pub async fn wait_until(what: &str, mut condition: impl AsyncFnMut() -> bool) {
    let started = Instant::now();
    while !condition().await {
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        tokio::time::sleep(POLL).await;
    }
}
