//! `./run fuzz`: random lives of the engine, damaged what-if files for the replay parser, and the adversary.

mod files;
mod searches;

use std::process::ExitCode;

use clap::Parser;
use lastcall_model::campaign::Campaign;
use lastcall_model::life::{Life, Scale};

const STEPS_PER_PROBE: u64 = 8;
const FILES_PER_ROUND: u64 = 8;
const OPERATIONS_PER_SEARCH: u64 = 20_000;

/// Fuzzes the engine and the replay parser, and ends with the command that repeats each failure.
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

fn run_rounds(campaign: &mut Campaign, first_seed: u64, operations: u64) {
    println!("Fuzzing {operations} operations from seed {first_seed}");
    let (mut lives, mut steps, mut accepted) = (0, 0, 0);
    campaign.run_rounds(first_seed, operations, |seed| {
        let life_steps = Life::new(seed, Scale::Any).probing_one_in(STEPS_PER_PROBE).finish();
        accepted += files::parse_damaged(seed, FILES_PER_ROUND);
        steps += life_steps;
        lives += 1;
        life_steps + FILES_PER_ROUND
    });
    let files = lives * FILES_PER_ROUND;
    println!("Passed {steps} steps of {lives} lives, and {files} files ({accepted} accepted)");
}

fn run_searches(campaign: &mut Campaign, first_seed: u64, count: u64) {
    let mut passed = 0;
    campaign.run_searches(first_seed, count, |seed| {
        searches::attack(seed);
        passed += 1;
    });
    if count > 0 {
        println!("Passed {passed} searches of {} sequences", searches::SEQUENCES_PER_SEARCH);
    }
}

fn main() -> ExitCode {
    let Options { operations, seed, searches } = Options::parse();
    let seed = seed.unwrap_or_else(|| rand::random::<u32>().into());
    let mut campaign = Campaign::default();
    run_rounds(&mut campaign, seed, operations);
    run_searches(&mut campaign, seed, searches.unwrap_or(operations / OPERATIONS_PER_SEARCH));
    match campaign.verdict() {
        Ok(()) => {
            println!("No fault");
            ExitCode::SUCCESS
        }
        Err(faults) => {
            eprintln!("{faults}");
            ExitCode::FAILURE
        }
    }
}
