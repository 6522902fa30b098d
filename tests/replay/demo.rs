//! The demo tells its whole story, and the docs show its chart.

use std::fs;

use roxmltree::Document;

use crate::command::{Folder, run};
use crate::files::in_checkout;

#[test]
fn the_demo_goes_from_first_deposit_to_last_claim() {
    let folder = Folder::new();
    let output = run(&["demo", "--svg", &folder.path("demo.svg")]);
    assert!(output.succeeded, "{}", output.errors);

    let mut rest = output.out.as_str();
    for event in [
        "venue is invited",
        "venue deposits 120 tokens",
        "fan club buys 8 tokens",
        "frozen: promoter",
        "Boundary: c moves from 1 to",
        "frozen: venue",
        "the ask of sponsor sells 9 tokens for 378.00",
        "Auction: ",
        "the ask of sponsor sells 6 tokens for 156.00",
        "Who got what",
    ] {
        rest =
            rest.split_once(event).unwrap_or_else(|| panic!("no {event:?} in its turn:\n{}", output.out)).1;
    }

    let chart = fs::read_to_string(folder.path("demo.svg")).unwrap();
    let document = Document::parse(&chart).unwrap();
    let shapes = |id: &str, shape: &str| {
        let group = document.descendants().find(|node| node.attribute("id") == Some(id)).unwrap();
        group.children().filter(|node| node.has_tag_name(shape)).count()
    };
    assert_eq!(shapes("price", "polyline"), 1);
    assert_eq!(shapes("floors", "text"), 3);
    assert_eq!(shapes("frozen-share", "polygon"), 1);
    assert_eq!(shapes("boundaries", "line"), 2 * 3, "the boundaries of two votes, on three panels");
    assert_eq!(shapes("auction", "polygon"), 1);

    let in_docs = fs::read_to_string(in_checkout("docs/images/demo.svg")).unwrap();
    assert!(chart == in_docs, "run ./run demo --svg docs/images/demo.svg");
}
