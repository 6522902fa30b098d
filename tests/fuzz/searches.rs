//! Sets the adversary on invited and fixed pools of random shapes, where it must find nothing.

use lastcall_engine::{Price, Tokens};
use lastcall_model::adversary::{SEQUENCES, Setting, default_terms, search};

pub const SEQUENCES_PER_SEARCH: u32 = 2 * SEQUENCES;

/// Panics with the sequence if a promise breaks.
pub fn attack(seed: u64) {
    // The adversary cannot ask the client, which needs Solana.
    let terms = lastcall_client::defaults::terms(Tokens(1), 0, Price(1));
    assert_eq!(default_terms(0), terms, "the adversary's terms are not the clients' defaults");

    if let Some(breach) = search(&Setting::random(seed), seed, SEQUENCES_PER_SEARCH).breach {
        panic!("a promise was broken:\n{breach}");
    }
}
