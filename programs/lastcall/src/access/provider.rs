//! Finds an owner's row through their Provider account.

use std::cell::RefMut;

use anchor_lang::prelude::*;

use super::create_account;
use crate::error::{LastcallError, check};
use crate::state::{FORMAT_VERSION, PROVIDER_SEED, Provider, check_version};

/// Does what Anchor's loader would, but tells someone who never deposited just that.
#[inline(never)]
pub(crate) fn open_provider<'a>(account: &'a AccountInfo, market: &Pubkey) -> Result<RefMut<'a, Provider>> {
    let data = account.try_borrow_mut_data()?;
    check(
        *account.owner == crate::ID && data.starts_with(Provider::DISCRIMINATOR),
        LastcallError::NotAProvider,
    )?;
    check_version(data[8])?;
    let provider = RefMut::map(data, |data| bytemuck::from_bytes_mut::<Provider>(&mut data[8..]));
    check(provider.market == *market, LastcallError::WrongProvider)?;
    Ok(provider)
}

/// The owner's row, if the account at its Provider's address exists.
pub(crate) fn held_row(account: &AccountInfo, market: &Pubkey, owner: &Pubkey) -> Result<Option<u32>> {
    (*account.owner == crate::ID).then(|| open_provider(account, market)?.row_of(owner)).transpose()
}

pub(crate) fn create_provider<'info>(
    account: &AccountInfo<'info>,
    bump: u8,
    market: &Pubkey,
    owner: &Pubkey,
    row: u32,
    payer: &AccountInfo<'info>,
) -> Result<()> {
    let seeds = [PROVIDER_SEED, market.as_ref(), owner.as_ref(), &[bump]];
    create_account(account, &seeds, Provider::DISCRIMINATOR, 8 + size_of::<Provider>(), payer)?;
    let mut data = account.try_borrow_mut_data()?;
    let provider = bytemuck::from_bytes_mut::<Provider>(&mut data[8..]);
    *provider = Provider { version: FORMAT_VERSION, row, market: *market, owner: *owner, ..*provider };
    Ok(())
}

impl Provider {
    #[inline(always)]
    pub(crate) fn row_of(&self, owner: &Pubkey) -> Result<u32> {
        check(self.owner == *owner, LastcallError::WrongProvider)?;
        Ok(self.row)
    }
}
