//! An address as it is pasted from a chat, an explorer or a spreadsheet.

use solana_sdk::pubkey::Pubkey;

use crate::text;

/// It holds none of the text, which may be a secret in the wrong place.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("not an address, which is 32 to 44 letters and digits with no 0, O, I or l")]
pub struct NotAnAddress;

pub fn parse(pasted: &str) -> Result<Pubkey, NotAnAddress> {
    text::visible(pasted).parse().map_err(|_| NotAnAddress)
}
