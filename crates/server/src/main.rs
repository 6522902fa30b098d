//! The `lastcall-server` command.

use std::process::ExitCode;

use lastcall_operator::{arguments, echo::print_error};

#[tokio::main]
async fn main() -> ExitCode {
    let Err(error) = lastcall_server::service::run(arguments::parse()).await else {
        return ExitCode::SUCCESS;
    };
    print_error(&error);
    ExitCode::FAILURE
}
