//! Mints and token accounts of both token programs.

mod ui_scale;

use anchor_spl::{
    associated_token::{
        get_associated_token_address_with_program_id,
        spl_associated_token_account::instruction::create_associated_token_account_idempotent,
    },
    token::{self, spl_token},
    token_2022::{
        self,
        spl_token_2022::{
            self,
            extension::{
                BaseStateWithExtensions, StateWithExtensions,
                confidential_transfer::ConfidentialTransferAccount, memo_transfer::memo_required,
            },
            state,
        },
    },
};
use lastcall_engine::{Amounts, Cash, Tokens};
use solana_sdk::{account::Account, instruction::Instruction, pubkey::Pubkey};
use solana_system_interface::instruction::transfer;
use spl_token_metadata_interface::state::TokenMetadata;

pub use self::ui_scale::UiScale;

/// A mint, and the token program that owns it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mint {
    pub address: Pubkey,
    pub program: Pubkey,
}

/// A mint, with the decimals of its whole unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MintInfo {
    pub mint: Mint,
    pub decimals: u8,
}

impl MintInfo {
    pub(crate) fn read(address: Pubkey, account: &Account) -> Option<Self> {
        let decimals = StateWithExtensions::<state::Mint>::unpack(&account.data).ok()?.base.decimals;
        let is_mint = [token::ID, token_2022::ID].contains(&account.owner);
        is_mint.then_some(Self { mint: Mint { address, program: account.owner }, decimals })
    }
}

/// Adds amounts that rest on a node's word, and so may be large enough to overflow.
pub(crate) fn saturating_sum(a: Amounts, b: Amounts) -> Amounts {
    Amounts {
        cash: Cash(a.cash.0.saturating_add(b.cash.0)),
        tokens: Tokens(a.tokens.0.saturating_add(b.tokens.0)),
    }
}

/// A mint's issuer: whoever may mint more of it or, failing that, edit its name.
pub(crate) fn issuer_of(mint: &Account) -> Option<Pubkey> {
    let mint = StateWithExtensions::<state::Mint>::unpack(&mint.data).ok()?;
    let editor = || mint.get_variable_len_extension::<TokenMetadata>().ok()?.update_authority.into();
    Option::from(mint.base.mint_authority).or_else(editor)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TokenAccount {
    pub address: Pubkey,
    pub mint: Mint,
    /// The balance, in atoms.
    pub amount: u64,
    pub is_frozen: bool,
}

impl TokenAccount {
    pub(crate) fn read(address: Pubkey, account: &Account) -> Option<Self> {
        let held = StateWithExtensions::<state::Account>::unpack(&account.data).ok()?.base;
        let mint = Mint { address: held.mint, program: account.owner };
        Some(Self { address, mint, amount: held.amount, is_frozen: held.is_frozen() })
    }
}

/// Why a token account cannot receive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    #[error("it does not exist")]
    Missing,
    #[error("it is frozen: ask the mint's issuer to thaw it, or use another token account")]
    Frozen,
    #[error("it is for another mint or belongs to someone else: use another token account")]
    Foreign,
    #[error(
        "it requires a memo or a confidential transfer, and a market pays with neither: turn that off, for memos \
         with `spl-token disable-required-transfer-memos ACCOUNT`, or use another token account"
    )]
    RefusesTransfers,
}

impl Mint {
    pub fn associated_account(&self, owner: &Pubkey) -> Pubkey {
        get_associated_token_address_with_program_id(owner, &self.address, &self.program)
    }

    /// Creates `owner`'s associated account. The instruction does nothing if the account exists.
    pub fn create_associated_account(&self, payer: &Pubkey, owner: &Pubkey) -> Instruction {
        create_associated_token_account_idempotent(payer, owner, &self.address, &self.program)
    }

    /// Whether this mint is wrapped SOL, under either token program.
    pub fn is_native(&self) -> bool {
        [spl_token::native_mint::ID, spl_token_2022::native_mint::ID].contains(&self.address)
    }

    /// Moves SOL into the owner's associated account.
    pub(crate) fn wrap(&self, owner: &Pubkey, lamports: u64) -> [Instruction; 2] {
        let account = self.associated_account(owner);
        let sync = spl_token_2022::instruction::sync_native(&self.program, &account);
        [transfer(owner, &account, lamports), sync.expect("a mint's program is a token program")]
    }

    /// Closes the owner's associated account, which pays them its SOL and its rent.
    pub(crate) fn unwrap(&self, owner: &Pubkey) -> Instruction {
        let account = self.associated_account(owner);
        spl_token_2022::instruction::close_account(&self.program, &account, owner, owner, &[])
            .expect("a mint's program is a token program")
    }

    /// The atoms in a token account of this mint. Zero if the account is missing, or is anything else.
    pub(crate) fn balance(&self, account: Option<&Account>) -> u64 {
        self.unpack(account).filter(|held| held.base.mint == self.address).map_or(0, |held| held.base.amount)
    }

    /// Why `owner` cannot be paid this mint into `account`, if anything is in the way.
    pub(crate) fn obstacle(&self, account: Option<&Account>, owner: &Pubkey) -> Option<Obstacle> {
        let Some(held) = self.unpack(account) else { return Some(Obstacle::Missing) };
        let confidential = held.get_extension::<ConfidentialTransferAccount>();
        if held.base.mint != self.address || held.base.owner != *owner {
            Some(Obstacle::Foreign)
        } else if held.base.is_frozen() {
            Some(Obstacle::Frozen)
        } else if memo_required(&held)
            || confidential.is_ok_and(|it| it.non_confidential_transfer_allowed().is_err())
        {
            Some(Obstacle::RefusesTransfers)
        } else {
            None
        }
    }

    fn unpack<'a>(&self, account: Option<&'a Account>) -> Option<StateWithExtensions<'a, state::Account>> {
        StateWithExtensions::unpack(&account.filter(|account| account.owner == self.program)?.data).ok()
    }
}
