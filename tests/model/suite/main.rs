//! The engine against the rules, the paper and the naive reference. See docs/testing.md.

mod adversary;
mod arithmetic;
mod auction;
mod auction_asks;
mod campaign;
mod clearing;
mod closed_form;
mod curve;
mod deadlines;
mod differential;
mod exits;
mod fixture;
mod invited;
mod limits;
mod lives;
mod orders;
mod paper;
mod providers;
mod real_numbers;
mod reference_corners;
mod regressions;
mod scenarios;
mod ties;
mod vectors;

/// The first `count` seeds, or those in `LASTCALL_SEEDS`, such as `17..18`.
fn seeds(count: u64) -> std::ops::Range<u64> {
    std::env::var("LASTCALL_SEEDS").map_or(0..count, |range| {
        let ends = range.split_once("..").and_then(|(first, end)| first.parse().ok().zip(end.parse().ok()));
        ends.map(|(first, end)| first..end).expect("LASTCALL_SEEDS is a range such as 17..18")
    })
}
