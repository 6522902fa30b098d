//! The examples show what they say, and the docs' own file runs.

use std::fs;

use serde_json::{Value, json};

use crate::command::replayed;
use crate::files::in_checkout;

fn example(name: &str) -> Value {
    replayed(&fs::read_to_string(in_checkout(&format!("examples/{name}.json"))).unwrap())
}

fn refused_steps(result: &Value) -> Vec<usize> {
    let steps = result["steps"].as_array().unwrap().iter().enumerate();
    steps.filter(|(_, step)| step["refused"] == true).map(|(index, _)| index).collect()
}

#[test]
fn when_supply_vanishes_the_books_and_the_auction_serve_the_fans() {
    let result = example("supply-vanishes");
    assert_eq!(refused_steps(&result), [6], "the latecomer finds the curve sold out");
    assert_eq!(result["wallets"]["latecomer"], json!({"cash": "-4400", "tokens": "2"}));
    assert_eq!(result["auction"], json!({"cash": "1500", "tokens": "1"}));
    assert_eq!(result["wallets"]["venue"]["tokens"], "-20");
}

#[test]
fn when_demand_vanishes_floors_stop_the_curve_and_the_auction_sells_all() {
    let result = example("demand-vanishes");
    assert_eq!(result["steps"][5]["frozen"], json!(["cautious"]));
    assert_eq!(refused_steps(&result), [7], "the last floor stops the tour operator");
    for provider in ["cautious", "bold"] {
        assert_eq!(result["wallets"][provider]["tokens"], "-50");
    }
}

#[test]
fn the_file_in_the_docs_runs() {
    let page = fs::read_to_string(in_checkout("docs/replay.md")).unwrap();
    let result = replayed(page.split("```json").nth(1).unwrap().split("```").next().unwrap());
    assert_eq!(result["wallets"]["fan"]["tokens"], "3");
    assert_eq!(result["auction"]["tokens"], "10");
}

#[test]
fn a_stranger_who_votes_takes_a_tenth_of_an_open_pool() {
    let result = example("stranger-votes");
    assert_eq!(result["wallets"]["stranger"]["tokens"], "0");
    assert!(result["wallets"]["stranger"]["cash"].as_str().unwrap().starts_with("3967.9"));
}

#[test]
fn the_box_office_fills_the_house_with_no_cash() {
    let result = example("season");
    assert_eq!(refused_steps(&result), [0; 0]);
    assert_eq!(result["wallets"]["organiser"], json!({"cash": "18898.3", "tokens": "-400"}));
    assert_eq!([0, 2, 14].map(|step| &result["steps"][step]["best_ask"]), ["50", "85.8", "30"]);
}
