//! Where a sale's accounts are.

use anchor_spl::{token, token_2022};
use box_office::sales::SALE_SEED;
use lastcall::state::{CASH_VAULT_SEED, TOKEN_VAULT_SEED};
use solana_sdk::pubkey::Pubkey;

use super::Sale;
use crate::{
    Mint,
    exchange::{
        Holder, MarketKeys,
        keys::{Vault, part_address},
    },
};

/// Every address of one sale. Its methods build the box office's instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SaleKeys {
    pub box_office: Pubkey,
    pub exchange: Pubkey,
    pub market: Pubkey,
    pub organiser: Pubkey,
    pub sale: Pubkey,
    pub cash_mint: Mint,
    pub token_mint: Mint,
}

impl SaleKeys {
    /// The address of `organiser`'s sale on a market, where they can have only one.
    pub fn address(box_office: &Pubkey, market: &Pubkey, organiser: &Pubkey) -> Pubkey {
        Pubkey::find_program_address(&[SALE_SEED, market.as_ref(), organiser.as_ref()], box_office).0
    }

    /// Derives the addresses of a sale that need not exist yet.
    pub fn derive(box_office: Pubkey, market: &MarketKeys, organiser: Pubkey) -> Self {
        let MarketKeys { program_id: exchange, market, cash_mint, token_mint, .. } = *market;
        let sale = Self::address(&box_office, &market, &organiser);
        Self { box_office, exchange, market, organiser, sale, cash_mint, token_mint }
    }

    /// The addresses as the Sale account at `address` records them. Its market may have closed.
    pub fn of(box_office: Pubkey, exchange: Pubkey, address: Pubkey, sale: &Sale) -> Self {
        // An associated account's address depends on its token program, and so tells which that is.
        let mint = |mint: Pubkey, account: Pubkey| {
            let classic = Mint { address: mint, program: token::ID };
            let is_classic = classic.associated_account(&address) == account;
            if is_classic { classic } else { Mint { program: token_2022::ID, ..classic } }
        };
        Self {
            box_office,
            exchange,
            market: sale.market,
            organiser: sale.organiser,
            sale: address,
            cash_mint: mint(sale.cash_mint, sale.cash_account),
            token_mint: mint(sale.token_mint, sale.token_account),
        }
    }

    /// `owner`, with their associated token accounts. The sale's own are `holder(self.sale)`.
    pub fn holder(&self, owner: Pubkey) -> Holder {
        Holder {
            owner,
            cash_account: self.cash_mint.associated_account(&owner),
            token_account: self.token_mint.associated_account(&owner),
        }
    }

    pub(crate) fn vaults(&self) -> [Vault; 2] {
        [(self.cash_mint, CASH_VAULT_SEED), (self.token_mint, TOKEN_VAULT_SEED)]
            .map(|(mint, seed)| Vault { mint, address: part_address(&self.exchange, &self.market, seed) })
    }
}
