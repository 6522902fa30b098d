//! `pass`, `door` and `entrance`: from a ticket to a seat taken.

mod csv;
mod door;
mod entrance;
mod pass;
mod restore;
mod scan;

pub use door::DoorCommand;
pub use entrance::EntranceCommand;
use lastcall_client::{Receipt, entry::ListedEntrance};
pub use pass::PassCommand;

use crate::output::Record;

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
