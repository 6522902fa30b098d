//! A single-node Agave validator that takes the common flags of `solana-test-validator`.

mod faucet;
mod ledger;
mod loopback;
mod rocksdb;
mod signals;
mod throttle;

use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use clap::{Parser, value_parser};
use solana_net_utils::{MINIMUM_VALIDATOR_PORT_RANGE_WIDTH, PortRange, SocketAddrSpace};
use solana_pubkey::Pubkey;
use solana_rpc::rpc::JsonRpcConfig;
use solana_signer::Signer;
use solana_test_validator::{TestValidator, TestValidatorGenesis};

const FAUCET_LAMPORTS: u64 = 1_000_000 * 1_000_000_000;
const SYSTEM_PROGRAM: Pubkey = Pubkey::new_from_array([0; 32]);
const SHUTDOWN_PATIENCE: Duration = Duration::from_secs(5);

/// A single-node Agave validator on loopback
#[derive(Parser)]
#[command(bin_name = "./run validator")]
struct Options {
    /// Where the ledger is kept
    #[arg(short, long, value_name = "DIR", default_value = "test-ledger")]
    ledger: PathBuf,
    /// Start again from genesis, if the ledger exists
    #[arg(short, long)]
    reset: bool,
    /// The address that gets the SOL minted at genesis [default: the faucet]
    #[arg(long, value_name = "PUBKEY")]
    mint: Option<Pubkey>,
    /// The port for JSON RPC; websockets use the next one
    #[arg(long, value_name = "PORT", default_value_t = 8899, value_parser = value_parser!(u16).range(1..65535))]
    rpc_port: u16,
    /// The faucet's port [default: any free one]
    #[arg(long, value_name = "PORT")]
    faucet_port: Option<u16>,
    /// The gossip port [default: any free one in the dynamic range]
    #[arg(long, value_name = "PORT")]
    gossip_port: Option<u16>,
    /// Where the node's other ports come from
    #[arg(long, value_name = "MIN-MAX", default_value = "10000-12000", value_parser = port_range)]
    dynamic_port_range: PortRange,
    /// Accepted for compatibility: this validator listens on 127.0.0.1 only
    #[arg(long, value_name = "HOST", value_parser = ["127.0.0.1"])]
    bind_address: Option<String>,
    /// Fewer ticks make shorter slots
    #[arg(long, value_name = "TICKS", default_value_t = 64, value_parser = value_parser!(u64).range(8..=1024))]
    ticks_per_slot: u64,
    /// Drop old transactions once the ledger holds this many shreds [default: keep them all]
    #[arg(long, value_name = "SHRED_COUNT")]
    limit_ledger_size: Option<u64>,
    /// Do not print the node's addresses
    #[arg(short, long, conflicts_with = "log")]
    quiet: bool,
    /// Log to stderr; RUST_LOG chooses what
    #[arg(long)]
    log: bool,
}

fn port_range(text: &str) -> Result<PortRange> {
    solana_net_utils::parse_port_range(text)
        .filter(|(start, end)| end - start >= MINIMUM_VALIDATOR_PORT_RANGE_WIDTH)
        .with_context(|| format!("expected MIN-MAX, at least {MINIMUM_VALIDATOR_PORT_RANGE_WIDTH} apart"))
}

fn main() -> Result<()> {
    let options = Options::parse();
    agave_logger::setup_with_default(if options.log { agave_logger::DEFAULT_FILTER } else { "off" });
    for port in [options.rpc_port, options.rpc_port + 1].into_iter().chain(options.gossip_port) {
        TcpListener::bind((Ipv4Addr::LOCALHOST, port)).with_context(|| format!("port {port} is not free"))?;
    }
    let _lock = ledger::lock(&options.ledger)?;
    if options.reset {
        ledger::reset(&options.ledger)?;
    }

    let validator = start(&options)?;
    signals::catch_stop();
    throttle::start();
    if !options.quiet {
        println!("JSON RPC URL: {}", validator.rpc_url());
        println!("WebSocket PubSub URL: {}", validator.rpc_pubsub_url());
    }
    signals::wait_for_stop();

    // The ledger survives an abrupt end, so a slow service need not hold the caller up.
    thread::spawn(|| {
        thread::sleep(SHUTDOWN_PATIENCE);
        signals::exit_now();
    });
    drop(validator);
    signals::exit_now()
}

fn start(options: &Options) -> Result<TestValidator> {
    let faucet_key = ledger::faucet_key(&options.ledger)?;
    let faucet_account = faucet_key.pubkey();
    let rpc = JsonRpcConfig {
        enable_rpc_transaction_history: true,
        enable_extended_tx_metadata_storage: true,
        faucet_addr: Some(faucet::serve(faucet_key, options.faucet_port.unwrap_or(0))?),
        rpc_threads: 2,
        rpc_blocking_threads: 2,
        ..JsonRpcConfig::default_for_test()
    };

    let mut genesis = TestValidatorGenesis::default();
    genesis.max_ledger_shreds = options.limit_ledger_size;
    genesis
        .ledger_path(&options.ledger)
        .rpc_config(rpc)
        .rpc_port(options.rpc_port)
        .gossip_port(options.gossip_port.unwrap_or(0))
        .port_range(options.dynamic_port_range)
        .ticks_per_slot(options.ticks_per_slot);
    if options.mint.is_some() {
        genesis.add_account_with_base64_data(faucet_account, FAUCET_LAMPORTS, SYSTEM_PROGRAM, "");
    }
    genesis
        .start_with_mint_address(options.mint.unwrap_or(faucet_account), SocketAddrSpace::Unspecified)
        .map_err(|error| anyhow!("the validator did not start: {error}"))
}
