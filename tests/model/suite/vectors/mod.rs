//! Test vectors for the SDK's and the app's copies of the engine's rules. See docs/testing.md.
//!
//! Each file has one case to a line. Numbers are decimal strings, and accounts' bytes are in base64.

mod auctions;
mod numbers;
mod pools;

use std::collections::BTreeMap;
use std::fmt::Display;

use base64::prelude::{BASE64_STANDARD, Engine};
use lastcall_engine::Standing;
use lastcall_engine::math::Fixed;
use lastcall_model::generated::check_input;
use lastcall_model::life::{Life, Scale};
use serde_json::{Value, json};

/// The lives that cases are taken from. `LASTCALL_SEEDS` does not change them, since the files are committed.
fn lives() -> impl Iterator<Item = (u64, Life)> {
    (0..1_000).map(|seed| (seed, Life::new(seed, Scale::Any).probing_one_in(u64::MAX)))
}

/// A few cases for each corner, each from another life, which keeps a file small and varied.
struct Selection {
    cases_per_corner: usize,
    seeds_by_corner: BTreeMap<&'static str, Vec<u64>>,
    cases: Vec<Value>,
}

impl Selection {
    fn new(cases_per_corner: usize) -> Self {
        Self { cases_per_corner, seeds_by_corner: BTreeMap::new(), cases: Vec::new() }
    }

    /// `corners` names every corner of the file, and says whether this case reaches it.
    fn offer(&mut self, seed: u64, corners: &[(&'static str, bool)], describe: impl FnOnce() -> Value) {
        let mut is_wanted = false;
        for &(corner, is_reached) in corners {
            let seeds = self.seeds_by_corner.entry(corner).or_default();
            is_wanted |= is_reached && seeds.len() < self.cases_per_corner && !seeds.contains(&seed);
        }
        if is_wanted {
            let reached: Vec<_> = corners.iter().filter(|corner| corner.1).map(|corner| corner.0).collect();
            for corner in &reached {
                self.seeds_by_corner.entry(corner).or_default().push(seed);
            }
            let mut case = describe();
            case["seed"] = seed.into();
            case["corners"] = reached.into();
            self.cases.push(case);
        }
    }

    fn check(self, file: &str) {
        let missed: Vec<_> = self.seeds_by_corner.iter().filter(|(_, seeds)| seeds.is_empty()).collect();
        assert!(missed.is_empty() && !self.cases.is_empty(), "no case of {file} reaches {missed:?}");
        check_file(file, &[("cases", self.cases)]);
    }
}

fn check_file(file: &str, sections: &[(&str, Vec<Value>)]) {
    let section = |(name, cases): &(&str, Vec<Value>)| {
        let lines: Vec<_> = cases.iter().map(|case| with_sorted_keys(case).to_string()).collect();
        format!("\"{name}\": [\n{}\n]", lines.join(",\n"))
    };
    check_input(file, &format!("{{{}}}\n", sections.iter().map(section).collect::<Vec<_>>().join(",\n")));
}

/// Another crate of the workspace can turn on `preserve_order`, which must not change the files.
fn with_sorted_keys(case: &Value) -> Value {
    let mut case = case.clone();
    case.sort_all_objects();
    case
}

fn number(value: impl Display) -> Value {
    json!(value.to_string())
}

fn numbers<const COUNT: usize>(values: [u64; COUNT]) -> Value {
    values.into_iter().map(number).collect()
}

fn nearest(value: Fixed) -> u64 {
    (value + Fixed::from_fraction(1 << 63)).whole
}

fn bytes(bytes: &[u8]) -> Value {
    json!(BASE64_STANDARD.encode(bytes))
}

/// A position as the program's `view_position` returns it.
fn standing_bytes(standing: &Standing) -> Value {
    bytes(&borsh::to_vec(standing).unwrap())
}
