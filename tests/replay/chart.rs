//! The chart is well-formed whatever the file says, and a name is only ever text.

use std::fs;

use roxmltree::Document;
use serde_json::json;

use crate::command::{Folder, run};
use crate::files::with_steps;

/// The chart and the printed story.
fn drawn(what_if: &str) -> (String, String) {
    let folder = Folder::new();
    let output = run(&["replay", &folder.write("<b>&.json", what_if), "--svg", &folder.path("chart.svg")]);
    assert!(output.succeeded, "{}", output.errors);
    (fs::read_to_string(folder.path("chart.svg")).unwrap(), output.out)
}

fn deposit(who: &str, floor: u32) -> String {
    json!({"do": "deposit", "who": who, "tokens": 100, "max_cash": 5000, "floor": floor}).to_string()
}

#[test]
fn names_stay_text() {
    let steps =
        [deposit("<script>a</script>", 40), deposit("\"'&amp;]]>", 30), deposit("\u{1b}[2J\u{0}x", 20)];
    let about = format!("{{\"about\": {},", json!("</text><a> \u{202e}\u{ffff}\u{7}"));
    let (chart, story) = drawn(&with_steps(&steps.each_ref().map(String::as_str)).replacen('{', &about, 1));

    let document = Document::parse(&chart).unwrap();
    assert!(!document.descendants().any(|node| ["script", "a", "b"].contains(&node.tag_name().name())));
    let texts: Vec<&str> = document.descendants().filter_map(|node| node.text()).map(str::trim).collect();
    for text in [
        "<b>&",
        "<script>a</script>: 40",
        "\"'&amp;]]>: 30",
        r"\u{1b}[2J\u{0}x: 20",
        r"</text><a> \u{202e}\u{ffff}\u{7}",
    ] {
        assert!(texts.contains(&text), "{text} is not among {texts:?}");
    }
    assert!(!story.contains(|character: char| character.is_control() && character != '\n'), "{story:?}");
}

#[test]
fn every_mark_is_on_the_page_in_odd_markets() {
    let crowd: Vec<String> = (1..=40).map(|floor| deposit(&format!("provider {floor}"), floor)).collect();
    let sell_out = r#"{"do": "buy", "who": "b", "tokens": 100}"#;
    let expire = r#"{"do": "wait", "until": 4000000000}"#;
    for steps in [vec![], vec![expire], vec![&crowd[0], sell_out], crowd.iter().map(String::as_str).collect()]
    {
        let (chart, _) = drawn(&with_steps(&steps));
        for node in Document::parse(&chart).unwrap().descendants() {
            let places =
                ["x", "y", "x1", "x2", "y1", "y2", "points"].iter().filter_map(|name| node.attribute(*name));
            for place in places.flat_map(|text| text.split([' ', ','])) {
                assert!((0.0..=1040.0).contains(&place.parse::<f64>().unwrap()), "{node:?}");
            }
        }
    }
}
