//! `./run fuzz`: random lives of the engine, and damaged what-if files for the replay parser.

mod files;

use std::panic::catch_unwind;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;
use lastcall_model::life::{Life, Scale};

const STEPS_PER_PROBE: u64 = 8;
const FILES_PER_ROUND: u64 = 8;
const REPORT_EVERY: Duration = Duration::from_secs(10);

/// Fuzzes the engine and the replay parser, and prints the seed of the first failure.
///
/// Each round is one market's life, with every property checked, and a few damaged files.
#[derive(Parser)]
#[command(name = "./run fuzz")]
struct Options {
    /// Stop after the round that reaches this many market steps and files
    #[arg(long, value_name = "N", default_value_t = 1_000_000, value_parser = clap::value_parser!(u64).range(1..))]
    operations: u64,
    /// The first round's seed; later rounds count up from it [default: random]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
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

fn main() -> ExitCode {
    let options = Options::parse();
    let mut seed = options.seed.unwrap_or_else(|| rand::random::<u32>().into());
    println!("Fuzzing {} operations from seed {seed}", options.operations);
    let (mut tally, mut reported) = (Tally::default(), Instant::now());
    while tally.operations() < options.operations {
        let Ok((steps, accepted)) = catch_unwind(|| round(seed)) else {
            eprintln!("Found a fault. To see it again: ./run fuzz --seed {seed} --operations 1");
            return ExitCode::FAILURE;
        };
        tally.lives += 1;
        tally.steps += steps;
        tally.files += FILES_PER_ROUND;
        tally.files_accepted += accepted;
        seed = seed.wrapping_add(1);
        if reported.elapsed() >= REPORT_EVERY {
            println!("{} operations; next seed {seed}", tally.operations());
            reported = Instant::now();
        }
    }
    let Tally { lives, steps, files, files_accepted } = tally;
    println!("No fault in {steps} steps of {lives} lives, or in {files} files ({files_accepted} accepted)");
    ExitCode::SUCCESS
}
