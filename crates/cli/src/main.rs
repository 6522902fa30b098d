//! The `lastcall` command.

mod commands;
mod config;
mod input;
mod keeper;
mod output;
mod session;
mod shortage;
mod units;
mod venue;

use std::process::ExitCode;

use clap::Parser;
use lastcall_client::Error;

use crate::{commands::Command, config::Options};

/// A script must not simply try again after this one.
const MAY_HAVE_LANDED: u8 = 3;

/// Trade things that expire, on Solana.
///
/// Amounts are in whole units, and prices in cash per lot. A time is a date (2027-06-30T20:00+02:00) or a
/// duration from now by the chain's clock (2h).
#[derive(Parser)]
#[command(name = "lastcall", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[tokio::main]
async fn main() -> ExitCode {
    let Cli { command, options } = lastcall_operator::arguments::parse();
    let format = options.output;
    let Err(error) = command.run(options).await else { return ExitCode::SUCCESS };
    format.print_error(&error);
    match error.downcast_ref() {
        Some(Error::Unknown { .. }) => MAY_HAVE_LANDED.into(),
        _ => ExitCode::FAILURE,
    }
}

#[test]
fn the_arguments_are_consistent() {
    <Cli as clap::CommandFactory>::command().debug_assert();
}
