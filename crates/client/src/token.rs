//! Mints and token accounts of both token programs.

use anchor_spl::{
    associated_token::spl_associated_token_account::instruction::create_associated_token_account_idempotent,
    token,
    token_2022::{
        self,
        spl_token_2022::{
            extension::{
                BaseStateWithExtensions, StateWithExtensions,
                confidential_transfer::ConfidentialTransferAccount, memo_transfer::memo_required,
            },
            state,
        },
    },
};
use solana_sdk::{account::Account, instruction::Instruction, pubkey::Pubkey};

use crate::Mint;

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

/// Why a token account cannot receive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    #[error("it does not exist")]
    Missing,
    #[error("it is frozen")]
    Frozen,
    #[error("it is for another mint or belongs to someone else")]
    Foreign,
    #[error("it refuses plain transfers")]
    RefusesTransfers,
}

impl Mint {
    /// The instruction does nothing if the account exists.
    pub fn create_associated_account(&self, payer: &Pubkey, owner: &Pubkey) -> Instruction {
        create_associated_token_account_idempotent(payer, owner, &self.address, &self.program)
    }

    /// The atoms in a token account of this mint; none if it is anything else.
    pub(crate) fn balance(&self, account: Option<&Account>) -> u64 {
        self.unpack(account).filter(|held| held.base.mint == self.address).map_or(0, |held| held.base.amount)
    }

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
