//! The accounts by which tickets open a door. Each begins with its discriminator and then its format version.

use anchor_lang::prelude::*;
use lastcall::engine::Tokens;

use crate::error::BoxOfficeError;
use crate::pricing::MAX_SEATS;

/// Then the market.
#[constant]
pub const ENTRANCE_SEED: &[u8] = b"entrance";
/// Then the entrance, and the holder.
#[constant]
pub const PASS_SEED: &[u8] = b"pass";
/// Then the entrance, and the door's key.
#[constant]
pub const DOOR_SEED: &[u8] = b"door";

#[constant]
pub const MAX_DOOR_NAME_BYTES: u8 = 32;
/// How many of its latest admissions a pass remembers.
#[constant]
pub const ADMISSIONS_KEPT: u8 = 5;
/// Seconds from an event's start to its end, at most. An organiser cannot hold up the fans' rent for longer.
#[constant]
pub const LONGEST_EVENT: u32 = 366 * 86_400;

/// What an event's passes and doors belong to. It repeats what they need of the market, which can close before
/// the first fan arrives.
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
    /// The market's expiry.
    pub starts: i64,
    /// From then on nobody gets a pass or gets in, and anyone can close the accounts.
    pub ends: i64,
    /// Those that have not closed.
    pub passes: u64,
    pub doors: u32,
    /// Sums over every pass that there has been. Restored seats are taken off `admitted` and `excess`.
    pub seats: u64,
    pub admitted: u64,
    pub excess: u64,
    /// The sum of the open passes' revisions. A reader with a smaller sum has missed a change.
    pub revisions: u64,
    pub spare: [u8; 32],
    #[max_len(64)]
    pub name: String,
}

/// Burned tickets. No instruction gives it another holder, so it cannot be sold on.
#[account]
#[derive(Debug, PartialEq, Eq, InitSpace)]
pub struct Pass {
    pub version: u8,
    pub entrance: Pubkey,
    pub holder: Pubkey,
    /// Signs the codes that the holder shows. Doors check those, and this program never does.
    pub key: Pubkey,
    /// Gets the rent back.
    pub payer: Pubkey,
    pub seats: u32,
    /// Never more than `seats`.
    pub admitted: u32,
    /// People beyond `seats`, whom doors let in while they were offline.
    pub excess: u32,
    /// Goes up with every change.
    pub revision: u64,
    pub issued: i64,
    /// The first four bytes count the seats that the organiser has restored, as a little-endian `u32`.
    pub spare: [u8; 16],
    /// The latest few, in the order in which they were recorded.
    #[max_len(ADMISSIONS_KEPT)]
    pub admissions: Vec<Admission>,
}

#[derive(AnchorSerialize, AnchorDeserialize, Clone, Copy, Debug, PartialEq, Eq, InitSpace)]
pub struct Admission {
    /// Drawn by the door, which knows its own by it after a lost answer.
    pub id: u32,
    /// The door's number.
    pub door: u32,
    /// The seats that it took, less any that the organiser has restored. It may so be zero.
    pub seats: u32,
    pub time: i64,
}

/// A key that may admit, and do nothing else.
#[account]
#[derive(Debug, PartialEq, Eq, InitSpace)]
pub struct Door {
    pub version: u8,
    pub entrance: Pubkey,
    pub key: Pubkey,
    /// From 0, in the order of appointment.
    pub number: u32,
    /// For good. The account stays, so that its admissions keep their name and its key cannot be appointed again.
    pub revoked: bool,
    /// The seats that this door has taken, with any excess, less those that the organiser has restored.
    pub admitted: u64,
    pub spare: [u8; 16],
    #[max_len(MAX_DOOR_NAME_BYTES)]
    pub name: String,
}

impl Entrance {
    pub const SIZE: usize = 8 + Self::INIT_SPACE;

    pub fn is_over(&self, now: i64) -> bool {
        now >= self.ends
    }

    /// Whether an event that begins at `starts` may be given this end, which must be later than `after`.
    pub fn check_end(starts: i64, ends: i64, after: i64) -> std::result::Result<(), BoxOfficeError> {
        let is_valid = ends > starts.max(after) && ends <= starts.saturating_add(LONGEST_EVENT.into());
        if is_valid { Ok(()) } else { Err(BoxOfficeError::InvalidEnd) }
    }

    pub fn tokens_for(&self, seats: u32) -> Option<Tokens> {
        self.lot_size.checked_mul(seats.into()).map(Tokens)
    }

    /// Every change to a pass goes through here.
    pub(crate) fn revise(&mut self, pass: &mut Pass) {
        pass.revision += 1;
        self.revisions += 1;
    }
}

impl Pass {
    pub const SIZE: usize = 8 + Self::INIT_SPACE;

    pub fn seats_left(&self) -> u32 {
        self.seats - self.admitted
    }

    /// The seats that the organiser has given back to this pass.
    pub fn restored(&self) -> u32 {
        bytemuck::pod_read_unaligned(&self.spare[..4])
    }

    /// The admissions that the pass remembers, without those that were wholly undone.
    pub fn standing_admissions(&self) -> impl DoubleEndedIterator<Item = &Admission> {
        self.admissions.iter().filter(|admission| admission.seats > 0)
    }

    /// The seats taken by admissions too old for the pass to remember, and so by doors that it cannot name.
    pub fn forgotten(&self) -> u32 {
        let remembered = self.admissions.iter().map(|admission| admission.seats).sum();
        self.taken().saturating_sub(remembered)
    }

    /// The seats admitted, with any excess.
    pub fn taken(&self) -> u32 {
        self.admitted.saturating_add(self.excess)
    }

    pub fn has_recorded(&self, id: u32) -> bool {
        self.admissions.iter().any(|admission| admission.id == id)
    }

    /// The seats of a pass that had `seats`, with `more`.
    pub fn seats_with(seats: u32, more: u32) -> std::result::Result<u32, BoxOfficeError> {
        let total = seats.saturating_add(more);
        if more > 0 && u64::from(total) <= MAX_SEATS {
            Ok(total)
        } else {
            Err(BoxOfficeError::InvalidPassSeats)
        }
    }

    /// Returns how many of the admission's seats the pass no longer had.
    pub(crate) fn record(&mut self, admission: Admission) -> u32 {
        let excess = admission.seats.saturating_sub(self.seats_left());
        self.admitted += admission.seats - excess;
        self.excess = self.excess.saturating_add(excess);
        if self.admissions.len() == usize::from(ADMISSIONS_KEPT) {
            self.admissions.remove(0);
        }
        self.admissions.push(admission);
        excess
    }

    /// Undoes `seats` of a door's admissions, newest first, and then forgotten ones. Returns how many came off the
    /// excess, which goes first: those people now have the seats.
    pub(crate) fn restore(&mut self, door: u32, seats: u32) -> std::result::Result<u32, BoxOfficeError> {
        let (forgotten, mut left) = (self.forgotten(), seats);
        // An undone admission keeps its place, so that its door cannot record it again by a retry.
        for admission in self.admissions.iter_mut().rev().filter(|admission| admission.door == door) {
            let undone = admission.seats.min(left);
            admission.seats -= undone;
            left -= undone;
        }
        if left > forgotten || seats > self.taken() {
            return Err(BoxOfficeError::InvalidRestoration);
        }
        let excess = seats.min(self.excess);
        self.excess -= excess;
        self.admitted -= seats - excess;
        let restored = self.restored().saturating_add(seats);
        self.spare[..4].copy_from_slice(&restored.to_le_bytes());
        Ok(excess)
    }
}

impl Door {
    pub const SIZE: usize = 8 + Self::INIT_SPACE;

    pub fn check_name(name: &str) -> std::result::Result<(), BoxOfficeError> {
        let is_valid = (1..=usize::from(MAX_DOOR_NAME_BYTES)).contains(&name.len()) && !name.contains('\0');
        if is_valid { Ok(()) } else { Err(BoxOfficeError::InvalidDoorName) }
    }
}
