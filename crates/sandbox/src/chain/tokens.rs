//! Mints and token accounts. They are written, not minted, so that every wallet can hold more than
//! a market does.

use std::ops::Range;

use anchor_lang::solana_program::program_pack::Pack;
use anchor_spl::associated_token::get_associated_token_address_with_program_id;
use anchor_spl::token::spl_token::state;
use solana_sdk::pubkey::Pubkey;

use super::Chain;

/// Over twice what a market can hold, with as much room again to receive.
pub const PLENTY: u64 = 9_000_000_000_000_000_000;

/// Where both token programs keep an account's balance.
const AMOUNT: Range<usize> = 64..72;
const SUPPLY: Range<usize> = 36..44;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TokenProgram {
    #[default]
    Token,
    Token2022,
}

impl TokenProgram {
    pub fn id(self) -> Pubkey {
        match self {
            Self::Token => anchor_spl::token::ID,
            Self::Token2022 => anchor_spl::token_2022::ID,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mint {
    pub address: Pubkey,
    pub program: TokenProgram,
    pub decimals: u8,
}

impl Mint {
    /// The owner's associated token account.
    pub fn account_of(&self, owner: Pubkey) -> Pubkey {
        get_associated_token_address_with_program_id(&owner, &self.address, &self.program.id())
    }
}

impl Chain {
    /// A mint without extensions. [`Self::fee_payer`] is its mint authority and freeze authority.
    pub fn new_mint(&mut self, program: TokenProgram, decimals: u8) -> Mint {
        let address = self.new_address();
        let mint = state::Mint {
            mint_authority: Some(self.fee_payer()).into(),
            supply: 0,
            decimals,
            is_initialized: true,
            freeze_authority: Some(self.fee_payer()).into(),
        };
        self.set_data(address, program.id(), packed(&mint));
        Mint { address, program, decimals }
    }

    /// Sets the balance of the owner's associated token account, and returns its address. A missing
    /// account is made without extensions.
    pub fn fund(&mut self, owner: Pubkey, mint: Mint, atoms: u64) -> Pubkey {
        let address = mint.account_of(owner);
        match self.account(address).filter(|account| account.owner == mint.program.id()) {
            Some(_) => self.set_token_balance(address, atoms),
            None => self.write_token_account(address, owner, mint, atoms),
        }
        address
    }

    /// A token account that is not the owner's associated one.
    pub fn new_token_account(&mut self, owner: Pubkey, mint: Mint, atoms: u64) -> Pubkey {
        let address = self.new_address();
        self.write_token_account(address, owner, mint, atoms);
        address
    }

    /// In atoms; zero if the account does not exist.
    pub fn token_balance(&self, token_account: Pubkey) -> u64 {
        let data = self.data(token_account);
        data.get(AMOUNT).and_then(|bytes| bytes.try_into().ok()).map_or(0, u64::from_le_bytes)
    }

    /// # Panics
    /// If there is no such token account.
    pub fn set_token_balance(&mut self, token_account: Pubkey, atoms: u64) {
        let mut account = self.account(token_account).expect("the token account exists");
        account.data[AMOUNT].copy_from_slice(&atoms.to_le_bytes());
        self.set_account(token_account, account);
    }

    /// In atoms. Funding an account leaves it as it is, so set it before anything is burned.
    pub fn supply(&self, mint: Mint) -> u64 {
        bytemuck::pod_read_unaligned(&self.data(mint.address)[SUPPLY])
    }

    /// # Panics
    /// If there is no such mint.
    pub fn set_supply(&mut self, mint: Mint, atoms: u64) {
        let mut account = self.account(mint.address).expect("the mint exists");
        account.data[SUPPLY].copy_from_slice(&atoms.to_le_bytes());
        self.set_account(mint.address, account);
    }

    fn write_token_account(&mut self, address: Pubkey, owner: Pubkey, mint: Mint, amount: u64) {
        let account = state::Account {
            mint: mint.address,
            owner,
            amount,
            state: state::AccountState::Initialized,
            ..state::Account::default()
        };
        self.set_data(address, mint.program.id(), packed(&account));
    }
}

fn packed<T: Pack>(value: &T) -> Vec<u8> {
    let mut bytes = vec![0; T::LEN];
    value.pack_into_slice(&mut bytes);
    bytes
}
