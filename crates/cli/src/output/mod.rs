//! Prints results as text or JSON. Both come from one [`Record`], so they cannot disagree.

mod record;
pub mod safe;
mod values;

use std::{
    fmt,
    io::{self, IsTerminal, Write},
};

use anyhow::{Context, Result};
use clap::ValueEnum;
use lastcall_client::{BoxOfficeError, Error, Warning, record::Gap};
use lastcall_operator::echo;
pub use record::Record;
pub use values::{Amount, Date, Decimal, pool_name, span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    JsonCompact,
    // Only the record's commands take it. Their warnings and errors are text.
    Csv,
}

/// An error's context that replaces its message, and leaves its name and number for scripts.
#[derive(Debug)]
pub struct Reworded(pub String);

impl fmt::Display for Reworded {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl Format {
    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::JsonCompact)
    }

    pub fn print(self, record: &Record) -> Result<()> {
        write_out(self.render(record).as_bytes())
    }

    /// Prints on standard error, where JSON takes one line, as warnings and errors do.
    pub fn print_aside(self, record: &Record) {
        eprint!("{}", if self.is_json() { Self::JsonCompact } else { self }.render(record));
    }

    pub fn print_warning(self, warning: Warning) {
        if !self.is_json() {
            return eprintln!("warning: {warning}.\n");
        }
        let warning = Record::new().with("message", warning.to_string()).with("name", format!("{warning:?}"));
        self.print_aside(&Record::new().with("warning", warning));
    }

    /// How to tell of a node that is slow. A script that asked for JSON finds only the error on standard error.
    pub fn wait_notice(self) -> fn(&str) {
        if !self.is_json() || io::stderr().is_terminal() { echo::print_wait } else { |_| {} }
    }

    pub fn print_error(self, error: &anyhow::Error) {
        let mut message = error.downcast_ref().map_or_else(|| format!("{error:#}"), Reworded::to_string);
        message = echo::abridged(&message);
        // The client gives this way out, and knows no flags.
        if message.ends_with("use another token account") {
            message += ", which --cash-account or --token-account names";
        }
        message += match error.downcast_ref() {
            Some(Error::NoBoxOffice(_)) => ", which --box-office-id gives",
            Some(Error::NoMarket { .. }) => {
                ". If so, `lastcall trades` has its result, and `lastcall statement` your part in it"
            }
            Some(Error::NoSale { .. }) => {
                ". `lastcall event export` has what it sold, and its organiser can look for anything left with \
                 `lastcall event recover`"
            }
            Some(cause) if cause.sale_reason() == Some(BoxOfficeError::RentFloatEmpty) => {
                ", with `lastcall event fund`"
            }
            _ => "",
        };
        if !self.is_json() {
            return eprintln!("error: {}", safe::line(&message));
        }
        let cause = error.downcast_ref::<Error>();
        let reason = cause.and_then(Error::reason).map(|reason| (reason.name(), u32::from(reason)));
        let of_sale = cause.and_then(Error::sale_reason).map(|reason| (reason.name(), u32::from(reason)));
        let (name, number) = reason.or(of_sale).unzip();
        let signature = match cause {
            Some(Error::Unknown { signature, .. }) => Some(*signature),
            Some(Error::Refused(refusal)) => refusal.signature,
            _ => None,
        };
        let error = Record::new()
            .with("message", message)
            .with("name", name)
            .with("number", number)
            .with("signature", signature);
        self.print_aside(&Record::new().with("error", error));
    }

    pub fn render(self, record: &Record) -> String {
        let json = match self {
            Self::Text | Self::Csv => return record.to_string(),
            Self::Json => serde_json::to_string_pretty(record),
            Self::JsonCompact => serde_json::to_string(record),
        };
        safe::json(&json.expect("a record's keys are strings")) + "\n"
    }
}

/// Writes a part of the record, and warns of its gaps, since a file is often saved unread.
pub fn write_csv(file: &str, gaps: &[Gap]) -> Result<()> {
    for gap in gaps {
        eprintln!("warning: the record has a gap: {gap}.");
    }
    write_out(file.as_bytes())
}

/// Writes to standard output. A reader that has had enough, like `head`, is no failure.
pub fn write_out(bytes: &[u8]) -> Result<()> {
    match io::stdout().write_all(bytes) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("the command succeeded, but its result cannot be printed"),
    }
}
