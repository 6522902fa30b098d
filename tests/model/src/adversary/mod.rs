//! A stranger who searches for the sequence of moves that costs an honest user most. See docs/adversary.md.
//!
//! Amounts here are floats of cash atoms and of tickets. They only judge: the market itself computes in integers.

mod client;
mod honest;
mod moves;
mod mutation;
mod play;
mod promise;
mod search;
mod setting;
mod stranger;

use lastcall_engine::Exponent;
use lastcall_engine::limits::BILLION;
pub use play::{Outcome, ROUNDING};
pub use search::{Finding, Report, SEQUENCES, search};
pub use setting::{Act, Bounds, Means, Provider, Setting, default_terms};

/// Atoms in one unit of cash. A lot is one ticket, which has no decimals.
pub const UNIT: u64 = 1_000_000;
/// What a ticket is worth throughout, in atoms. Losses are valued at it.
pub const FAIR_PRICE: u64 = 50 * UNIT;

pub fn in_units(atoms: f64) -> f64 {
    atoms / UNIT as f64
}

fn exponent(c: Exponent) -> f64 {
    c.0 as f64 / BILLION as f64
}
