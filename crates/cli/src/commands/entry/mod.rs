//! `pass`, `door` and `entrance`: from a ticket to a seat taken.

mod csv;
mod door;
mod door_file;
mod door_name;
mod entrance;
mod pass;
mod record;
mod restore;
mod scan;

use std::path::Path;

use anyhow::Result;
pub use door::DoorCommand;
pub use entrance::EntranceCommand;
use lastcall_client::{Receipt, entry::ListedEntrance};
use lastcall_operator::{file, text};
pub use pass::PassCommand;

use crate::output::{Format, Record};

fn heading(entrance: &ListedEntrance) -> Record {
    Record::new()
        .with("market", entrance.keys.market)
        .with("name", &*entrance.account.name)
        .detail("entrance", entrance.keys.entrance)
        .with("organiser", entrance.keys.organiser)
}

fn signatures(receipts: &[Receipt]) -> Vec<Record> {
    receipts.iter().map(|receipt| Record::new().with("signature", receipt.signature)).collect()
}

/// Prints on standard error, where JSON takes one line, as warnings and errors do.
fn print_aside(format: Format, record: &Record) {
    eprint!("{}", if format == Format::Text { format } else { Format::JsonCompact }.render(record));
}

fn read_text(path: &Path, max_bytes: usize) -> Result<String> {
    Ok(text::decode(&file::read(path, max_bytes as u64)?)?)
}
