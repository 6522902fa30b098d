//! A stranger's search against the clients' bounds. See docs/adversary.md.

mod defaults;
mod figures;
mod losses;
mod partners;
mod promises;
mod settings;

use lastcall_model::adversary::{Act, Finding, Outcome, ROUNDING, Report, SEQUENCES, Setting, search};

use crate::seeds;

/// Each search's greatest loss, which must break a promise.
fn breaches(setting: &Setting, seed_count: u64) -> Vec<Finding> {
    let searched = |seed| {
        let found = search(setting, seed, SEQUENCES).greatest_loss;
        assert!(found.outcome.breaks_a_promise(), "no promise was broken:\n{found}");
        found
    };
    seeds(seed_count).map(searched).collect()
}

fn assert_finds_no_breach(setting: &Setting, seed: u64, sequences: u32) -> Report {
    let report = search(setting, seed, sequences);
    if let Some(breach) = &report.breach {
        panic!("a promise was broken:\n{breach}");
    }
    report
}

/// Returns each search's greatest loss.
fn assert_keeps_promises(setting: &Setting) -> Vec<Finding> {
    let searched = |seed| {
        let report = assert_finds_no_breach(setting, seed, SEQUENCES);
        let found = report.greatest_loss;
        assert!(found.outcome.loss <= found.outcome.allowed_loss + ROUNDING, "{found}");
        let is_idle = matches!(setting.act, Act::Nothing);
        assert!(is_idle || report.acted > SEQUENCES / 20, "the act seldom took effect:\n{found}");
        found
    };
    seeds(1).map(searched).collect()
}

fn assert_each(findings: Vec<Finding>, holds: impl Fn(&Outcome) -> bool) {
    for found in findings {
        assert!(holds(&found.outcome), "not the loss expected:\n{found}");
    }
}
