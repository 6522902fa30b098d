//! What a fan shows at the door. docs/passes.md gives its bytes.

use std::{fmt, str::FromStr, sync::LazyLock};

use data_encoding::{Encoding, Specification};
use solana_sdk::{
    clock::UnixTimestamp,
    pubkey::Pubkey,
    signature::{Keypair, Signature, Signer},
};

use super::{ListedPass, Unwelcome, scanned_text::ScannedText};

/// Seconds for which a code is good, either side of the door's time.
pub const CODE_LIFE: u64 = 60;

const BYTES: usize = 75;

/// Crockford's base 32, which has no letters that people take for digits.
static BASE_32: LazyLock<Encoding> = LazyLock::new(|| {
    let mut rules = Specification::new();
    rules.symbols.push_str("0123456789ABCDEFGHJKMNPQRSTVWXYZ");
    rules.encoding().expect("32 distinct symbols")
});

/// A signed code that proves a pass for a minute. It names its pass by the first bytes of two addresses, to be short
/// enough to type. The signature covers the pass's whole address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PassCode {
    pub entrance: [u8; 2],
    pub holder: [u8; 4],
    /// When the code was signed, by the chain's clock.
    pub time: u32,
    pub signature: Signature,
}

impl PassCode {
    /// Makes a code for a pass. `key` is the one that the pass names, and `now` the chain's time.
    pub fn sign(pass: &ListedPass, key: &Keypair, now: UnixTimestamp) -> Self {
        let time = u32::try_from(now).unwrap_or(u32::MAX);
        Self {
            entrance: start_of(&pass.account.entrance),
            holder: start_of(&pass.account.holder),
            time,
            signature: key.sign_message(&message(&pass.address, time)),
        }
    }

    /// As [`Self::identify`], but it also turns away a pass that has no seat left.
    #[deprecated(
        since = "0.1.3",
        note = "use `Scan::read`, `Scan::identify` and `ListedPass::check_seats_left`"
    )]
    pub fn judge<'a>(
        &self,
        entrance: &Pubkey,
        passes: impl IntoIterator<Item = &'a ListedPass>,
        now: UnixTimestamp,
    ) -> Result<&'a ListedPass, Unwelcome> {
        let pass = self.identify(entrance, passes, now)?;
        pass.check_seats_left()?;
        Ok(pass)
    }

    /// Finds the code's pass among `passes`, and checks its signature and its time. It needs no network.
    pub fn identify<'a>(
        &self,
        entrance: &Pubkey,
        passes: impl IntoIterator<Item = &'a ListedPass>,
        now: UnixTimestamp,
    ) -> Result<&'a ListedPass, Unwelcome> {
        if self.entrance != start_of(entrance) {
            return Err(Unwelcome::OtherEvent);
        }
        let is_named = |pass: &&ListedPass| {
            pass.account.entrance == *entrance && start_of(&pass.account.holder) == self.holder
        };
        let mut named = passes.into_iter().filter(is_named).peekable();
        named.peek().ok_or(Unwelcome::NotAPass)?;
        let is_signed = |pass: &&ListedPass| {
            self.signature.verify(pass.account.key.as_ref(), &message(&pass.address, self.time))
        };
        let pass = named.find(is_signed).ok_or(Unwelcome::Forged)?;
        let age = now.saturating_sub(self.time.into());
        if age.unsigned_abs() > CODE_LIFE { Err(Unwelcome::Stale { age }) } else { Ok(pass) }
    }

    /// Decodes a text of only capitals and digits.
    pub(super) fn decode(plain: &str) -> Option<Self> {
        let bytes =
            BASE_32.decode(plain.as_bytes()).ok().filter(|it| it.len() == BYTES && parity(it) == 0)?;
        let [time, signature] = [&bytes[6..10], &bytes[10..74]];
        Some(Self {
            entrance: start_of(&bytes),
            holder: start_of(&bytes[2..]),
            time: u32::from_le_bytes(start_of(time)),
            signature: start_of::<64>(signature).into(),
        })
    }
}

impl fmt::Display for PassCode {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut bytes =
            [&self.entrance[..], &self.holder, &self.time.to_le_bytes(), self.signature.as_ref()].concat();
        bytes.push(parity(&bytes));
        formatter.write_str(&BASE_32.encode(&bytes))
    }
}

impl FromStr for PassCode {
    type Err = Unwelcome;

    /// Reads a code in either case, with spaces or dashes anywhere, and a scanner's prefix. [`Scan`](super::Scan)
    /// reads more.
    fn from_str(typed: &str) -> Result<Self, Unwelcome> {
        let text = ScannedText::new(typed)?;
        let (ending, stands_alone) = text.ending();
        Self::decode(&ending).filter(|_| stands_alone).ok_or_else(|| text.fault())
    }
}

fn start_of<const N: usize>(bytes: &(impl AsRef<[u8]> + ?Sized)) -> [u8; N] {
    std::array::from_fn(|index| bytes.as_ref()[index])
}

fn message(pass: &Pubkey, time: u32) -> Vec<u8> {
    [b"lastcall pass", pass.as_ref(), &time.to_le_bytes()].concat()
}

/// The check byte. Any one wrong character changes it, so a slip of the finger is not taken for a forgery.
fn parity(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |parity, byte| parity ^ byte)
}
