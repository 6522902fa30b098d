//! Who and what is in the benchmark's databases. Every address follows from a number.

use solana_sdk::{hash::hashv, pubkey::Pubkey};

/// Events trade in waves, as real ones come and go. The small database has one wave, and the large one ten.
pub const EVENTS_IN_A_WAVE: u64 = 300;
pub const FILLS_IN_A_WAVE: u64 = 100_000;
/// This event trades throughout, and has a fifth of all fills.
pub const BUSIEST: u64 = 0;
const ORGANISERS: u64 = 10;
const FANS: u64 = 20_000;
const FANS_OF_AN_EVENT: u64 = 16;

pub fn address(kind: &str, number: u64) -> Pubkey {
    hashv(&[kind.as_bytes(), &number.to_le_bytes()]).to_bytes().into()
}

pub fn market(event: u64) -> Pubkey {
    address("market", event)
}

pub fn mint(event: u64) -> Pubkey {
    address("mint", event)
}

pub fn organiser(event: u64) -> Pubkey {
    address("organiser", event % ORGANISERS)
}

/// A market maker who is on a side of an eighth of all fills, and has bids and a pass in a third of the events.
pub fn whale() -> Pubkey {
    address("whale", 0)
}

pub fn has_whale(event: u64) -> bool {
    event.is_multiple_of(3)
}

pub fn is_closed(event: u64) -> bool {
    event % 3 == 2
}

/// One of those who trade in an event.
pub fn fan(event: u64, pick: u64) -> Pubkey {
    let audience = if event == BUSIEST { 500 } else { FANS_OF_AN_EVENT };
    address("fan", (event * 7 + pick % audience) % FANS)
}

pub fn name(event: u64) -> String {
    const KINDS: [&str; 7] = ["Jazz", "Opera", "Derby", "Comedy", "Ballet", "Cinema", "Quiz"];
    format!("{} night at the Corn Exchange, number {event}", KINDS[event as usize % KINDS.len()])
}
