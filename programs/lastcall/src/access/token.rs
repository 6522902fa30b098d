//! Calls to SPL Token and Token-2022, which share these instructions and the start of an account's layout.

use anchor_lang::prelude::*;
use anchor_lang::solana_program::program::get_return_data;
use anchor_spl::associated_token::get_associated_token_address_with_program_id;
use anchor_spl::token::accessor;
use anchor_spl::token_2022::spl_token_2022::extension::confidential_transfer::ConfidentialTransferAccount;
use anchor_spl::token_2022::spl_token_2022::extension::memo_transfer::memo_required;
use anchor_spl::token_2022::spl_token_2022::extension::{BaseStateWithExtensions, StateWithExtensions};
use anchor_spl::token_2022::spl_token_2022::state::Account as TokenAccount;

use super::rent::create_pda;
use crate::runtime::{Role, invoke, invoke_rarely};

const CLOSE_ACCOUNT: u8 = 9;
const TRANSFER_CHECKED: u8 = 12;
const INITIALIZE_ACCOUNT_3: u8 = 18;
const GET_ACCOUNT_DATA_SIZE: u8 = 21;

/// The accounts for one of a market's two assets.
#[derive(Clone, Copy)]
pub(super) struct Asset<'a, 'info> {
    pub wallet: &'a AccountInfo<'info>,
    pub vault: &'a AccountInfo<'info>,
    pub mint: &'a AccountInfo<'info>,
    pub program: &'a AccountInfo<'info>,
    pub decimals: u8,
}

impl<'info> Asset<'_, 'info> {
    #[inline(always)]
    pub fn collect(&self, amount: u64, owner: &AccountInfo<'info>) -> Result<()> {
        if amount == 0 { Ok(()) } else { self.transfer(self.wallet, self.vault, amount, owner, &[]) }
    }

    #[inline(always)]
    pub fn transfer(
        &self,
        from: &AccountInfo<'info>,
        to: &AccountInfo<'info>,
        amount: u64,
        authority: &AccountInfo<'info>,
        signers: &[&[&[u8]]],
    ) -> Result<()> {
        let mut data = [TRANSFER_CHECKED; 10];
        data[1..9].copy_from_slice(&amount.to_le_bytes());
        data[9] = self.decimals;
        let accounts = [
            (from, Role::Writable),
            (self.mint, Role::Readonly),
            (to, Role::Writable),
            (authority, Role::Signer),
        ];
        Ok(invoke(self.program.key, accounts, &data, signers)?)
    }

    pub fn close_vault(
        &self,
        rent_to: &AccountInfo<'info>,
        authority: &AccountInfo<'info>,
        signers: &[&[&[u8]]],
    ) -> Result<()> {
        let accounts = [(self.vault, Role::Writable), (rent_to, Role::Writable), (authority, Role::Signer)];
        Ok(invoke_rarely(self.program.key, &accounts, &[&[CLOSE_ACCOUNT]], signers)?)
    }

    pub fn vault_balance(&self) -> Result<u64> {
        accessor::amount(self.vault)
    }

    #[inline(never)]
    pub fn associated_address(&self, owner: &Pubkey) -> Pubkey {
        get_associated_token_address_with_program_id(owner, self.mint.key, self.program.key)
    }

    /// The transfer that follows proves that the wallet is a token account at all.
    pub fn wallet_is_held_by(&self, owner: &Pubkey) -> bool {
        self.wallet.data.borrow().get(32..64) == Some(owner.as_ref())
    }
}

/// Creates a token account at a PDA, with room for whatever extensions its mint requires.
pub(crate) fn create_vault<'info>(
    vault: &AccountInfo<'info>,
    seeds: &[&[u8]],
    mint: &AccountInfo<'info>,
    authority: &Pubkey,
    payer: &AccountInfo<'info>,
) -> Result<()> {
    let program = mint.owner;
    invoke_rarely(program, &[(mint, Role::Readonly)], &[&[GET_ACCOUNT_DATA_SIZE]], &[])?;
    let returned = get_return_data().filter(|(from, _)| from == program);
    let size =
        returned.and_then(|(_, bytes)| bytes.try_into().ok()).ok_or(ProgramError::InvalidInstructionData)?;
    create_pda(vault, seeds, u64::from_le_bytes(size) as usize, program, payer)?;
    let accounts = [(vault, Role::Writable), (mint, Role::Readonly)];
    Ok(invoke_rarely(program, &accounts, &[&[INITIALIZE_ACCOUNT_3], authority.as_ref()], &[])?)
}

/// Whether an associated account exists and yet cannot take a plain transfer for `owner`. Anyone can create a
/// missing one.
#[inline(never)]
pub(super) fn refuses_deliveries(associated: &AccountInfo, owner: &Pubkey) -> bool {
    StateWithExtensions::<TokenAccount>::unpack(&associated.data.borrow()).is_ok_and(|account| {
        let confidential = account.get_extension::<ConfidentialTransferAccount>();
        account.base.owner != *owner
            || account.base.is_frozen()
            || memo_required(&account)
            || confidential.is_ok_and(|it| it.non_confidential_transfer_allowed().is_err())
    })
}
