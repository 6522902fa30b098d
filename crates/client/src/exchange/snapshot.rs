//! Decoding the exchange's accounts from fetched bytes.

use anchor_lang::Discriminator;
use bytemuck::Pod;
use lastcall::state::{Book, FORMAT_VERSION, Ladder, Market, Provider, Roster, TABLE_OFFSET, TableHeader};
use lastcall_engine::{OwnedMarket, Side, TableBytes};
use solana_sdk::pubkey::Pubkey;

use super::soundness::{auction, funds, providers, state, tables};
use crate::{DecodeError, Error};

/// The kind of each of [`crate::MarketKeys::state_accounts`].
const KINDS: [&str; 5] = ["market", "ladder", "roster", "book", "book"];
const MARKET: usize = 0;
const LADDER: usize = 1;
const ROSTER: usize = 2;
const BIDS: usize = 3;
const ASKS: usize = 4;

type Check = fn(&OwnedMarket) -> bool;

/// Each check, after the account that it puts in doubt. A check relies on those before it.
const CHECKS: [(usize, Check); 11] = [
    (LADDER, |market| tables::is_ladder(&market.ladder)),
    (ROSTER, |market| tables::is_roster(&market.roster)),
    (BIDS, |market| tables::is_book(&market.bids, Side::Buy)),
    (ASKS, |market| tables::is_book(&market.asks, Side::Sell)),
    (ROSTER, providers::fits_roster),
    (LADDER, providers::fits_ladder),
    (ROSTER, providers::are_covered),
    (BIDS, |market| funds::fits_book(market, Side::Buy)),
    (ASKS, |market| funds::fits_book(market, Side::Sell)),
    (MARKET, funds::add_up),
    (MARKET, auction::can_finish),
];

/// A whole market as it stood in one slot.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub account: Market,
    /// The same market in the program's own engine, so what it does here is what the program would do, to the atom.
    pub engine: OwnedMarket,
}

impl Snapshot {
    /// Takes the data of [`crate::MarketKeys::state_accounts`], and refuses what the program cannot have written.
    pub fn decode(data: [&[u8]; 5]) -> Result<Self, DecodeError> {
        Self::decode_or_blame(data).map_err(|(_, error)| error)
    }

    /// As [`Self::decode`], without the time that it takes to check every row. Only for a bank of your own: the
    /// engine can panic on a false table.
    pub fn decode_trusted(data: [&[u8]; 5]) -> Result<Self, DecodeError> {
        Self::copy_or_blame(data).map_err(|(_, error)| error)
    }

    /// As [`Self::decode`], and an error names the account.
    pub(crate) fn read(addresses: &[Pubkey; 5], data: [&[u8]; 5]) -> crate::Result<Self> {
        let snapshot = Self::decode_or_blame(data).map_err(|(index, error)| error.at(addresses[index]))?;
        match (LADDER..=ASKS).find(|index| market_of(data[*index]) != addresses[MARKET]) {
            Some(index) => Err(Error::BadAccount { address: addresses[index], kind: KINDS[index] }),
            None => Ok(snapshot),
        }
    }

    /// Decodes and checks the accounts. An error comes with the index of the account at fault.
    fn decode_or_blame(data: [&[u8]; 5]) -> Result<Self, (usize, DecodeError)> {
        let snapshot = Self::copy_or_blame(data)?;
        match CHECKS.into_iter().find(|(_, passes)| !passes(&snapshot.engine)) {
            Some((index, _)) => Err((index, DecodeError::WrongKind(KINDS[index]))),
            None => Ok(snapshot),
        }
    }

    fn copy_or_blame(data: [&[u8]; 5]) -> Result<Self, (usize, DecodeError)> {
        let account = decode_market(data[MARKET]).map_err(|error| (MARKET, error))?;
        let engine = OwnedMarket {
            state: account.state,
            ladder: table::<Ladder>(data[LADDER], KINDS[LADDER]).map_err(|error| (LADDER, error))?,
            roster: table::<Roster>(data[ROSTER], KINDS[ROSTER]).map_err(|error| (ROSTER, error))?,
            bids: table::<Book>(data[BIDS], KINDS[BIDS]).map_err(|error| (BIDS, error))?,
            asks: table::<Book>(data[ASKS], KINDS[ASKS]).map_err(|error| (ASKS, error))?,
        };
        Ok(Self { account, engine })
    }
}

pub fn decode_market(data: &[u8]) -> Result<Market, DecodeError> {
    let market: Market = decode(data, KINDS[MARKET])?;
    if state::is_sound(&market.state) { Ok(market) } else { Err(DecodeError::WrongKind(KINDS[MARKET])) }
}

/// A book of either side, and the market that it belongs to.
pub(crate) fn decode_book(data: &[u8]) -> Result<(Pubkey, TableBytes), DecodeError> {
    let book = table::<Book>(data, KINDS[BIDS])?;
    let is_book = tables::is_book(&book, Side::Buy) || tables::is_book(&book, Side::Sell);
    if is_book { Ok((market_of(data), book)) } else { Err(DecodeError::WrongKind(KINDS[BIDS])) }
}

pub fn decode_provider(data: &[u8]) -> Result<Provider, DecodeError> {
    decode(data, "provider")
}

fn table<T: Discriminator + Pod>(data: &[u8], kind: &'static str) -> Result<TableBytes, DecodeError> {
    decode::<T>(data, kind)?;
    Ok(TableBytes::copy_of(&data[TABLE_OFFSET..]))
}

/// The market that a table belongs to. The table must have been decoded already, which checks its length.
fn market_of(table: &[u8]) -> Pubkey {
    bytemuck::pod_read_unaligned::<TableHeader>(&table[Book::DISCRIMINATOR.len()..TABLE_OFFSET]).market
}

fn decode<T: Discriminator + Pod>(data: &[u8], kind: &'static str) -> Result<T, DecodeError> {
    let body = data.strip_prefix(T::DISCRIMINATOR).ok_or(DecodeError::WrongKind(kind))?;
    if let Some(&version) = body.first().filter(|&&version| version != FORMAT_VERSION) {
        return Err(DecodeError::UnknownVersion { kind, version });
    }
    body.get(..size_of::<T>()).map(bytemuck::pod_read_unaligned).ok_or(DecodeError::WrongKind(kind))
}
