//! Whether fetched bytes can be what a program wrote, since a node can send anything. Each product has the checks
//! of its own accounts, and this is what they share.

use anchor_lang::{AnchorDeserialize, Discriminator};
use solana_sdk::clock::UnixTimestamp;

use crate::DecodeError;

/// The last second of the year 9999. Sums of a few such times cannot overflow.
const LAST_TIME: UnixTimestamp = 253_402_300_799;

pub fn is_time(time: UnixTimestamp) -> bool {
    (0..=LAST_TIME).contains(&time)
}

/// A type of account that the box office program owns.
pub trait BoxOfficeAccount: AnchorDeserialize + Discriminator {
    /// What an error calls an account of this type.
    const KIND: &str;
    /// The only format version that this client reads.
    const FORMAT_VERSION: u8;

    /// Whether the program can have written these values.
    fn is_sound(&self) -> bool;

    /// Refuses another type of account, another format version, and values that are not sound.
    fn decode(data: &[u8]) -> Result<Self, DecodeError> {
        let wrong_kind = DecodeError::WrongKind(Self::KIND);
        let mut body = data.strip_prefix(Self::DISCRIMINATOR).ok_or(wrong_kind)?;
        match body.first() {
            Some(&version) if version != Self::FORMAT_VERSION => {
                Err(DecodeError::UnknownVersion { kind: Self::KIND, version })
            }
            _ => Self::deserialize(&mut body).ok().filter(Self::is_sound).ok_or(wrong_kind),
        }
    }
}
