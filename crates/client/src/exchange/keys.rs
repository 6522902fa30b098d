//! Where a market's accounts are.

use lastcall::state::{
    ASKS_SEED, BIDS_SEED, CASH_VAULT_SEED, LADDER_SEED, MARKET_SEED, Market, PROVIDER_SEED, ROSTER_SEED,
    TOKEN_VAULT_SEED,
};
use lastcall_engine::Side;
use solana_sdk::pubkey::Pubkey;

use crate::Mint;

/// An owner, and the token accounts that an instruction takes from and pays into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Holder {
    pub owner: Pubkey,
    pub cash_account: Pubkey,
    pub token_account: Pubkey,
}

/// The token account in which a market keeps one of its two assets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vault {
    pub mint: Mint,
    pub address: Pubkey,
}

/// Every address of one market. Its methods build the program's instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MarketKeys {
    pub program_id: Pubkey,
    pub creator: Pubkey,
    pub id: u64,
    pub market: Pubkey,
    pub ladder: Pubkey,
    pub roster: Pubkey,
    pub bids: Pubkey,
    pub asks: Pubkey,
    pub cash_vault: Pubkey,
    pub token_vault: Pubkey,
    pub cash_mint: Mint,
    pub token_mint: Mint,
}

impl MarketKeys {
    /// Derives the addresses of a market that need not exist yet.
    pub fn derive(program_id: Pubkey, creator: Pubkey, id: u64, cash_mint: Mint, token_mint: Mint) -> Self {
        let market = market_address(&program_id, &creator, id);
        let part = |seed| part_address(&program_id, &market, seed);
        Self {
            program_id,
            creator,
            id,
            market,
            ladder: part(LADDER_SEED),
            roster: part(ROSTER_SEED),
            bids: part(BIDS_SEED),
            asks: part(ASKS_SEED),
            cash_vault: part(CASH_VAULT_SEED),
            token_vault: part(TOKEN_VAULT_SEED),
            cash_mint,
            token_mint,
        }
    }

    /// The addresses as the Market account at `address` records them.
    pub fn of(program_id: Pubkey, address: Pubkey, market: &Market) -> Self {
        Self {
            program_id,
            creator: market.creator,
            id: market.id,
            market: address,
            ladder: market.ladder,
            roster: market.roster,
            bids: market.bids,
            asks: market.asks,
            cash_vault: market.cash_vault,
            token_vault: market.token_vault,
            cash_mint: Mint { address: market.cash_mint, program: market.cash_program },
            token_mint: Mint { address: market.token_mint, program: market.token_program },
        }
    }

    pub fn book(&self, side: Side) -> Pubkey {
        if side == Side::Buy { self.bids } else { self.asks }
    }

    /// The cash vault, and then the token vault.
    pub(crate) fn vaults(&self) -> [Vault; 2] {
        [
            Vault { mint: self.cash_mint, address: self.cash_vault },
            Vault { mint: self.token_mint, address: self.token_vault },
        ]
    }

    /// The address of `owner`'s Provider account.
    pub fn provider(&self, owner: &Pubkey) -> Pubkey {
        provider_address(&self.program_id, &self.market, owner)
    }

    /// `owner`, with their associated token accounts.
    pub fn holder(&self, owner: Pubkey) -> Holder {
        Holder {
            owner,
            cash_account: self.cash_mint.associated_account(&owner),
            token_account: self.token_mint.associated_account(&owner),
        }
    }

    /// The accounts that hold the market's state, in the order that [`crate::Snapshot::decode`] takes them.
    pub fn state_accounts(&self) -> [Pubkey; 5] {
        [self.market, self.ladder, self.roster, self.bids, self.asks]
    }

    /// [`Self::state_accounts`] from the market's address alone, so that one request can fetch them all.
    pub fn state_accounts_of(program_id: &Pubkey, market: &Pubkey) -> [Pubkey; 5] {
        let part = |seed| part_address(program_id, market, seed);
        [*market, part(LADDER_SEED), part(ROSTER_SEED), part(BIDS_SEED), part(ASKS_SEED)]
    }
}

pub(crate) fn market_address(program_id: &Pubkey, creator: &Pubkey, id: u64) -> Pubkey {
    Pubkey::find_program_address(&[MARKET_SEED, creator.as_ref(), &id.to_le_bytes()], program_id).0
}

pub(crate) fn provider_address(program_id: &Pubkey, market: &Pubkey, owner: &Pubkey) -> Pubkey {
    Pubkey::find_program_address(&[PROVIDER_SEED, market.as_ref(), owner.as_ref()], program_id).0
}

/// The address of one of a market's tables or vaults.
pub(crate) fn part_address(program_id: &Pubkey, market: &Pubkey, seed: &[u8]) -> Pubkey {
    Pubkey::find_program_address(&[seed, market.as_ref()], program_id).0
}
