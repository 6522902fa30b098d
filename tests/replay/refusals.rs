//! A step that the rules forbid is refused with its cause, and the replay goes on unchanged.

use crate::command::replayed;
use crate::files::with_steps;

const DEPOSIT: &str = r#"{"do": "deposit", "who": "a", "tokens": "100", "max_cash": "5000"}"#;
const BUY: &str = r#"{"do": "buy", "who": "b", "tokens": "3"}"#;

#[test]
fn refused_steps_change_nothing() {
    let forbidden = [
        r#"{"do": "floor", "who": "a", "price": "40.25"}"#,
        r#"{"do": "vote", "who": "a", "c": "9"}"#,
        r#"{"do": "vote", "who": "a", "c": "0"}"#,
        r#"{"do": "remove", "who": "a", "percent": "0"}"#,
        r#"{"do": "remove", "who": "a", "percent": "100.0000001"}"#,
        r#"{"do": "liquidate", "who": "a", "percent": "429.4967297"}"#,
        r#"{"do": "buy", "who": "b", "tokens": "0"}"#,
        r#"{"do": "buy", "who": "b", "tokens": "1", "limit": "0"}"#,
        r#"{"do": "spend", "who": "b", "cash": "1"}"#,
        r#"{"do": "bid", "who": "b", "tokens": "1", "price": "0.5", "label": "low"}"#,
        r#"{"do": "bid", "who": "b", "tokens": "18446744073709551615", "price": "2"}"#,
        r#"{"do": "deposit", "who": "b", "tokens": "1", "max_cash": "99", "vote": "0"}"#,
        r#"{"do": "deposit", "who": "b", "tokens": "0", "max_cash": "99"}"#,
        r#"{"do": "cancel", "who": "b", "order": "low"}"#,
        r#"{"do": "cancel", "who": "b", "order": "unheard of"}"#,
        r#"{"do": "vote", "who": "b", "c": "2"}"#,
        r#"{"do": "stay", "who": "b"}"#,
        r#"{"do": "invite", "who": "b"}"#,
    ];
    let result = replayed(&with_steps(&[&[DEPOSIT], &forbidden[..], &[BUY]].concat()));
    for (index, step) in forbidden.iter().enumerate() {
        let report = &result["steps"][index + 1];
        assert_eq!(report["refused"], true, "{step}");
        let cause = report["error"].as_str().unwrap();
        assert!(!cause.is_empty() && !cause.contains("account") && !cause.contains("0x"), "{step}: {cause}");
    }
    assert_eq!(result["wallets"], replayed(&with_steps(&[DEPOSIT, BUY]))["wallets"]);
}

#[test]
fn only_a_resting_order_can_be_cancelled() {
    let bid = r#"{"do": "bid", "who": "b", "tokens": "1", "price": "5", "label": "x"}"#;
    let unlabelled = r#"{"do": "bid", "who": "b", "tokens": "1", "price": "5"}"#;
    let cancel = r#"{"do": "cancel", "who": "b", "order": "x"}"#;
    let fill = r#"{"do": "sell", "who": "s", "tokens": "1"}"#;
    let result = replayed(&with_steps(&[bid, cancel, unlabelled, cancel, fill, bid, fill, cancel]));
    let refused: Vec<bool> =
        result["steps"].as_array().unwrap().iter().map(|step| step["refused"] == true).collect();
    assert_eq!(refused, [false, false, false, true, false, false, false, true]);
}
