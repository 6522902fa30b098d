//! Entrances, passes and doors as they are read from the chain.

use box_office::entry::{Door, Entrance, Pass};
use lastcall_engine::Lots;
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

use super::{EntranceKeys, Unwelcome};
use crate::{DecodeError, box_office_account::BoxOfficeAccount};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedEntrance {
    pub keys: EntranceKeys,
    pub account: Entrance,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedPass {
    pub address: Pubkey,
    pub account: Pass,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedDoor {
    pub address: Pubkey,
    pub account: Door,
}

/// What one wallet has for one event.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TicketHolding {
    pub market: Pubkey,
    pub name: String,
    pub starts: UnixTimestamp,
    pub organiser: Pubkey,
    pub token_mint: Pubkey,
    /// Whether the mint names the organiser as its authority. Anyone can make an event of anyone's tickets.
    pub is_issuers: bool,
    /// The event's entrance. `None` if the organiser offers no passes.
    pub entrance: Option<ListedEntrance>,
    /// The tickets in all of the wallet's token accounts.
    pub held: Lots,
    /// The tickets that an order has won or bought, and that wait in a market.
    pub unclaimed: Lots,
    pub pass: Option<ListedPass>,
}

impl ListedPass {
    pub fn new(address: Pubkey, account: Pass) -> Self {
        Self { address, account }
    }

    /// Turns the pass away if all of its seats are taken.
    pub fn check_seats_left(&self) -> Result<(), Unwelcome> {
        let last = self.account.standing_admissions().next_back().copied();
        if self.account.seats_left() == 0 { Err(Unwelcome::AlreadyAdmitted { last }) } else { Ok(()) }
    }
}

impl ListedDoor {
    pub fn new(address: Pubkey, account: Door) -> Self {
        Self { address, account }
    }
}

pub fn decode_entrance(data: &[u8]) -> Result<Entrance, DecodeError> {
    Entrance::decode(data)
}

pub fn decode_pass(data: &[u8]) -> Result<Pass, DecodeError> {
    Pass::decode(data)
}

pub fn decode_door(data: &[u8]) -> Result<Door, DecodeError> {
    Door::decode(data)
}
