//! What an organiser hands to a door.

use std::{fmt, str::FromStr};

use percent_encoding::percent_decode_str;
use solana_sdk::{
    pubkey::Pubkey,
    signature::{Keypair, Signature, Signer},
};

/// An entrance's address and a door's secret key. Whoever has it can admit, so it has no `Display`.
pub struct DoorCode {
    pub entrance: Pubkey,
    pub key: Keypair,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("it is not a door's code or link, or it is damaged: part of it may have been lost")]
pub struct NotADoorCode;

impl DoorCode {
    pub fn new(entrance: Pubkey) -> Self {
        Self { entrance, key: Keypair::new() }
    }

    /// The secret code as text: the address and then the key's 32 secret bytes, in base58.
    pub fn reveal(&self) -> String {
        // A signature is the SDK's type for 64 bytes in base58.
        let bytes = [self.entrance.as_ref(), self.key.secret_bytes()].concat();
        Signature::try_from(bytes).expect("two halves of 32 bytes").to_string()
    }
}

impl FromStr for DoorCode {
    type Err = NotADoorCode;

    /// Reads a code, or a link with tracking text, quotes or a sentence's punctuation around it. A code has no
    /// checksum, so only the chain can say that one of the right length is damaged: it then knows no such entrance,
    /// or no such door.
    fn from_str(typed: &str) -> Result<Self, NotADoorCode> {
        // A link that has passed through a redirect is encoded twice.
        let once = percent_decode_str(typed).decode_utf8_lossy();
        let text = percent_decode_str(&once).decode_utf8_lossy();
        let bytes = text.rsplit('/').find_map(bytes_at_start).ok_or(NotADoorCode)?;
        let [entrance, secret] = bytemuck::cast::<_, [[u8; 32]; 2]>(bytes);
        // A wallet's key has the same length, with its secret where the address is. No node may be asked for that.
        if Keypair::new_from_array(entrance).pubkey().to_bytes() == secret {
            return Err(NotADoorCode);
        }
        Ok(Self { entrance: entrance.into(), key: Keypair::new_from_array(secret) })
    }
}

/// The code with which this part of a link begins.
fn bytes_at_start(part: &str) -> Option<[u8; 64]> {
    let is_separator = |it: char| !it.is_alphanumeric();
    let part = part.trim_start_matches(is_separator).split(['?', '&', '#']).next()?;
    // Mail may have wrapped the code over two lines, or a sentence may go on after it.
    let (joined, first_word) = (part.replace(is_separator, ""), part.split(is_separator).next()?);
    joined.parse::<Signature>().or_else(|_| first_word.parse()).ok().map(Into::into)
}

impl fmt::Debug for DoorCode {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("DoorCode")
            .field("entrance", &self.entrance)
            .field("key", &self.key.pubkey())
            .finish()
    }
}
