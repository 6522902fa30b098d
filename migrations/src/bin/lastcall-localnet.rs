//! `./run localnet`

use std::{
    env,
    path::{Path, PathBuf},
    process::ExitCode,
    time::Duration,
};

use anyhow::Result;
use clap::Parser;
use lastcall_migrations::{
    localnet::{self, CASH_UNIT, Info, Localnet, ValidatorKind, WALLET_FUNDS},
    program_file::path_from_run,
};
use solana_sdk::{pubkey::Pubkey, signature::Signer};
use tokio::signal::unix::{SignalKind, signal};

const WATCH_INTERVAL: Duration = Duration::from_millis(500);

/// Starts a validator with both programs, test money, a sample market and event, and a keeper. Ctrl-C stops them.
#[derive(Parser)]
#[command(name = "./run localnet", bin_name = "./run localnet")]
struct Arguments {
    /// The RPC's port; the WebSocket takes the next. 0 picks a free one
    #[arg(long, value_name = "PORT", default_value_t = 8899)]
    rpc_port: u16,
    /// The folder for keys, logs and the ledger [default: target/localnet]
    #[arg(long)]
    dir: Option<PathBuf>,
    /// Do not start the keeper
    #[arg(long)]
    no_keeper: bool,
    /// Run on Surfpool in place of Agave. It starts sooner, and the web app can skip ahead in time
    #[arg(long)]
    surfpool: bool,
}

#[tokio::main]
async fn main() -> ExitCode {
    let arguments: Arguments = lastcall_operator::arguments::parse();
    // Whichever ends first drops the other, and dropping a localnet stops it.
    let ended = tokio::select! {
        biased;
        stopped = stop_signal() => stopped,
        failed = serve(arguments) => failed,
    };
    match ended {
        Ok(()) => {
            eprintln!("==> Stopped");
            ExitCode::SUCCESS
        }
        Err(error) => {
            lastcall_operator::echo::print_error(&error);
            ExitCode::FAILURE
        }
    }
}

async fn stop_signal() -> Result<()> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    let mut hangup = signal(SignalKind::hangup())?;
    tokio::select! {
        _ = interrupt.recv() => Ok(()),
        _ = terminate.recv() => Ok(()),
        _ = hangup.recv() => Ok(()),
    }
}

async fn serve(arguments: Arguments) -> Result<()> {
    let folder = arguments.dir.map_or_else(localnet::default_folder, Ok)?;
    let kind = if arguments.surfpool { ValidatorKind::Surfpool } else { ValidatorKind::Agave };
    let mut localnet = Localnet::start_on(kind, &folder, arguments.rpc_port).await?;
    let box_office = localnet.deploy_box_office().await?;
    eprintln!("==> Opening a sample market and a sample event");
    let market = localnet.open_sample_market().await?;
    let event = localnet.open_sample_event().await?;
    if !arguments.no_keeper {
        localnet.start_keeper().await?;
    }
    welcome(&localnet, &localnet.publish(market)?, box_office, event)?;
    loop {
        localnet.check_running()?;
        tokio::time::sleep(WATCH_INTERVAL).await;
    }
}

fn welcome(localnet: &Localnet, info: &Info, box_office: Pubkey, event: Pubkey) -> Result<()> {
    let Info { url, program_id, market, cash_mint, token_mint, .. } = info;
    let (cash, tickets) = (WALLET_FUNDS.cash / CASH_UNIT, WALLET_FUNDS.tickets);
    let cli = quoted(&path_from_run("LASTCALL_CLI")?);
    let config = quoted(&Info::config_path(&localnet.folder));
    let folder = env::current_dir().ok().and_then(|here| localnet.folder.strip_prefix(here).ok());
    println!(
        "
The localnet is ready.

  RPC          {url}
  Program      {program_id}
  Box office   {box_office}
  Market       {market}
  Event        {event}, which the wallet organises
  Cash mint    {cash_mint}
  Ticket mint  {token_mint}
  Wallet       {wallet}, with SOL, {cash} cash and {tickets} tickets
  Keys, logs   {folder}

In another terminal:

  alias lastcall=\"{cli} --config {config}\"
  lastcall markets
  lastcall book {market}
  lastcall buy {market} 2
  lastcall event show {event}

Or open the web app with ./run app. Ctrl-C stops everything.",
        wallet = localnet.wallet.pubkey(),
        folder = folder.unwrap_or(&localnet.folder).display(),
    );
    Ok(())
}

fn quoted(path: &Path) -> String {
    let text = path.display().to_string();
    let is_plain = text.chars().all(|letter| letter.is_alphanumeric() || "/._-".contains(letter));
    if is_plain { text } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
