//! Every file in tests/scenarios and tests/sales gives its expected result on the compiled program.

use std::fs;

use lastcall_model::real::Real;
use serde_json::Value;

use crate::command::run;
use crate::files::in_checkout;

fn real(text: &str) -> Real {
    text.parse().unwrap()
}

/// What is absent counts as zero.
fn number(value: &Value) -> Real {
    value.as_str().map_or_else(Real::default, real)
}

fn differences(scenario: &Value, expected: &Value, got: &Value) -> Vec<String> {
    let atom = |field: &str| Real::from(10).powi(-(scenario["market"][field].as_i64().unwrap() as i32));
    let (cash_atom, token_atom) = (atom("cash_decimals"), atom("token_decimals"));
    let steps = expected["steps"].as_array().unwrap();
    let turnover: Real = steps.iter().map(|step| number(&step["cash"])).sum();
    let slack = &cash_atom * 100 + turnover * real("1e-7");
    assert_eq!(got["steps"].as_array().map(Vec::len), Some(steps.len()), "{got}");

    let mut found = Vec::new();
    for (index, want) in steps.iter().enumerate() {
        let have = &got["steps"][index];
        let matches = |(field, value): (&String, &Value)| {
            let excess = number(&have[field]) - number(value);
            match field.as_str() {
                _ if have[field].is_null() => false,
                "refused" | "frozen" | "tokens" => have[field] == *value,
                // One trade, which must be rounded in the pool's favour.
                "cash" if expected["exact"] == true => {
                    let deposited = number(&scenario["steps"][0]["max_cash"]);
                    let is_buy = scenario["steps"][index]["do"] == "buy";
                    let (gain, reserve) =
                        if is_buy { (excess, deposited + number(value)) } else { (-excess, deposited) };
                    gain >= Real::default() && gain <= reserve * real("1e-15") + &cash_atom
                }
                "cash" => excess.abs() <= slack,
                "c" => excess.abs() <= real("1e-8"),
                "spot" => excess.abs() <= number(value) * real("1e-6") + &cash_atom,
                other => panic!("unknown field {other}"),
            }
        };
        if have["refused"] != want["refused"] || !want.as_object().unwrap().iter().all(matches) {
            found.push(format!("step {} is {have}, expected {want}", index + 1));
        }
    }

    let Some(wallets) = expected["wallets"].as_object() else { return found };
    for (name, want) in wallets {
        let have = &got["wallets"][name];
        let error = |field: &str| (number(&have[field]) - number(&want[field])).abs();
        if error("cash") > slack || error("tokens") >= token_atom.clone().max(real("1e-4")) {
            found.push(format!("{name} got {have}, expected {want}"));
        }
    }
    let total = |field: &str| -> Real {
        got["wallets"].as_object().unwrap().values().map(|wallet| number(&wallet[field])).sum()
    };
    let (cash, tokens) = (total("cash"), total("tokens"));
    if cash < -slack || cash > real("1e-7") || tokens.abs() > real("1e-7") {
        found.push(format!("the wallets together got {cash} cash and {tokens} tokens"));
    }
    found
}

fn read(path: &str) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

#[test]
fn every_scenario_gives_its_expected_result() {
    let folders = ["tests/scenarios", "tests/sales"].map(|folder| fs::read_dir(in_checkout(folder)).unwrap());
    let paths = folders.into_iter().flatten().map(|entry| entry.unwrap().path());
    let stems = paths.filter_map(|path| Some(path.to_str()?.strip_suffix(".expected.json")?.to_owned()));
    let files: Vec<String> = stems.map(|stem| stem + ".json").collect();
    let output =
        run(&["replay", "--json"].into_iter().chain(files.iter().map(String::as_str)).collect::<Vec<_>>());
    assert!(output.succeeded, "{}", output.errors);

    let results = output.json_lines();
    assert_eq!(results.len(), files.len());
    let mut failures = Vec::new();
    for (file, got) in files.iter().zip(&results) {
        let expected = read(&format!("{}.expected.json", file.strip_suffix(".json").unwrap()));
        failures
            .extend(differences(&read(file), &expected, got).first().map(|first| format!("{file}: {first}")));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_comparison_notices_each_kind_of_difference() {
    let stem = in_checkout("tests/scenarios/not-yours").display().to_string();
    let (scenario, expected) = (read(&format!("{stem}.json")), read(&format!("{stem}.expected.json")));
    assert_eq!(differences(&scenario, &expected, &expected), [""; 0]);
    for (place, wrong) in [
        ("/steps/2/refused", Value::Null),
        ("/steps/5/tokens", "8".into()),
        ("/steps/5/cash", "414.72".into()),
        ("/steps/5/spot", "42.7231".into()),
        ("/steps/5/c", "1.0000001".into()),
        ("/steps/5/frozen", vec!["a"].into()),
        ("/wallets/a/tokens", "6".into()),
        ("/wallets/u/cash", "0.000001".into()),
    ] {
        let mut got = expected.clone();
        *got.pointer_mut(place).unwrap() = wrong;
        assert!(!differences(&scenario, &expected, &got).is_empty(), "{place}");
    }
}
