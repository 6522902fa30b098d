//! Someone at a terminal, with a home folder of their own.

use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
    sync::Arc,
};

use lastcall_client::{Client, Connection, program};
use serde_json::Value;
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signer, read_keypair_file, write_keypair_file},
};
use tempfile::TempDir;

use crate::node::{CASH, Node, TICKET, UNIT};

pub const BINARY: &str = env!("CARGO_BIN_EXE_lastcall");
pub const HOSTILE_NAME: &str = "Gig\x1b]0;pwned\x07\r\nSpot: 1\u{9b}2J\u{202e}\u{2066}";

pub struct User {
    pub node: Node,
    pub wallet: Pubkey,
    pub home: TempDir,
}

impl User {
    /// With a funded wallet, and a Solana CLI configuration that names a mock node.
    pub fn new() -> Self {
        let (key, home) = (Keypair::new(), TempDir::new().unwrap());
        let user = Self { node: Node::start(), wallet: key.pubkey(), home };
        write_keypair_file(&key, user.path(".config/solana/id.json")).unwrap();
        user.write(
            ".config/solana/cli/config.yml",
            &format!("---\njson_rpc_url: {}\naddress_labels: {{}}\n", user.node.url),
        );
        user.node.chain().fund(user.wallet, CASH, 10_000 * UNIT);
        user.node.chain().fund(user.wallet, TICKET, 100);
        user
    }

    /// The Rust client, with the same wallet.
    pub fn client(&self) -> Client {
        let key = read_keypair_file(self.path(".config/solana/id.json")).unwrap();
        Client::new(Connection::new(&self.node.url), program::ID).with_wallet(Arc::new(key))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("HOME", self.home.path()).current_dir(self.home.path());
        command.env_remove("LASTCALL_CONFIG").env_remove("LASTCALL_PROGRAM_ID");
        command
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(line.split_whitespace());
        command
    }

    /// Runs a command on a terminal, at which `answers` are typed. `script` has other flags on other systems.
    #[cfg(target_os = "linux")]
    pub fn types(&self, line: &str, answers: &str) -> Output {
        self.write("answers", answers);
        let mut script = self.program("script");
        script.args(["-qec", &format!("'{BINARY}' {line}"), "/dev/null"]);
        script.stdin(fs::File::open(self.path("answers")).unwrap()).output().unwrap()
    }

    /// Both streams of a command that must succeed.
    #[track_caller]
    pub fn sees(&self, line: &str) -> String {
        text(&self.succeeds(line))
    }

    #[track_caller]
    fn succeeds(&self, line: &str) -> Output {
        let output = self.command(line).output().unwrap();
        assert!(output.status.success(), "{line}:\n{}", text(&output));
        output
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_slice(&self.succeeds(&format!("{line} --output json")).stdout).unwrap()
    }

    /// Both streams of a command that must fail and send nothing.
    #[track_caller]
    pub fn is_refused(&self, line: &str, reason: &str) -> String {
        let sent = self.node.chain().sent.len();
        let output = self.command(line).output().unwrap();
        assert!(!output.status.success() && text(&output).contains(reason), "{line}:\n{}", text(&output));
        assert_eq!(self.node.chain().sent.len(), sent, "{line} sent a transaction");
        text(&output)
    }
}

pub fn text(output: &Output) -> String {
    String::from_utf8([&output.stdout[..], &output.stderr].concat()).unwrap()
}

#[track_caller]
pub fn assert_shows_the_hostile_name_safely(text: &str) {
    assert!(text.contains("pwned"), "{text}");
    assert!(text.bytes().all(|byte| byte == b'\n' || (b' '..=b'~').contains(&byte)), "{text:?}");
    assert!(!text.contains("\nSpot: 1"), "the name forged a line: {text}");
}
