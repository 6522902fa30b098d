//! What entry logs. Logs can be cut short, so nothing depends on these events: the accounts hold every count.

use anchor_lang::prelude::*;

use super::Admission;

/// A holder burned tickets for seats on a pass.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redeemed {
    pub entrance: Pubkey,
    pub holder: Pubkey,
    /// The seats that the pass gained.
    pub seats: u32,
}

/// An admission was recorded on a pass.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Admitted {
    pub entrance: Pubkey,
    pub holder: Pubkey,
    pub admission: Admission,
    /// How many of the admission's seats the pass no longer had.
    pub excess: u32,
}

/// The organiser undid an admission, and so gave seats back to a pass.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeatsRestored {
    pub entrance: Pubkey,
    pub holder: Pubkey,
    /// The number of the door that had taken the seats.
    pub door: u32,
    pub seats: u32,
}

/// An entrance's account closed, with these final counts.
#[event]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EntranceClosed {
    pub entrance: Pubkey,
    pub seats: u64,
    pub admitted: u64,
    pub excess: u64,
}
