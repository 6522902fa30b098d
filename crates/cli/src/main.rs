//! The `lastcall` command.

// The layers, lowest first. A module uses only its own layer and those below, which tests/layers checks.

// Layer: what is typed and printed
mod input;
mod output;
mod units;

// Layer: the cluster, the wallet and the terminal
mod config;
mod session;

// Layer: the work
mod commands;
mod keeper;

use std::process::ExitCode;

use lastcall_client::Error;

use crate::commands::Cli;

/// The exit status after a transaction that may have landed, or a trade of which only part did. A script must not simply try again.
const MAY_HAVE_LANDED: u8 = 3;

#[tokio::main]
async fn main() -> ExitCode {
    let Cli { command, options } = lastcall_operator::arguments::parse();
    let format = options.output;
    let Err(error) = command.run(options).await else { return ExitCode::SUCCESS };
    format.print_error(&error);
    match error.downcast_ref() {
        Some(Error::Unknown { .. } | Error::PartlyFilled { .. }) => MAY_HAVE_LANDED.into(),
        _ => ExitCode::FAILURE,
    }
}

#[test]
fn the_arguments_are_consistent() {
    <Cli as clap::CommandFactory>::command().debug_assert();
}
