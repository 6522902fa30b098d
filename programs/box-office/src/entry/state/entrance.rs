use anchor_lang::prelude::*;
use lastcall::engine::Tokens;

use super::Pass;
use crate::error::BoxOfficeError;

/// An entrance's address is derived from this seed and its market.
#[constant]
pub const ENTRANCE_SEED: &[u8] = b"entrance";
/// The most seconds from an event's start to its end. An organiser cannot hold up the fans' rent for longer.
#[constant]
pub const LONGEST_EVENT: u32 = 366 * 86_400;

/// An event's passes and doors belong to its entrance. It copies what they need from the market, which can close
/// before the first fan arrives.
#[account]
#[derive(Debug, PartialEq, Eq, InitSpace)]
pub struct Entrance {
    pub version: u8,
    pub market: Pubkey,
    /// The market's creator, who paid the rent.
    pub organiser: Pubkey,
    pub token_mint: Pubkey,
    pub token_program: Pubkey,
    /// The token atoms in one seat.
    pub lot_size: u64,
    /// When the event starts, which is the market's expiry.
    pub starts: i64,
    /// When the event ends. From then on nobody gets a pass or gets in, and anyone can close the accounts.
    pub ends: i64,
    /// How many passes have not closed.
    pub passes: u64,
    /// How many doors have not closed, revoked ones included.
    pub doors: u32,
    /// The seats of every pass that there has been.
    pub seats: u64,
    /// How many of `seats` have been admitted, less those that the organiser has restored.
    pub admitted: u64,
    /// The people beyond their passes' seats whom offline doors let in, less those restored.
    pub excess: u64,
    /// The sum of the open passes' revisions. A reader with a smaller sum has missed a change.
    pub revisions: u64,
    pub spare: [u8; 32],
    #[max_len(64)]
    pub name: String,
}

impl Entrance {
    pub const SIZE: usize = 8 + Self::INIT_SPACE;

    pub fn is_over(&self, now: i64) -> bool {
        now >= self.ends
    }

    /// Checks that an event that begins at `starts` may end at `ends`, which must be later than `after`.
    pub fn check_end(starts: i64, ends: i64, after: i64) -> std::result::Result<(), BoxOfficeError> {
        let is_valid = ends > starts.max(after) && ends <= starts.saturating_add(LONGEST_EVENT.into());
        if is_valid { Ok(()) } else { Err(BoxOfficeError::InvalidEnd) }
    }

    pub fn tokens_for(&self, seats: u32) -> Option<Tokens> {
        self.lot_size.checked_mul(seats.into()).map(Tokens)
    }

    /// Counts a change to a pass. Every change must call this, or doors would not notice it.
    pub(in crate::entry) fn revise(&mut self, pass: &mut Pass) {
        pass.revision += 1;
        self.revisions += 1;
    }
}
