//! A fault in a file is reported with its place and its cause.

use lastcall_sandbox::whatif::WhatIf;

use crate::files::with_steps;

fn message(text: &str) -> String {
    WhatIf::parse(text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn faults_in_a_step() {
    for (step, column, cause) in [
        (
            r#"{"do": "buy", "who": "a", "tokens": "1.5"}"#,
            37,
            r#" (buy): "tokens" is "1.5", a fraction of a lot"#,
        ),
        (
            r#"{"do": "buy", "who": "a", "tokens":  -1}"#,
            38,
            r#" (buy): "tokens" is -1, but cannot be negative"#,
        ),
        (
            r#"{"do": "buy", "who": "a", "tokens":1e3}"#,
            36,
            r#" (buy): "tokens" is 1e3, but must be a number in"#,
        ),
        (
            r#"{"do": "buy", "who": "a", "tokens": "1,000"}"#,
            37,
            r#" (buy): "tokens" is "1,000", and a comma"#,
        ),
        (
            r#"{"do": "buy", "who": "a", "tokens": null}"#,
            37,
            r#" (buy): "tokens" is null, but must be a number"#,
        ),
        (r#"{"do": "buy", "who": "a"}"#, 1, r#" (buy): "tokens" is missing"#),
        (r#"{"do": "buy", "tokns": "1"}"#, 15, r#" (buy): unknown field "tokns"; did you mean "tokens"?"#),
        (
            r#"{"do": "stay", "price": "1"}"#,
            16,
            r#" (stay): unknown field "price"; expected one of: do, who, about"#,
        ),
        (r#"{"do": "stay", "who": "a", "who": "b"}"#, 28, r#" (stay): "who" is given twice"#),
        (r#"{"do": "stay", "who": " "}"#, 23, r#" (stay): "who" is " ", but must not be blank"#),
        (r#"{"do": "stay", "who": 7}"#, 23, r#" (stay): "who" is 7, but must be text"#),
        (r#"{"do": "Buy"}"#, 8, r#": "do" is "Buy", which is unknown; did you mean "buy"?"#),
        (
            r#"{"do": "bid", "to_auction": true}"#,
            15,
            r#" (bid): unknown field "to_auction"; expected one of"#,
        ),
        (
            r#"{"do": "ask", "who": "a", "to_auction": "yes"}"#,
            41,
            r#" (ask): "to_auction" is "yes", but must be true or false"#,
        ),
        (r#"{}"#, 1, r#": "do" is missing"#),
        (r#"[1]"#, 1, " must be an object in { }, not a list"),
        (r#"{"do": "wait", "until": 5}"#, 25, r#" (wait): "until" is 5, but the clock is at 10 already"#),
        (
            r#"{"do": "spend", "who": "a", "cash": "0.0000001"}"#,
            37,
            r#" (spend): "cash" is "0.0000001", but can have at most 6 decimals"#,
        ),
        (
            r#"{"do": "spend", "who": "a", "cash": "18446744073710"}"#,
            37,
            r#" (spend): "cash" is "18446744073710", above the limit of 18446744073709.551615"#,
        ),
    ] {
        let message = message(&with_steps(&[r#"{"do": "wait", "until": 10}"#, step]));
        assert!(message.starts_with(&format!("line 5, column {column}: step 2{cause}")), "{message}");
    }
}

#[test]
fn faults_in_the_market() {
    for (from, to, cause) in [
        (r#""fee_bps""#, r#""fee""#, r#"unknown field "fee""#),
        (r#", "guard": false"#, "", r#""guard" is missing"#),
        ("false", r#""no""#, r#""guard" is "no", but must be true or false"#),
        (
            "next-bid",
            "dutch",
            r#""auction" is "dutch", which is unknown; expected one of: next-bid, uniform"#,
        ),
        (
            "false",
            r#"false, "pool": "invite""#,
            r#""pool" is "invite", which is unknown; did you mean "invited"?"#,
        ),
        ("false", r#"false, "pool": "invited""#, r#""epoch" is 3600, but an invited pool has none"#),
        (r#""epoch": 3600"#, r#""pool": "invited""#, r#""guard" is false, but an invited pool has none"#),
        ("3600,", "0.5,", r#""epoch" is 0.5, but must be a whole number"#),
        ("3600,", "0,", r#""epoch" is 0, which the market refuses. The epoch must"#),
        ("36000", "0", r#""retrieval" is 0, which the market refuses"#),
        ("39600", "36000", r#""expiry" is 36000, which the market refuses"#),
        (": 30,", ": 9000,", r#""fee_bps" is 9000, which the market refuses"#),
        ("false", r#"false, "c_step": 0.9"#, r#""c_step" is 0.9, which the market refuses"#),
        ("0.25", "0.001", r#""c_min" is "0.001", which the market refuses"#),
        (r#""4""#, "101", r#""c_max" is 101, which the market refuses"#),
        (r#""c": "1""#, r#""c": 5"#, r#""c" is 5, which the market refuses"#),
        (": 6,", ": 300,", r#""cash_decimals" is 300, above the limit of 18"#),
    ] {
        let message = message(&with_steps(&[]).replace(from, to));
        assert!(
            message.starts_with("line 2, ") && message.contains(&format!("market: {cause}")),
            "{message}"
        );
    }
}

#[test]
fn faults_in_the_json() {
    assert_eq!(message(" \n"), "the file is empty");
    for (text, place, cause) in [
        ("{\n \"é\": 1\n \"c\": 2}", "2, column 8", "expected comma"),
        ("{\"steps\": [1 000]}", "1, column 13", "expected comma"),
        ("{\n \"who\": \"ann,\n \"c\": 2}", "2, column 9", "needs a straight closing quote"),
        ("{\"who\": \"ann”, \"c\": 2}", "1, column 17", "curly quote"),
        ("{‘who’: 1}", "1, column 2", "curly quote"),
        ("{\"guard\": False }", "1, column 11", r#"unexpected "False""#),
        ("{\u{200b}}", "1, column 2", r#"unexpected "\u{200b}""#),
        ("{} /* note", "1, column 4", "unterminated comment"),
        ("{}\n```", "2, column 1", "Markdown fence"),
        ("One:\n```\n{}\n```\nTwo:\n```\n{}\n```", "6, column 1", "a second Markdown block"),
    ] {
        let message = message(text);
        assert!(message.starts_with(&format!("line {place}: ")) && message.contains(cause), "{message}");
    }
    assert_eq!(message("{} x"), "line 1, column 4: not valid JSON: trailing characters");
    for opening in ["[", "{\"a\":"] {
        assert!(message(&opening.repeat(100_000)).ends_with("not valid JSON: recursion limit exceeded"));
    }
}

#[test]
fn a_message_quotes_little_and_no_control_codes() {
    let field = format!(r#"{{"\u001b[2J{}": 1}}"#, "x".repeat(10_000));
    let message = message(&field);
    assert!(message.contains(r"\u{1b}[2J") && message.len() < 200, "{message}");
}

#[test]
fn every_cut_of_a_file_is_refused_with_a_place() {
    let text = with_steps(&[r#"{"do": "bid", "who": "Zoë", "tokens": 1, "price": "2.5", "label": "é"}"#]);
    for length in 1..text.trim_end().len() {
        assert!(WhatIf::parse(&text.as_bytes()[..length]).unwrap_err().position.is_some(), "{length}");
    }
}
