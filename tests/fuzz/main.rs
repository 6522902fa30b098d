//! `./run fuzz`: random lives of the engine, damaged what-if files for the replay parser, and the adversary.

mod files;
mod searches;

use std::panic::catch_unwind;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;
use lastcall_model::life::{Life, Scale};

const STEPS_PER_PROBE: u64 = 8;
const FILES_PER_ROUND: u64 = 8;
const OPERATIONS_PER_SEARCH: u64 = 20_000;
const REPORT_EVERY: Duration = Duration::from_secs(10);

/// Fuzzes the engine and the replay parser, and prints the seed of the first failure.
///
/// Each round is one market's life, with every property checked, and a few damaged files. After the rounds, a
/// stranger searches invited and fixed pools for a way to take an honest user's funds.
#[derive(Parser)]
#[command(name = "./run fuzz")]
struct Options {
    /// Stop after the round that reaches this many market steps and files
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = clap::value_parser!(u64).range(1..))]
    operations: u64,
    /// The first round's and the first search's seed; later ones count up from it [default: random]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// How many random markets the stranger searches [default: one for every 20,000 operations]
    #[arg(long, value_name = "N")]
    searches: Option<u64>,
}

#[derive(Default)]
struct Tally {
    lives: u64,
    steps: u64,
    files: u64,
    files_accepted: u64,
}

impl Tally {
    fn operations(&self) -> u64 {
        self.steps + self.files
    }
}

/// Returns the life's steps, and how many files were accepted.
fn round(seed: u64) -> (u64, u64) {
    let steps = Life::new(seed, Scale::Any).probing_one_in(STEPS_PER_PROBE).finish();
    (steps, files::parse_damaged(seed, FILES_PER_ROUND))
}

/// Says whether all went well.
fn run_rounds(mut seed: u64, operations: u64) -> bool {
    println!("Fuzzing {operations} operations from seed {seed}");
    let (mut tally, mut reported) = (Tally::default(), Instant::now());
    while tally.operations() < operations {
        let Ok((steps, accepted)) = catch_unwind(|| round(seed)) else {
            eprintln!("Found a fault. To see it again: ./run fuzz --seed {seed} --operations 1");
            return false;
        };
        tally.lives += 1;
        tally.steps += steps;
        tally.files += FILES_PER_ROUND;
        tally.files_accepted += accepted;
        seed = seed.wrapping_add(1);
        report_now_and_then(&mut reported, tally.operations(), "operations", seed);
    }
    let Tally { lives, steps, files, files_accepted } = tally;
    println!("No fault in {steps} steps of {lives} lives, or in {files} files ({files_accepted} accepted)");
    true
}

/// Says whether all went well.
fn run_searches(mut seed: u64, count: u64) -> bool {
    let mut reported = Instant::now();
    for done in 1..=count {
        if catch_unwind(|| searches::attack(seed)).is_err() {
            eprintln!("Found a fault. To see it again: ./run fuzz --seed {seed} --operations 1 --searches 1");
            return false;
        }
        seed = seed.wrapping_add(1);
        report_now_and_then(&mut reported, done, "searches", seed);
    }
    if count > 0 {
        println!("No broken promise in {count} searches of {} sequences", searches::SEQUENCES_PER_SEARCH);
    }
    true
}

fn report_now_and_then(reported: &mut Instant, done: u64, what: &str, next_seed: u64) {
    if reported.elapsed() >= REPORT_EVERY {
        println!("{done} {what}; next seed {next_seed}");
        *reported = Instant::now();
    }
}

fn main() -> ExitCode {
    let Options { operations, seed, searches } = Options::parse();
    let seed = seed.unwrap_or_else(|| rand::random::<u32>().into());
    let searches = searches.unwrap_or(operations / OPERATIONS_PER_SEARCH);
    if run_rounds(seed, operations) && run_searches(seed, searches) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
