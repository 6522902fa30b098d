//! Lends the engine the bytes of a market and its tables.

use std::cell::{Ref, RefMut};

use anchor_lang::prelude::*;
use lastcall_engine::{Exchange, Side};

use crate::error::{LastcallError, check};
use crate::events::Fills;
use crate::state::{Market, TABLE_OFFSET, check_version};

const VERSION_OFFSET: usize = 8;

/// The accounts that a change of price can touch.
#[derive(Accounts)]
pub struct Venue<'info> {
    #[account(mut)]
    pub market: AccountLoader<'info, Market>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub ladder: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub bids: UncheckedAccount<'info>,
    /// CHECK: compared with the market's.
    #[account(mut)]
    pub asks: UncheckedAccount<'info>,
}

impl<'info> Venue<'info> {
    #[inline(always)]
    pub(crate) fn with_exchange<T>(
        &self,
        market: &mut Market,
        fills: &mut Fills,
        action: impl FnOnce(&mut Exchange) -> Result<T>,
    ) -> Result<T> {
        let mut ladder = borrow_table(&self.ladder, &market.ladder)?;
        let mut bids = borrow_table(&self.bids, &market.bids)?;
        let mut asks = borrow_table(&self.asks, &market.asks)?;
        let mut exchange = Exchange::open(&mut market.state, &mut ladder, &mut bids, &mut asks);
        exchange.keep_journal(fills);
        action(&mut exchange)
    }

    pub(crate) fn book(&self, side: Side) -> &AccountInfo<'info> {
        if side == Side::Buy { &self.bids } else { &self.asks }
    }
}

impl Market {
    pub fn book(&self, side: Side) -> &Pubkey {
        if side == Side::Buy { &self.bids } else { &self.asks }
    }
}

#[inline(never)]
pub(crate) fn write_market<'a>(account: &'a AccountLoader<Market>) -> Result<RefMut<'a, Market>> {
    let market = account.load_mut()?;
    check_version(market.version)?;
    Ok(market)
}

pub(crate) fn read_market<'a>(account: &'a AccountLoader<Market>) -> Result<Ref<'a, Market>> {
    let market = account.load()?;
    check_version(market.version)?;
    Ok(market)
}

/// One copy for all but the tables of a trade.
#[inline(never)]
pub(crate) fn write_table<'a>(account: &'a AccountInfo, address: &Pubkey) -> Result<RefMut<'a, [u8]>> {
    borrow_table(account, address)
}

/// The address settles the table's owner and type: only this program can have created it.
#[inline(always)]
fn borrow_table<'a>(account: &'a AccountInfo, address: &Pubkey) -> Result<RefMut<'a, [u8]>> {
    check(account.key == address, LastcallError::WrongTable)?;
    let data = account.try_borrow_mut_data()?;
    check_version(data[VERSION_OFFSET])?;
    Ok(RefMut::map(data, |data| &mut data[TABLE_OFFSET..]))
}

#[inline(never)]
pub(crate) fn read_table<'a>(account: &'a AccountInfo, address: &Pubkey) -> Result<Ref<'a, [u8]>> {
    check(account.key == address, LastcallError::WrongTable)?;
    let data = account.try_borrow_data()?;
    check_version(data[VERSION_OFFSET])?;
    Ok(Ref::map(data, |data| &data[TABLE_OFFSET..]))
}
