//! `./run fuzz`: random lives of the engine, damaged input for every parser, and the adversary.

mod amounts;
mod box_office;
mod codes;
mod damage;
mod files;
mod markets;
mod searches;

use std::process::ExitCode;

use clap::Parser;
use lastcall_model::campaign::Campaign;
use lastcall_model::life::{Dice, Life, Scale};

const STEPS_PER_PROBE: u64 = 8;
const FILES_PER_ROUND: u64 = 8;
/// Of pass codes, of door links, of amounts and of the box office's accounts.
const INPUTS_PER_ROUND: u64 = 16;
const STEPS_PER_READING: u64 = 8;
const COPIES_PER_READING: u64 = 24;
const OPERATIONS_PER_SEARCH: u64 = 20_000;

/// Fuzzes the engine and the parsers, and ends with the command that repeats each failure.
///
/// Each round is one market's life, with every property checked and its accounts damaged along the way, and a few
/// damaged what-if files, pass codes, door links and typed amounts. After the rounds, a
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

/// How many inputs of one kind were tried, and how many of them a parser accepted.
#[derive(Default)]
struct Tally {
    tried: u64,
    accepted: u64,
}

/// Returns the number of steps.
fn live(seed: u64, copies: &mut Tally) -> u64 {
    let mut life = Life::new(seed, Scale::Any).probing_one_in(STEPS_PER_PROBE);
    let (dice, mut steps) = (&mut Dice::new(seed.rotate_left(32)), 0);
    while life.step().is_some() {
        steps += 1;
        markets::assert_accepted(&life.sim.market);
        if dice.one_in(STEPS_PER_READING) {
            copies.accepted +=
                markets::read_damaged(&life.sim.market, life.sim.now, COPIES_PER_READING, dice);
            copies.tried += COPIES_PER_READING;
        }
    }
    steps
}

fn read_inputs(seed: u64) {
    let dice = &mut Dice::new(seed);
    codes::read_pass_codes(INPUTS_PER_ROUND, dice);
    codes::read_door_links(INPUTS_PER_ROUND, dice);
    amounts::read_amounts(INPUTS_PER_ROUND, dice);
    (0..INPUTS_PER_ROUND).for_each(|_| box_office::read_damaged(dice));
}

fn run_rounds(campaign: &mut Campaign, first_seed: u64, operations: u64) {
    println!("Fuzzing {operations} operations from seed {first_seed}");
    let (mut lives, mut steps, mut accepted, mut copies) = (0, 0, 0, Tally::default());
    campaign.run_rounds(first_seed, operations, |seed| {
        let life_steps = live(seed, &mut copies);
        accepted += files::parse_damaged(seed, FILES_PER_ROUND);
        read_inputs(seed);
        steps += life_steps;
        lives += 1;
        life_steps + FILES_PER_ROUND
    });
    let (files, inputs) = (lives * FILES_PER_ROUND, lives * INPUTS_PER_ROUND);
    println!("Passed {steps} steps of {lives} lives, and {files} files ({accepted} accepted)");
    println!("Passed {} damaged markets ({} accepted)", copies.tried, copies.accepted);
    println!("Passed {inputs} each of pass codes, door links, amounts, sales, entrances, passes and doors");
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
    let Options { operations, seed, searches } = lastcall_operator::arguments::parse_plainly();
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
