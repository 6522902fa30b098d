//! A long run over consecutive seeds, which goes on past a fault and lists them all at the end.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

/// A round that fails cannot count its operations. It counts as a usual one, so that a run of nothing but faults ends.
const OPERATIONS_PER_FAILED_ROUND: u64 = 100;
const REPORT_EVERY: Duration = Duration::from_secs(10);

/// What `./run fuzz` has found so far. A fault is a panic.
#[derive(Default)]
pub struct Campaign {
    /// For each fault, the command that repeats it.
    repeats: Vec<String>,
}

impl Campaign {
    /// Runs rounds until they have made `operations`. Each returns how many it made.
    pub fn run_rounds(&mut self, first_seed: u64, operations: u64, round: impl FnMut(u64) -> u64) {
        let kind =
            Kind { unit: "operations", when_failed: OPERATIONS_PER_FAILED_ROUND, flags: "--operations 1" };
        self.run(&kind, first_seed, operations, round);
    }

    pub fn run_searches(&mut self, first_seed: u64, count: u64, mut search: impl FnMut(u64)) {
        let kind = Kind { unit: "searches", when_failed: 1, flags: "--operations 1 --searches 1" };
        self.run(&kind, first_seed, count, |seed| {
            search(seed);
            1
        });
    }

    /// The error lists the command that repeats each fault.
    pub fn verdict(&self) -> Result<(), String> {
        let heading = match self.repeats.len() {
            0 => return Ok(()),
            1 => "Found a fault. To see it again:".to_owned(),
            count => format!("Found {count} faults. To see each again:"),
        };
        Err(format!("{heading}\n  {}", self.repeats.join("\n  ")))
    }

    fn run(&mut self, kind: &Kind, mut seed: u64, goal: u64, mut trial: impl FnMut(u64) -> u64) {
        let (mut done, mut reported) = (0, Instant::now());
        while done < goal {
            done += catch_unwind(AssertUnwindSafe(|| trial(seed))).unwrap_or_else(|_| {
                // The list at the end never comes if the run is interrupted.
                eprintln!("Seed {seed} failed");
                self.repeats.push(format!("./run fuzz --seed {seed} {}", kind.flags));
                kind.when_failed
            });
            seed = seed.wrapping_add(1);
            if reported.elapsed() >= REPORT_EVERY {
                println!("{done} {}; next seed {seed}; faults: {}", kind.unit, self.repeats.len());
                reported = Instant::now();
            }
        }
    }
}

/// What tells rounds from searches.
struct Kind {
    /// What the progress report counts.
    unit: &'static str,
    /// How many of those a failure counts for.
    when_failed: u64,
    /// The options that run one seed alone.
    flags: &'static str,
}
