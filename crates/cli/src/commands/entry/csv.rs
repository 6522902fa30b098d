//! An event's passes for a spreadsheet. The SDK writes the same file.

use lastcall_client::{
    csv::as_text,
    entry::{ListedDoor, ListedPass, Pass},
};

use crate::output::Date;

/// The first line. Its byte-order mark makes Excel read UTF-8.
const HEADER: &str =
    "\u{feff}event,pass,holder,seats,admitted,excess,issued,last_admitted,doors,restored\r\n";

pub fn of_passes(event: &str, passes: &[ListedPass], doors: &[ListedDoor]) -> String {
    let row = |ListedPass { address, account: pass, .. }: &ListedPass| {
        let last = pass.standing_admissions().map(|it| it.time).max().map(|time| Date(time).to_string());
        let Pass { holder, seats, admitted, excess, .. } = pass;
        let (event, issued, last) = (as_text(event), Date(pass.issued), last.unwrap_or_default());
        let (doors, restored) = (as_text(&doors_of(pass, doors)), pass.restored());
        format!(
            "{event},{address},{holder},{seats},{admitted},{excess},{issued},{last},{doors},{restored}\r\n"
        )
    };
    [HEADER.to_owned()].into_iter().chain(passes.iter().map(row)).collect()
}

/// The doors of the admissions that the pass remembers, and a mark if it has forgotten others.
pub fn doors_of(pass: &Pass, doors: &[ListedDoor]) -> String {
    let name = |number: u32| match doors.iter().find(|door| door.account.number == number) {
        Some(door) => door.account.name.clone(),
        None => format!("Door {number}"),
    };
    let mut names: Vec<_> = pass.standing_admissions().map(|admission| name(admission.door)).collect();
    if pass.forgotten() > 0 {
        names.push("earlier ones not listed".to_owned());
    }
    names.join(" / ")
}
