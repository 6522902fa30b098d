use std::io;
use std::process::ExitCode;

use clap::Parser;
use lastcall_sandbox::commands::Command;
use lastcall_sandbox::text::printable;

fn main() -> ExitCode {
    Command::parse().run(&mut io::stdout(), &mut io::stderr()).unwrap_or_else(|error| {
        // A reader that stops early, as `head` does, needs no message.
        if error.downcast_ref().is_none_or(|cause: &io::Error| cause.kind() != io::ErrorKind::BrokenPipe) {
            eprintln!("error: {}", printable(&format!("{error:#}")));
        }
        ExitCode::FAILURE
    })
}
