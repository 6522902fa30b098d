//! Paying for room, and getting it back: accounts, and rows in tables.

use anchor_lang::prelude::*;
use lastcall_engine::Book;

use super::system;
use crate::state::TABLE_OFFSET;

/// Gives a table the bytes that the engine wants, and says whether it had to grow. Its rent is then due.
#[inline(always)]
fn grow_table(table: &AccountInfo, size: usize) -> Result<bool> {
    let grows = TABLE_OFFSET + size > table.data_len();
    if grows {
        table.resize(TABLE_OFFSET + size)?;
    }
    Ok(grows)
}

pub(crate) fn grow_book(book: &AccountInfo, size: usize) -> Result<bool> {
    let grows = grow_table(book, size)?;
    if grows {
        Book::absorb_growth(&mut book.try_borrow_mut_data()?[TABLE_OFFSET..]);
    }
    Ok(grows)
}

/// Pays for the row after the one that it took. The market's creator gets that rent when the market closes.
pub(crate) struct RentPayer<'a, 'info> {
    payer: &'a AccountInfo<'info>,
    market: &'a AccountInfo<'info>,
}

impl<'a, 'info> RentPayer<'a, 'info> {
    pub fn new(payer: &'a Signer<'info>, market: &'a impl AsRef<AccountInfo<'info>>) -> Self {
        Self { payer, market: market.as_ref() }
    }

    /// Grows the tables to the sizes that the engine wants, and pays for that.
    pub fn grow<const N: usize>(&self, tables: [&AccountInfo; N], sizes: [usize; N]) -> Result<()> {
        let mut has_grown = false;
        for (table, size) in tables.iter().zip(sizes) {
            has_grown |= grow_table(table, size)?;
        }
        if has_grown { self.pay_for(tables) } else { Ok(()) }
    }

    /// A call to another program pays for the bytes of each account passed, and a table can be megabytes. So the
    /// rent goes to the small Market, and this program moves it on. The runtime then allows no further call.
    #[inline(never)]
    pub fn pay_for<const N: usize>(&self, tables: [&AccountInfo; N]) -> Result<()> {
        let rent = Rent::get()?;
        let shortfalls = tables.map(|table| shortfall(&rent, table, table.data_len()));
        system::transfer(self.payer, self.market, shortfalls.iter().sum())?;
        for (table, shortfall) in tables.iter().zip(shortfalls) {
            move_lamports(self.market, table, shortfall)?;
        }
        Ok(())
    }
}

/// Creates an account at a PDA, even if someone has sent lamports to that address already.
#[inline(never)]
pub(crate) fn create_pda<'info>(
    account: &AccountInfo<'info>,
    seeds: &[&[u8]],
    size: usize,
    owner: &Pubkey,
    payer: &AccountInfo<'info>,
) -> Result<()> {
    let due = shortfall(&Rent::get()?, account, size);
    if account.lamports() == 0 {
        return system::create_account(payer, account, seeds, due, size, owner);
    }
    system::transfer(payer, account, due)?;
    system::allocate(account, seeds, size)?;
    system::assign(account, seeds, owner)
}

/// Creates one of this program's accounts, with zeroes after its discriminator.
#[inline(never)]
pub(crate) fn create_account<'info>(
    account: &AccountInfo<'info>,
    seeds: &[&[u8]],
    discriminator: &[u8],
    size: usize,
    payer: &AccountInfo<'info>,
) -> Result<()> {
    create_pda(account, seeds, size, &crate::ID, payer)?;
    account.try_borrow_mut_data()?[..discriminator.len()].copy_from_slice(discriminator);
    Ok(())
}

#[inline(never)]
pub(crate) fn close_pda(account: &AccountInfo, rent_to: &AccountInfo) -> Result<()> {
    move_lamports(account, rent_to, account.lamports())?;
    account.assign(&System::id());
    Ok(account.resize(0)?)
}

/// Empties an account but keeps it, with the least rent, so that nothing can be created at its address again.
pub(crate) fn retire_pda(account: &AccountInfo, rent_to: &AccountInfo) -> Result<()> {
    let kept = least_balance(&Rent::get()?, 0);
    move_lamports(account, rent_to, account.lamports().saturating_sub(kept))?;
    Ok(account.resize(0)?)
}

fn shortfall(rent: &Rent, account: &AccountInfo, size: usize) -> u64 {
    least_balance(rent, size).saturating_sub(account.lamports())
}

/// An account with no lamports is gone, even where rent is free.
#[inline(never)]
fn least_balance(rent: &Rent, size: usize) -> u64 {
    rent.minimum_balance(size).max(1)
}

#[inline(never)]
fn move_lamports(from: &AccountInfo, to: &AccountInfo, lamports: u64) -> Result<()> {
    from.sub_lamports(lamports)?;
    to.add_lamports(lamports)?;
    Ok(())
}
