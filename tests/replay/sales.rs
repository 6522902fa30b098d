//! The `sale` step, beyond the results in tests/sales.

use serde_json::json;

use crate::command::replayed;
use crate::files::with_steps;

const SALE: &str = r#"{"do": "sale", "who": "v", "tokens": "40", "price": "50"}"#;
const BUY: &str = r#"{"do": "buy", "who": "t", "tokens": "3"}"#;

#[test]
fn a_refused_sale_names_its_cause_and_changes_nothing() {
    let late =
        [r#"{"do": "wait", "until": 36000}"#, r#"{"do": "sale", "who": "w", "tokens": "1", "price": "5"}"#];
    let refused = [
        (SALE, "one sale"),
        (r#"{"do": "sale", "who": "w", "tokens": "0", "price": "50"}"#, "seats"),
        (r#"{"do": "sale", "who": "w", "tokens": "9", "price": "0"}"#, "lowest"),
        (r#"{"do": "sale", "who": "w", "tokens": "9", "price": "50", "highest": "49"}"#, "highest"),
    ];
    let result =
        replayed(&with_steps(&[&[SALE], &refused.map(|(step, _)| step)[..], &[BUY], &late].concat()));
    for (step, cause) in (1..).zip(refused.map(|(_, cause)| cause)).chain([(7, "Retrieval")]) {
        assert!(
            result["steps"][step]["error"].as_str().unwrap().contains(cause),
            "{}",
            result["steps"][step]
        );
    }
    assert_eq!(result["wallets"]["v"], replayed(&with_steps(&[SALE, BUY]))["wallets"]["v"]);
    assert_eq!(result["wallets"]["w"], json!({"cash": "0", "tokens": "0"}));
}

#[test]
fn each_of_two_sales_keeps_its_own_periods_and_pays_its_own_organiser() {
    let second = r#"{"do": "sale", "who": "w", "tokens": "1", "price": "45"}"#;
    let waits = [1_200, 2_359, 2_360].map(|until| format!(r#"{{"do": "wait", "until": {until}}}"#));
    let result = replayed(&with_steps(&[SALE, &waits[0], second, &waits[1], &waits[2], BUY]));
    // 50 and then 45, each times (73 / 75)², rounded up.
    assert_eq!(
        [0, 1, 2, 3, 4].map(|step| &result["steps"][step]["best_ask"]),
        ["50", "47.4", "45", "45", "42.7"]
    );
    assert_eq!(result["wallets"]["w"], json!({"cash": "42.7", "tokens": "-1"}));
    assert_eq!(result["wallets"]["v"]["tokens"], "-2");
}

#[test]
fn a_sale_that_meets_more_bids_than_a_transaction_can_fill_serves_them_all() {
    let mut steps = vec![r#"{"do": "bid", "who": "t", "tokens": "1", "price": "60"}"#; 2_100];
    steps.push(
        r#"{"do": "sale", "who": "v", "tokens": "3000", "price": "50", "lowest": "50", "highest": "50"}"#,
    );
    let result = replayed(&with_steps(&steps));
    assert_eq!([&result["steps"][2_100]["tokens"], &result["steps"][2_100]["cash"]], ["2100", "126000"]);
    assert_eq!(result["wallets"]["v"], json!({"cash": "126000", "tokens": "-2100"}));
}
