//! The Rust client, the CLI and the keeper divide their work so that a node keeps every log whole.

mod batches;
mod cranks;
mod node;
mod reprices;
mod trades;

use std::process::{Command, Output};
use std::sync::Arc;
use std::time::Duration;

use lastcall::events::Filled;
use lastcall_client::{Client, Connection, MarketKeys, Settings};
use lastcall_engine::JournalEntry;
use node::Node;
use serde_json::Value;
use solana_sdk::signature::write_keypair_file;

use crate::support::crowd::Crowd;
use crate::support::*;

/// The wallet that acts.
const USER: &str = "user";

/// A market, and a node in front of its chain.
struct Stage {
    market: LocalMarket,
    node: Node,
}

impl Stage {
    fn new(market: LocalMarket) -> Self {
        let mut node = Node::new(&market.chain);
        node.listed.insert(market.keys.market);
        Self { market, node }
    }

    /// Adds a stranger's order for each number below `count`.
    fn crowded(mut self, count: u64, order: impl Fn(u64) -> Action) -> Self {
        let mut crowd = Crowd::of(&self.market);
        (0..count).for_each(|number| crowd.must(number as usize, order(number)));
        crowd.enter(&mut self.market);
        self
    }

    /// Runs `work` with the user's client and the market's addresses.
    fn client<T: Send>(&mut self, work: impl AsyncFnOnce(Client, MarketKeys) -> T + Send) -> T {
        let (owner, keys) = (self.market.person(USER).owner, self.market.keys);
        let wallet = Arc::new(self.market.chain.keypair(owner));
        self.node.serve(move |url| {
            let settings = Settings { poll_interval: Duration::from_millis(5), ..Settings::default() };
            let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
            let client = Client::new(Connection::with_settings(url, settings), lastcall::ID);
            runtime.block_on(work(client.with_wallet(wallet), keys))
        })
    }

    /// Runs the CLI as the user, with JSON output. `MARKET` stands for the market's address.
    fn command(&mut self, line: &str) -> Output {
        let (home, owner) = (tempfile::tempdir().unwrap(), self.market.person(USER).owner);
        let key_file = home.path().join("id.json");
        write_keypair_file(&self.market.chain.keypair(owner), &key_file).unwrap();
        let line = line.replace("MARKET", &self.market.keys.market.to_string());
        let cli = std::env::var_os("LASTCALL_CLI").expect("LASTCALL_CLI is not set: use ./run test program");
        self.node.serve(|url| {
            let mut command = Command::new(cli);
            command.env_clear().env("HOME", home.path()).args(line.split_whitespace());
            command.args(["--yes", "--output", "json", "--url", url, "--keypair"]).arg(key_file);
            command.output().unwrap()
        })
    }

    /// The standard output of a command that must succeed and warn of no gap.
    #[track_caller]
    fn succeeds(&mut self, line: &str) -> Vec<u8> {
        let output = self.command(line);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !errors.contains("GapInRecord"), "{line}: {errors}");
        output.stdout
    }

    #[track_caller]
    fn json(&mut self, line: &str) -> Value {
        serde_json::from_slice(&self.succeeds(line)).unwrap()
    }

    fn is_any_log_cut(&self) -> bool {
        self.node.landed.iter().any(|(_, receipt)| receipt.logs.iter().any(|line| line == "Log truncated"))
    }

    /// Every fill that was logged, once it is asserted that no log was cut and no entry left out.
    #[track_caller]
    fn whole_record(&self) -> Vec<JournalEntry> {
        assert!(!self.is_any_log_cut(), "a log was cut");
        let mut entries = Vec::new();
        for (_, receipt) in &self.node.landed {
            let lines = receipt.events::<Filled>();
            for same_event in lines.chunk_by(|one, next| one.sequence == next.sequence) {
                assert_eq!(same_event.last().unwrap().following, 0);
            }
            entries.extend(lines.into_iter().flat_map(|line| line.entries));
        }
        // `--nocapture` shows how near each came to the limit.
        let bytes = self.node.landed.iter().map(|(_, it)| it.logs.iter().map(String::len).sum::<usize>());
        println!("bytes of each log: {:?}", Vec::from_iter(bytes));
        entries
    }

    /// How many resting orders the whole record shows as filled, and the cash of those fills.
    #[track_caller]
    fn recorded_fills(&self) -> (usize, u64) {
        use JournalEntry::*;
        let cash = self.whole_record().into_iter().filter_map(|entry| match entry {
            BidTaken(fill) | AskTaken(fill) | BidWoken(fill) | AskWoken(fill) | BidWon(fill) => {
                Some(fill.cash.0)
            }
            _ => None,
        });
        cash.fold((0, 0), |(fills, total), cash| (fills + 1, total + cash))
    }

    /// The user's cash and tickets, against what it began with.
    fn gain(&mut self) -> (i128, i128) {
        let Gain { cash, tokens } = self.market.gain(USER);
        (cash, tokens)
    }
}

/// The sum of `count` prices that begin at `first` and change by `step`.
fn series(count: u64, first: u64, step: i64) -> u64 {
    (0..count as i64).map(|number| first.strict_add_signed(number * step)).sum()
}
