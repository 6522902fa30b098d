//! Calls to SPL Token and Token-2022, which share these instructions and the start of an account's layout.

use anchor_lang::prelude::*;
use anchor_spl::associated_token::get_associated_token_address_with_program_id;
use anchor_spl::token::accessor;
use anchor_spl::token_2022::spl_token_2022::extension::confidential_transfer::ConfidentialTransferAccount;
use anchor_spl::token_2022::spl_token_2022::extension::memo_transfer::memo_required;
use anchor_spl::token_2022::spl_token_2022::extension::{BaseStateWithExtensions, StateWithExtensions};
use anchor_spl::token_2022::spl_token_2022::state::Account as TokenAccount;
use anchor_spl::token_2022::{CloseAccount, close_account};

use crate::runtime::{Role, invoke};

const TRANSFER_CHECKED: u8 = 12;

/// The accounts for one of a market's two assets.
pub(super) struct Asset<'a, 'info> {
    pub wallet: &'a AccountInfo<'info>,
    pub vault: &'a AccountInfo<'info>,
    pub mint: &'a AccountInfo<'info>,
    pub program: &'a AccountInfo<'info>,
    pub decimals: u8,
}

impl<'info> Asset<'_, 'info> {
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
        let accounts = CloseAccount {
            account: self.vault.clone(),
            destination: rent_to.clone(),
            authority: authority.clone(),
        };
        close_account(CpiContext::new_with_signer(*self.program.key, accounts, signers))
    }

    pub fn vault_balance(&self) -> Result<u64> {
        accessor::amount(self.vault)
    }

    pub fn associated_address(&self, owner: &Pubkey) -> Pubkey {
        get_associated_token_address_with_program_id(owner, self.mint.key, self.program.key)
    }

    /// The transfer that follows proves that the wallet is a token account at all.
    pub fn wallet_is_held_by(&self, owner: &Pubkey) -> bool {
        self.wallet.data.borrow().get(32..64) == Some(owner.as_ref())
    }
}

/// Whether an associated account exists and yet cannot take a plain transfer for `owner`. Anyone can create a
/// missing one.
pub(super) fn refuses_deliveries(associated: &AccountInfo, owner: &Pubkey) -> bool {
    StateWithExtensions::<TokenAccount>::unpack(&associated.data.borrow()).is_ok_and(|account| {
        let confidential = account.get_extension::<ConfidentialTransferAccount>();
        account.base.owner != *owner
            || account.base.is_frozen()
            || memo_required(&account)
            || confidential.is_ok_and(|it| it.non_confidential_transfer_allowed().is_err())
    })
}
