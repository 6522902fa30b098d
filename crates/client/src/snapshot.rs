//! Typed state from fetched bytes.

use anchor_lang::Discriminator;
use bytemuck::Pod;
use lastcall::state::{Book, FORMAT_VERSION, Ladder, Market, Provider, Roster, TABLE_OFFSET};
use lastcall_engine::{OwnedMarket, TableBytes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("not a Lastcall {0} account")]
    WrongKind(&'static str),
    #[error("the {kind} account has format version {version}, and this client knows only {FORMAT_VERSION}")]
    UnknownVersion { kind: &'static str, version: u8 },
}

/// A whole market as it stood in one slot.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub account: Market,
    /// The same market in the program's own engine, so what it does here is what the program would do, to the atom.
    pub engine: OwnedMarket,
}

impl Snapshot {
    /// Takes the data of [`crate::MarketKeys::state_accounts`].
    pub fn decode([market, ladder, roster, bids, asks]: [&[u8]; 5]) -> Result<Self, DecodeError> {
        let account = decode_market(market)?;
        let engine = OwnedMarket {
            state: account.state,
            ladder: table::<Ladder>(ladder, "ladder")?,
            roster: table::<Roster>(roster, "roster")?,
            bids: table::<Book>(bids, "book")?,
            asks: table::<Book>(asks, "book")?,
        };
        Ok(Self { account, engine })
    }
}

pub fn decode_market(data: &[u8]) -> Result<Market, DecodeError> {
    decode(data, "market")
}

pub fn decode_provider(data: &[u8]) -> Result<Provider, DecodeError> {
    decode(data, "provider")
}

fn table<T: Discriminator + Pod>(data: &[u8], kind: &'static str) -> Result<TableBytes, DecodeError> {
    decode::<T>(data, kind)?;
    Ok(TableBytes::copy_of(&data[TABLE_OFFSET..]))
}

fn decode<T: Discriminator + Pod>(data: &[u8], kind: &'static str) -> Result<T, DecodeError> {
    let body = data.strip_prefix(T::DISCRIMINATOR).ok_or(DecodeError::WrongKind(kind))?;
    if let Some(&version) = body.first().filter(|&&version| version != FORMAT_VERSION) {
        return Err(DecodeError::UnknownVersion { kind, version });
    }
    body.get(..size_of::<T>()).map(bytemuck::pod_read_unaligned).ok_or(DecodeError::WrongKind(kind))
}
