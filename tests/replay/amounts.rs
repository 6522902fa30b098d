//! Amounts are read and written exactly.

use lastcall_sandbox::text::{decimal, money};
use lastcall_sandbox::whatif::{Action, Event, WhatIf};

use crate::files::with_steps;

fn action(step: &str) -> Action {
    match WhatIf::parse(with_steps(&[step]).as_bytes()).unwrap().steps.remove(0).event {
        Event::Act { action, .. } => action,
        wait => panic!("{wait:?}"),
    }
}

#[test]
fn no_amount_passes_through_a_float() {
    for (written, cash) in [
        (r#""9007199254.740993""#, (1 << 53) + 1),
        ("9007199254.740993", (1 << 53) + 1),
        (r#""18446744073709.551615""#, u64::MAX),
        ("0.1", 100_000),
        (r#"".5""#, 500_000),
        (r#"" 7.250000000 ""#, 7_250_000),
    ] {
        assert_eq!(
            action(&format!(r#"{{"do": "spend", "who": "a", "cash": {written}}}"#)),
            Action::Spend { cash }
        );
    }
}

#[test]
fn what_is_left_out_is_no_bound_and_the_whole_position() {
    let buy = action(r#"{"do": "buy", "who": "a", "tokens": "2.0", "limit": null}"#);
    assert_eq!(buy, Action::Buy { lots: 2, limit: None });
    let all = action(r#"{"do": "liquidate", "who": "a"}"#);
    assert_eq!(all, Action::Liquidate { portion: 1_000_000_000, min_spot: None });
    let part = action(r#"{"do": "remove", "who": "a", "percent": "12.5"}"#);
    assert_eq!(part, Action::Remove { portion: 125_000_000 });
}

#[test]
fn json_keeps_every_digit_and_prose_rounds() {
    for (atoms, decimals, exact, rounded) in [
        (0_i128, 6, "0", "0.00"),
        (-1, 6, "-0.000001", "-0.000001"),
        (12_345, 6, "0.012345", "0.0123"),
        (-1_234_567_895_000, 6, "-1234567.895", "-1,234,567.90"),
        (999_995_000, 6, "999.995", "1,000.00"),
        (1_200, 0, "1200", "1,200"),
    ] {
        assert_eq!((decimal(atoms, decimals), money(atoms, decimals)), (exact.into(), rounded.into()));
    }
}
