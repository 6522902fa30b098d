//! Every transfer of tokens into or out of a sale. One out of it can only be to its organiser.

use anchor_lang::prelude::*;
use anchor_spl::associated_token::get_associated_token_address_with_program_id;
use anchor_spl::token::accessor;
use anchor_spl::token_interface::{self, CloseAccount, TransferChecked};

use crate::error::{BoxOfficeError, check};

/// Where a mint keeps its decimals, in both token programs.
const DECIMALS_OFFSET: usize = 44;

/// A token account that can be paid from or closed. The caller has checked that a token program owns `mint`.
#[derive(Clone, Copy)]
pub(super) struct SourceAccount<'a, 'info> {
    pub account: &'a AccountInfo<'info>,
    pub mint: &'a AccountInfo<'info>,
    pub holder: &'a AccountInfo<'info>,
    /// The holder's seeds, if the holder is a sale.
    pub signer: &'a [&'a [&'a [u8]]],
}

/// The organiser who is to be paid, and whether they signed the instruction.
#[derive(Clone, Copy)]
pub(super) struct Payee<'a> {
    pub organiser: &'a Pubkey,
    pub is_calling: bool,
}

impl<'info> SourceAccount<'_, 'info> {
    pub fn balance(&self) -> Result<u64> {
        accessor::amount(self.account)
    }

    /// Pays the whole balance, and returns it. With nothing to pay, the destination need not exist.
    #[inline(never)]
    pub fn pay_out(&self, payee: Payee, destination: &AccountInfo<'info>) -> Result<u64> {
        let amount = self.balance()?;
        if amount > 0 {
            check(payee.accepts(destination, self.mint), BoxOfficeError::WrongDestination)?;
            self.transfer(destination, amount)?;
        }
        Ok(amount)
    }

    #[inline(never)]
    pub fn transfer(&self, to: &AccountInfo<'info>, amount: u64) -> Result<()> {
        let decimals = self.mint.try_borrow_data()?[DECIMALS_OFFSET];
        let accounts = TransferChecked {
            from: self.account.clone(),
            mint: self.mint.clone(),
            to: to.clone(),
            authority: self.holder.clone(),
        };
        let context = CpiContext::new_with_signer(*self.mint.owner, accounts, self.signer);
        token_interface::transfer_checked(context, amount, decimals)
    }

    #[inline(never)]
    pub fn close(&self, rent_to: &AccountInfo<'info>) -> Result<()> {
        let accounts = CloseAccount {
            account: self.account.clone(),
            destination: rent_to.clone(),
            authority: self.holder.clone(),
        };
        token_interface::close_account(CpiContext::new_with_signer(*self.mint.owner, accounts, self.signer))
    }
}

impl Payee<'_> {
    /// An associated account can be given away, so its address alone proves nothing. The transfer that follows
    /// proves that it is a token account at all.
    fn accepts(&self, destination: &AccountInfo, mint: &AccountInfo) -> bool {
        let associated =
            || get_associated_token_address_with_program_id(self.organiser, mint.key, mint.owner);
        destination.data.borrow().get(32..64) == Some(self.organiser.as_ref())
            && (self.is_calling || *destination.key == associated())
    }
}
