//! A funded wallet at a terminal, and the keepers that it starts.

use std::{
    env,
    fs::{self, File},
    path::PathBuf,
    process::ExitStatus,
};

use anchor_spl::{associated_token::get_associated_token_address, token::spl_token::state::Account};
use lastcall_client::{Client, MarketView};
use lastcall_migrations::localnet::{CASH_UNIT, Funds, Process};
use serde_json::Value;
use solana_sdk::{
    program_pack::Pack,
    pubkey::Pubkey,
    signature::{Signer, write_keypair_file},
};
use tempfile::TempDir;
use tokio::process::Command;

use crate::fixture::localnet;

pub const SOL_ONLY: Funds = Funds { lamports: 1_000_000_000, cash: 0, tickets: 0 };
pub const RICH: Funds = Funds { cash: 100_000 * CASH_UNIT, tickets: 1_000, ..SOL_ONLY };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Holdings {
    /// With the rent in the wallet's token accounts.
    pub lamports: i64,
    pub cash: i64,
    pub tickets: i64,
}

pub struct Terminal {
    pub wallet: Pubkey,
    /// The same wallet, for setting a scene.
    pub client: Client,
    binary: PathBuf,
    folder: TempDir,
}

pub struct Keeper {
    /// Dropping it kills the keeper with SIGKILL.
    pub process: Process,
    log: PathBuf,
}

impl Terminal {
    pub async fn new(funds: Funds) -> Self {
        Self::through(&localnet().await.validator.url, funds).await
    }

    /// Its commands use this URL.
    pub async fn through(url: &str, funds: Funds) -> Self {
        let (net, folder) = (localnet().await, TempDir::new().unwrap());
        let (key, key_file) = (net.faucet.new_wallet(funds).await.unwrap(), folder.path().join("id.json"));
        write_keypair_file(&key, &key_file).unwrap();
        let (program, box_office) = (net.program_id, net.client(&key).box_office());
        let config = format!(
            "json_rpc_url: {url}\nkeypair_path: {key_file:?}\nlastcall_program_id: {program}\n\
             lastcall_box_office_id: {box_office}\n"
        );
        fs::write(folder.path().join("config.yml"), config).unwrap();
        let binary =
            env::var_os("LASTCALL_CLI").expect("LASTCALL_CLI is not set: use ./run test --validator");
        Self { wallet: key.pubkey(), client: net.client(&key), binary: binary.into(), folder }
    }

    pub fn with_binary(self, binary: PathBuf) -> Self {
        Self { binary, ..self }
    }

    /// What a command that must succeed prints.
    pub async fn run(&self, line: &str) -> Value {
        let (status, printed, complaint) = self.attempt(line).await;
        assert!(status.success(), "lastcall {line} failed:\n{printed}{complaint}");
        serde_json::from_str(if line.starts_with("keeper") { "null" } else { &printed }).unwrap()
    }

    pub async fn is_refused(&self, line: &str, reason: &str) {
        let (status, printed, complaint) = self.attempt(line).await;
        assert!(!status.success() && complaint.contains(reason), "lastcall {line}:\n{printed}{complaint}");
    }

    /// Creates a market in the localnet's mints.
    pub async fn create(&self, flags: &str) -> Pubkey {
        self.creates(&Self::creation(flags).await).await
    }

    pub async fn creates(&self, line: &str) -> Pubkey {
        self.run(line).await["market"].as_str().unwrap().parse().unwrap()
    }

    pub async fn creation(flags: &str) -> String {
        let faucet = &localnet().await.faucet;
        format!("create Gig --cash-mint {} --token-mint {} {flags}", faucet.cash_mint, faucet.token_mint)
    }

    pub fn start_keeper(&self, flags: &str) -> Keeper {
        let log = self.folder.path().join(format!("keeper-{}.log", rand::random::<u32>()));
        let arguments =
            self.arguments(&format!("keeper --rate-limit none --interval 500ms --scan-interval 2s {flags}"));
        Keeper { process: Process::start("keeper", &self.binary, &arguments, &log).unwrap(), log }
    }

    pub async fn holdings(&self) -> Holdings {
        let net = localnet().await;
        let [cash, tickets] = [net.faucet.cash_mint, net.faucet.token_mint]
            .map(|mint| get_associated_token_address(&self.wallet, &mint));
        let accounts = net.connection.accounts(&[self.wallet, cash, tickets]).await.unwrap();
        let amount = |index: usize| {
            accounts[index].as_ref().map_or(0, |held| Account::unpack(&held.data).unwrap().amount)
        };
        let lamports: u64 = accounts.iter().flatten().map(|account| account.lamports).sum();
        Holdings { lamports: lamports as i64, cash: amount(1) as i64, tickets: amount(2) as i64 }
    }

    pub async fn market(&self, address: Pubkey) -> MarketView {
        self.client.market(&address).await.unwrap()
    }

    /// How a command ends, with its stdout and stderr.
    pub async fn attempt(&self, line: &str) -> (ExitStatus, String, String) {
        let output = Command::new(&self.binary).args(self.arguments(line)).output().await.unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status, text(output.stdout), text(output.stderr))
    }

    /// What a command that must succeed prints in another format than JSON.
    pub async fn print(&self, line: &str, format: &str) -> String {
        let arguments = self
            .arguments(line)
            .into_iter()
            .map(|it| it.replace("--output=json", &format!("--output={format}")));
        let output = Command::new(&self.binary).args(arguments).kill_on_drop(true).output().await.unwrap();
        assert!(output.status.success(), "lastcall {line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// All that a command that must succeed prints, when it reads `input`.
    pub async fn feed(&self, line: &str, input: &str) -> Vec<Value> {
        let file = self.file(&format!("input-{}", rand::random::<u32>()));
        fs::write(&file, input).unwrap();
        let mut command = Command::new(&self.binary);
        let output =
            command.args(self.arguments(line)).stdin(File::open(file).unwrap()).output().await.unwrap();
        assert!(output.status.success(), "lastcall {line}: {}", String::from_utf8_lossy(&output.stderr));
        serde_json::Deserializer::from_slice(&output.stdout).into_iter().map(Result::unwrap).collect()
    }

    /// A path in the terminal's own folder.
    pub fn file(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    fn arguments(&self, line: &str) -> Vec<String> {
        let config = format!("--config={}", self.folder.path().join("config.yml").display());
        // Tests count lamports, and an estimate would depend on what the others have paid.
        let no_priority = (!line.contains("priority-fee")).then_some("--priority-fee=0");
        line.split_whitespace()
            .chain(no_priority)
            .chain(["--yes", "--output=json", &config])
            .map(str::to_owned)
            .collect()
    }
}

impl Keeper {
    /// The lines of its log with this message.
    pub fn logged(&self, message: &str) -> Vec<Value> {
        let log = fs::read_to_string(&self.log).unwrap();
        log.lines()
            .flat_map(serde_json::from_str::<Value>)
            .filter(|line| line["message"] == message)
            .collect()
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("The keeper's log:\n{}", fs::read_to_string(&self.log).unwrap_or_default());
        }
    }
}

/// An amount of cash as the command prints it.
pub fn atoms(printed: &Value) -> i64 {
    atoms_of(printed, 6)
}

pub fn atoms_of(printed: &Value, decimals: usize) -> i64 {
    let printed = printed.as_str().unwrap();
    let (whole, fraction) = printed.split_once('.').unwrap_or((printed, ""));
    format!("{whole}{fraction:0<decimals$}").parse().unwrap()
}
