//! What an organiser hands to a door.

use std::{fmt, str::FromStr};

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
#[error("it is not a door's code or link; part of it may have been lost")]
pub struct NotADoorCode;

impl DoorCode {
    pub fn new(entrance: Pubkey) -> Self {
        Self { entrance, key: Keypair::new() }
    }

    /// The address and then the key's 32 secret bytes, in base58.
    pub fn reveal(&self) -> String {
        // A signature is the SDK's type for 64 bytes in base58.
        let bytes = [self.entrance.as_ref(), self.key.secret_bytes()].concat();
        Signature::try_from(bytes).expect("two halves of 32 bytes").to_string()
    }
}

impl FromStr for DoorCode {
    type Err = NotADoorCode;

    /// Takes a link that ends in a code too.
    fn from_str(typed: &str) -> Result<Self, NotADoorCode> {
        let last = typed.rsplit('/').next().unwrap_or_default().replace(|it: char| !it.is_alphanumeric(), "");
        let bytes: [u8; 64] = last.parse::<Signature>().map_err(|_| NotADoorCode)?.into();
        let [entrance, secret] = bytemuck::cast::<_, [[u8; 32]; 2]>(bytes);
        // A wallet's key has the same length, with its secret where the address is. No node may be asked for that.
        if Keypair::new_from_array(entrance).pubkey().to_bytes() == secret {
            return Err(NotADoorCode);
        }
        Ok(Self { entrance: entrance.into(), key: Keypair::new_from_array(secret) })
    }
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
