//! An event's passes for a spreadsheet. The SDK writes the same file.

use lastcall_client::entry::{ListedDoor, ListedPass, Pass};

use crate::output::Date;

/// The first line. Its byte-order mark makes Excel read UTF-8.
const HEADER: &str =
    "\u{feff}event,pass,holder,seats,admitted,excess,issued,last_admitted,doors,restored\r\n";
/// What a spreadsheet reads as a value though it begins with a letter, if a date or nothing follows.
const VALUES: [&str; 14] =
    ["true", "false", "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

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

/// A cell that a spreadsheet reads as text. An apostrophe goes before whatever could be run or converted, and after a
/// semicolon, at which some locales split a line whatever its quotes.
fn as_text(text: &str) -> String {
    let text = text.replace(char::is_control, "\u{fffd}");
    let lower = text.to_lowercase();
    let is_value = |word: &&str| {
        lower.trim_end() == *word || lower.starts_with(word) && lower.contains(|it: char| it.is_ascii_digit())
    };
    let is_plain = text.chars().next().is_none_or(char::is_alphabetic) && !VALUES.iter().any(is_value);
    format!("\"{}{}\"", if is_plain { "" } else { "'" }, text.replace(';', ";'").replace('"', "\"\""))
}

#[test]
fn text_stays_text() {
    let cases: serde_json::Value =
        serde_json::from_str(include_str!("../../../../../tests/inputs/passes.json")).unwrap();
    for case in cases["cells"].as_array().unwrap() {
        assert_eq!(as_text(case[0].as_str().unwrap()), case[1]);
    }
}
