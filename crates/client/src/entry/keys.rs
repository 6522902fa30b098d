//! Where an entrance's accounts are.

use box_office::entry::{DOOR_SEED, ENTRANCE_SEED, Entrance, PASS_SEED};
use solana_sdk::pubkey::Pubkey;

use crate::{Mint, exchange::MarketKeys};

/// Every address of one event's entrance. Its methods build the box office's instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EntranceKeys {
    pub box_office: Pubkey,
    pub market: Pubkey,
    pub organiser: Pubkey,
    pub entrance: Pubkey,
    pub token_mint: Mint,
}

impl EntranceKeys {
    /// The address of a market's only entrance.
    pub fn address(box_office: &Pubkey, market: &Pubkey) -> Pubkey {
        Pubkey::find_program_address(&[ENTRANCE_SEED, market.as_ref()], box_office).0
    }

    /// Derives the addresses of an entrance that need not exist yet.
    pub fn derive(box_office: Pubkey, market: &MarketKeys) -> Self {
        let MarketKeys { market, creator: organiser, token_mint, .. } = *market;
        Self { box_office, market, organiser, entrance: Self::address(&box_office, &market), token_mint }
    }

    /// The addresses as the Entrance account at `address` records them. Its market may have closed.
    pub fn of(box_office: Pubkey, address: Pubkey, entrance: &Entrance) -> Self {
        let Entrance { market, organiser, token_mint, token_program, .. } = *entrance;
        let token_mint = Mint { address: token_mint, program: token_program };
        Self { box_office, market, organiser, entrance: address, token_mint }
    }

    /// The address of `holder`'s only pass for this event.
    pub fn pass(&self, holder: &Pubkey) -> Pubkey {
        Self::pass_address(&self.box_office, &self.entrance, holder)
    }

    /// [`Self::pass`], from the entrance's address alone.
    pub fn pass_address(box_office: &Pubkey, entrance: &Pubkey, holder: &Pubkey) -> Pubkey {
        Pubkey::find_program_address(&[PASS_SEED, entrance.as_ref(), holder.as_ref()], box_office).0
    }

    /// The address of the Door account of this key.
    pub fn door(&self, key: &Pubkey) -> Pubkey {
        Pubkey::find_program_address(&[DOOR_SEED, self.entrance.as_ref(), key.as_ref()], &self.box_office).0
    }
}
