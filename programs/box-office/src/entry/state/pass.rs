use anchor_lang::prelude::*;

use crate::error::BoxOfficeError;
use crate::limits::MAX_SEATS;

/// A pass's address is derived from this seed, its entrance and its holder.
#[constant]
pub const PASS_SEED: &[u8] = b"pass";
/// How many of its latest admissions a pass remembers.
#[constant]
pub const ADMISSIONS_KEPT: u8 = 5;

/// A pass holds the seats of burned tickets. No instruction gives it another holder, so it cannot be sold on.
#[account]
#[derive(Debug, PartialEq, Eq, InitSpace)]
pub struct Pass {
    pub version: u8,
    pub entrance: Pubkey,
    pub holder: Pubkey,
    /// The key that signs the codes that the holder shows. Doors check the codes, and this program never does.
    pub key: Pubkey,
    /// The account that paid the rent, and gets it back.
    pub payer: Pubkey,
    pub seats: u32,
    /// How many of the seats have been admitted. It is never more than `seats`.
    pub admitted: u32,
    /// People beyond `seats`, whom doors let in while they were offline.
    pub excess: u32,
    /// A count that goes up with every change to the pass.
    pub revision: u64,
    /// When the pass was created.
    pub issued: i64,
    /// The first four bytes count the seats that the organiser has restored, as a little-endian `u32`.
    pub spare: [u8; 16],
    /// The latest `ADMISSIONS_KEPT` admissions, in the order in which they were recorded.
    #[max_len(ADMISSIONS_KEPT)]
    pub admissions: Vec<Admission>,
}

/// One door let in some of a pass's seats.
#[derive(AnchorSerialize, AnchorDeserialize, Clone, Copy, Debug, PartialEq, Eq, InitSpace)]
pub struct Admission {
    /// A random number from the door, by which it recognises this admission after a lost answer.
    pub id: u32,
    /// The door's number.
    pub door: u32,
    /// The seats admitted, less any that the organiser has restored, which can leave zero.
    pub seats: u32,
    pub time: i64,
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

    /// The total of a pass that has `seats` and gains `more`, if a pass may have that many.
    pub fn seats_with(seats: u32, more: u32) -> std::result::Result<u32, BoxOfficeError> {
        let total = seats.saturating_add(more);
        if more > 0 && u64::from(total) <= MAX_SEATS {
            Ok(total)
        } else {
            Err(BoxOfficeError::InvalidPassSeats)
        }
    }

    /// Adds an admission, and returns how many of its seats the pass no longer had.
    pub(in crate::entry) fn record(&mut self, admission: Admission) -> u32 {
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
    pub(in crate::entry) fn restore(
        &mut self,
        door: u32,
        seats: u32,
    ) -> std::result::Result<u32, BoxOfficeError> {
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
