//! One bad file among several stops no other, and no chart replaces what it should not.

use std::fs;
use std::path::Path;

use crate::command::{Folder, run};
use crate::files::with_steps;

#[test]
fn each_file_gets_its_line_and_a_bad_one_fails_the_run() {
    let folder = Folder::new();
    let good = with_steps(&[
        r#"{"do": "deposit", "who": "a", "tokens": "100", "max_cash": "5000"}"#,
        r#"{"do": "buy", "who": "b", "tokens": "3"}"#,
    ]);
    let impossible = folder.write("impossible.json", &good.replace("39600", "100"));
    let (good, missing) = (folder.write("good.json", &good), folder.path("missing.json"));
    let bad = folder.write("bad.json", &with_steps(&[r#"{"do": "fly"}"#]));
    let output = run(&["replay", "--json", &good, &bad, &missing, &impossible, &good]);

    assert!(!output.succeeded);
    let lines = output.json_lines();
    assert_eq!(lines.len(), 5);
    assert_eq!(lines[0]["wallets"]["b"]["tokens"], "3");
    assert_eq!(lines[0], lines[4]);
    assert_eq!([&lines[1]["line"], &lines[1]["column"]], [4, 8]);
    assert!(lines[2]["error"].as_str().unwrap().starts_with("cannot read the file"));
    assert!(lines[3]["error"].as_str().unwrap().contains("expiry"), "{}", lines[3]);
    assert!(
        output.errors.starts_with(&format!("error: {bad}: line 4, column 8: step 1:")),
        "{}",
        output.errors
    );
}

#[test]
fn a_folder_takes_one_chart_for_each_file() {
    let folder = Folder::new();
    let [first, second] = ["v1.0.json", "v1.1.json"].map(|name| folder.write(name, &with_steps(&[])));
    assert!(run(&["replay", &first, &second, "--svg", &folder.path("charts")]).succeeded);
    for name in ["charts/v1.0.svg", "charts/v1.1.svg"] {
        assert!(fs::read_to_string(folder.path(name)).unwrap().starts_with("<svg"));
    }
}

#[test]
fn a_chart_overwrites_no_input_and_no_other_chart() {
    let folder = Folder::new();
    let [first, second] = ["a.json", "b.json"].map(|name| folder.write(name, &with_steps(&[])));
    assert!(run(&["replay", "--svg", &first, &second]).errors.starts_with("--svg takes a folder or"));
    assert_eq!(fs::read_to_string(&first).unwrap(), with_steps(&[]));

    let chart = folder.path("one.svg");
    assert!(run(&["replay", &first, &second, "--svg", &chart]).errors.contains("would be overwritten"));
    assert!(!Path::new(&chart).exists());
}
