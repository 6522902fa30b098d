//! Decoding the accounts of the box office program, which holds both sales and entry.

use anchor_lang::{AnchorDeserialize, Discriminator};

use crate::DecodeError;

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
