//! The accounts, all of them PDAs. Each begins with its discriminator and then its format version.
//!
//! The IDL calls them `bytemuckunsafe`, so that `declare_program!` asks no `Pod` of their fields. It gives a type
//! either that or Borsh, and `Amounts`, `Fixed` and `Scaled` are in events too. Every other build derives `Pod`,
//! which proves that the same layouts have no padding.

use anchor_lang::prelude::*;
use lastcall_engine::{Amounts, BookHead, LadderHead, Level, Order, Position, Slots, State};

use crate::error::{LastcallError, fail};

/// The format version of each of the exchange's accounts.
#[constant]
pub const FORMAT_VERSION: u8 = 1;
/// A market's address is derived from this seed, its creator, and its id in little-endian.
#[constant]
pub const MARKET_SEED: &[u8] = b"market";
/// A provider account's address is derived from this seed, its market and its owner.
#[constant]
pub const PROVIDER_SEED: &[u8] = b"provider";
/// The address of a ladder is derived from this seed and its market.
#[constant]
pub const LADDER_SEED: &[u8] = b"ladder";
/// The address of a roster is derived from this seed and its market.
#[constant]
pub const ROSTER_SEED: &[u8] = b"roster";
/// The address of a book of bids is derived from this seed and its market.
#[constant]
pub const BIDS_SEED: &[u8] = b"bids";
/// The address of a book of asks is derived from this seed and its market.
#[constant]
pub const ASKS_SEED: &[u8] = b"asks";
/// The address of a cash vault is derived from this seed and its market.
#[constant]
pub const CASH_VAULT_SEED: &[u8] = b"cash_vault";
/// The address of a token vault is derived from this seed and its market.
#[constant]
pub const TOKEN_VAULT_SEED: &[u8] = b"token_vault";

pub const MAX_NAME_BYTES: usize = 64;
/// Where the engine's part of a table's account begins.
pub const TABLE_OFFSET: usize = 8 + size_of::<TableHeader>();

/// It records the address of every account that belongs to it, so that checking one is a comparison and not a
/// derivation. It is also the authority of both vaults.
#[cfg_attr(not(feature = "idl-build"), account(zero_copy))]
#[cfg_attr(feature = "idl-build", account(zero_copy(unsafe)))]
#[repr(C)]
#[derive(Debug)]
pub struct Market {
    pub version: u8,
    pub bump: u8,
    pub cash_decimals: u8,
    pub token_decimals: u8,
    pub padding: [u8; 4],
    pub id: u64,
    pub creator: Pubkey,
    pub cash_mint: Pubkey,
    pub token_mint: Pubkey,
    pub cash_program: Pubkey,
    pub token_program: Pubkey,
    pub cash_vault: Pubkey,
    pub token_vault: Pubkey,
    pub ladder: Pubkey,
    pub roster: Pubkey,
    pub bids: Pubkey,
    pub asks: Pubkey,
    /// UTF-8, padded with zeroes. Anyone can use any name.
    pub name: [u8; 64],
    /// The number of the latest event.
    pub sequence: u64,
    pub state: State,
    pub spare: [u8; 128],
}

impl Market {
    pub fn name(&self) -> &str {
        let text = self.name.split(|&byte| byte == 0).next().unwrap_or_default();
        str::from_utf8(text).unwrap_or_default()
    }
}

#[zero_copy]
#[derive(Debug)]
pub struct TableHeader {
    pub version: u8,
    pub padding: [u8; 7],
    pub market: Pubkey,
}

/// The frozen-liquidity map. `head.levels` rows follow, lowest floor first. A closed market leaves it behind
/// with no data, which keeps the market's address from being used again.
#[cfg_attr(not(feature = "idl-build"), account(zero_copy))]
#[cfg_attr(feature = "idl-build", account(zero_copy(unsafe)))]
#[repr(C)]
pub struct Ladder {
    pub header: TableHeader,
    pub head: LadderHead,
    pub rows: [Level; 0],
}

/// The providers. `slots.used` rows follow, some of them vacant.
#[cfg_attr(not(feature = "idl-build"), account(zero_copy))]
#[cfg_attr(feature = "idl-build", account(zero_copy(unsafe)))]
#[repr(C)]
pub struct Roster {
    pub header: TableHeader,
    pub slots: Slots,
    pub rows: [Position; 0],
}

/// The bids, or the asks. `head.capacity` rows follow, some of them vacant, and then their ranks.
#[cfg_attr(not(feature = "idl-build"), account(zero_copy))]
#[cfg_attr(feature = "idl-build", account(zero_copy(unsafe)))]
#[repr(C)]
pub struct Book {
    pub header: TableHeader,
    pub head: BookHead,
    pub rows: [Order; 0],
}

/// Ties an owner to their row of a market's roster. Wallets find their positions by it. In an invited pool
/// it exists from the invitation on.
#[cfg_attr(not(feature = "idl-build"), account(zero_copy))]
#[cfg_attr(feature = "idl-build", account(zero_copy(unsafe)))]
#[repr(C)]
#[derive(Debug)]
pub struct Provider {
    pub version: u8,
    pub padding: [u8; 3],
    pub row: u32,
    pub market: Pubkey,
    pub owner: Pubkey,
    /// Running totals, for display only. They stop at the largest `u64`.
    pub deposited: Amounts,
    pub claimed: Amounts,
    pub spare: [u8; 16],
}

pub(crate) fn add_to_total(total: &mut Amounts, amounts: Amounts) {
    total.cash.0 = total.cash.0.saturating_add(amounts.cash.0);
    total.tokens.0 = total.tokens.0.saturating_add(amounts.tokens.0);
}

#[inline(always)]
pub(crate) fn check_version(version: u8) -> Result<()> {
    #[cold]
    #[inline(never)]
    fn unknown(version: u8) -> Error {
        fail(LastcallError::UnknownFormatVersion).with_values((version, FORMAT_VERSION))
    }
    if version == FORMAT_VERSION { Ok(()) } else { Err(unknown(version)) }
}
