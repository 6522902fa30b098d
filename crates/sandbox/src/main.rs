use std::io;
use std::process::ExitCode;

use lastcall_operator::{arguments, echo};
use lastcall_sandbox::commands::Command;

fn main() -> ExitCode {
    arguments::parse_plainly::<Command>().run(&mut io::stdout(), &mut io::stderr()).unwrap_or_else(|error| {
        // A reader that stops early, as `head` does, needs no message.
        if error.downcast_ref().is_none_or(|cause: &io::Error| cause.kind() != io::ErrorKind::BrokenPipe) {
            echo::print_error(&error);
        }
        ExitCode::FAILURE
    })
}
