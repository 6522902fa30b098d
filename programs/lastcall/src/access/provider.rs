//! Finds an owner's row through their Provider account.

use std::cell::RefMut;

use anchor_lang::prelude::*;

use crate::error::{LastcallError, check};
use crate::state::{Provider, check_version};

/// Does what Anchor's loader would, but tells someone who never deposited just that.
#[inline(always)]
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

impl Provider {
    #[inline(always)]
    pub(crate) fn row_of(&self, owner: &Pubkey) -> Result<u32> {
        check(self.owner == *owner, LastcallError::WrongProvider)?;
        Ok(self.row)
    }
}
