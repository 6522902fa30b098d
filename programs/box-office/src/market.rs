//! Reads a market of the exchange, from which a sale and an entrance each copy their terms.

use std::cell::Ref;

use anchor_lang::prelude::*;
use lastcall::state::Market;

use crate::error::{BoxOfficeError, check};

pub(crate) fn read_market<'a>(account: &'a AccountInfo) -> Result<Ref<'a, Market>> {
    let data = account.try_borrow_data()?;
    let is_market = *account.owner == lastcall::ID && data.starts_with(Market::DISCRIMINATOR);
    check(is_market, BoxOfficeError::WrongMarket)?;
    Ok(Ref::map(data, |data| bytemuck::from_bytes(&data[8..8 + size_of::<Market>()])))
}
