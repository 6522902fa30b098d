use anchor_lang::prelude::*;

use crate::error::BoxOfficeError;

/// A door's address is derived from this seed, its entrance and its key.
#[constant]
pub const DOOR_SEED: &[u8] = b"door";
/// The most bytes of UTF-8 in a door's name.
#[constant]
pub const MAX_DOOR_NAME_BYTES: u8 = 32;

/// A door is a key that may admit passes, and do nothing else.
#[account]
#[derive(Debug, PartialEq, Eq, InitSpace)]
pub struct Door {
    pub version: u8,
    pub entrance: Pubkey,
    pub key: Pubkey,
    /// Doors are numbered from 0, in the order of their appointment.
    pub number: u32,
    /// Whether the organiser has stopped the door for good. The account stays, so that its admissions keep their
    /// door's name and its key cannot be appointed again.
    pub revoked: bool,
    /// The seats that this door has taken, with any excess, less those that the organiser has restored.
    pub admitted: u64,
    pub spare: [u8; 16],
    #[max_len(MAX_DOOR_NAME_BYTES)]
    pub name: String,
}

impl Door {
    pub const SIZE: usize = 8 + Self::INIT_SPACE;

    pub fn check_name(name: &str) -> std::result::Result<(), BoxOfficeError> {
        let is_valid = (1..=usize::from(MAX_DOOR_NAME_BYTES)).contains(&name.len()) && !name.contains('\0');
        if is_valid { Ok(()) } else { Err(BoxOfficeError::InvalidDoorName) }
    }
}
