//! Builds the programs in probes/ the way that Lastcall is built, and runs them in the VM.

mod vm;

use std::process::{Command, Output};
use std::sync::LazyLock;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use sbpf_cases::GROUPS;
use vm::Vm;

const RANDOM_PAIRS: usize = 400;

static CASES_PROGRAM: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let output = build("cases");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    std::fs::read(built("cases")).unwrap()
});

fn built(probe: &str) -> String {
    format!("{}/{probe}.so", env!("CARGO_TARGET_TMPDIR"))
}

fn build(probe: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_lastcall-sbpf"))
        .args([format!("probes/{probe}/Cargo.toml"), format!("sbpf_{probe}"), built(probe)])
        .output()
        .unwrap()
}

/// Each side of every sign bit and word boundary.
fn edges() -> Vec<u128> {
    let boundaries = [0, 7, 15, 31, 32, 63, 64, 127].map(|bit| 1u128 << bit);
    let around = boundaries.into_iter().flat_map(|value| [value - 1, value]);
    around.chain([64, 65, (1 << 64) + 1, u128::MAX, u128::MAX << 63, u128::MAX << 64]).collect()
}

/// Of any length and either sign, some with long runs of equal bits, which make carries.
fn random(rng: &mut SmallRng) -> u128 {
    let run = (u128::MAX >> rng.random_range(0..128)) << rng.random_range(0..128);
    let value: u128 = rng.random();
    let value = [value, value, value | run, value & !run][rng.random_range(0..4)] >> rng.random_range(0..128);
    if rng.random_ratio(1, 4) { !value } else { value }
}

fn matches_native(group: usize, fixed_pairs: &[(u128, u128)]) {
    let mut vm = Vm::load(&CASES_PROGRAM);
    let mut rng = SmallRng::seed_from_u64(group as u64);
    for (case, (name, native)) in GROUPS[group].iter().enumerate() {
        let random_pairs: Vec<_> = (0..RANDOM_PAIRS).map(|_| (random(&mut rng), random(&mut rng))).collect();
        let mut total = 0;
        for &(a, b) in fixed_pairs.iter().chain(&random_pairs) {
            let outcome = vm.run([group as u128, case as u128, a, b]);
            let (result, instructions) =
                outcome.unwrap_or_else(|error| panic!("{name}({a:#x}, {b:#x}): {error}"));
            assert_eq!(result, native(a, b), "{name}({a:#x}, {b:#x})");
            total += instructions;
        }
        println!("{name}: {} instructions on average", total / (fixed_pairs.len() + RANDOM_PAIRS) as u64);
    }
}

#[test]
fn arithmetic_matches_native() {
    let edges = edges();
    let pairs: Vec<_> = edges.iter().flat_map(|&a| edges.iter().map(move |&b| (a, b))).collect();
    matches_native(0, &pairs);
}

#[test]
fn calls_match_native() {
    matches_native(1, &[(0, 0), (u128::MAX, u128::MAX)]);
}

#[test]
fn copies_and_comparisons_match_native() {
    matches_native(2, &(0..132).map(|position| (position, position)).collect::<Vec<_>>());
}

#[test]
fn a_panic_aborts() {
    let missing_group = GROUPS.len() as u128;
    let error = Vm::load(&CASES_PROGRAM).run([missing_group, 0, 0, 0]).unwrap_err();
    assert!(error.contains("aborted"), "{error}");
}

#[test]
fn a_frame_over_4096_bytes_fails_the_build() {
    let output = build("oversized");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(!output.status.success());
    assert!(errors.contains("stack limit") && errors.contains("entrypoint"), "{errors}");
}
