//! The parts of a preview or a result that several commands print.

use lastcall_client::{Receipt, entry::ListedEntrance};

use crate::output::Record;

pub fn heading(entrance: &ListedEntrance) -> Record {
    Record::new()
        .with("market", entrance.keys.market)
        .with("name", &*entrance.account.name)
        .detail("entrance", entrance.keys.entrance)
        .with("organiser", entrance.keys.organiser)
}

pub fn signatures(receipts: &[Receipt]) -> Vec<Record> {
    receipts.iter().map(|receipt| Record::new().with("signature", receipt.signature)).collect()
}
