//! Paying for room, and getting it back: accounts, and rows in tables.

use anchor_lang::prelude::*;
use anchor_lang::system_program::{Allocate, Assign, allocate, assign};

use crate::runtime::{Role, invoke};
use crate::state::{Market, TABLE_OFFSET};

/// Pays for the row after the one that it took. The market's creator gets that rent when the market closes.
pub(crate) struct RentPayer<'a, 'info> {
    payer: &'a AccountInfo<'info>,
    market: &'a AccountInfo<'info>,
}

impl<'a, 'info> RentPayer<'a, 'info> {
    pub fn new(payer: &'a Signer<'info>, market: &'a AccountLoader<'info, Market>) -> Self {
        Self { payer, market: market.as_ref() }
    }

    /// Grows each table to hold the bytes that the engine wants, and says whether any had to.
    ///
    /// A call to another program pays for the bytes of each account passed, and a table can be megabytes. So the
    /// rent goes to the small Market, and this program moves it on. The runtime then allows no further call.
    #[inline(always)]
    pub fn grow<const N: usize>(&self, tables: [(&AccountInfo<'info>, usize); N]) -> Result<bool> {
        let tables = tables.map(|(table, size)| (table, table.data_len().max(TABLE_OFFSET + size)));
        if tables.iter().all(|&(table, length)| length == table.data_len()) {
            return Ok(false);
        }
        let rent = Rent::get()?;
        let shortfalls =
            tables.map(|(table, length)| rent.minimum_balance(length).saturating_sub(table.lamports()));
        send_lamports(self.payer, self.market, shortfalls.iter().sum())?;
        for ((table, length), shortfall) in tables.into_iter().zip(shortfalls) {
            self.market.sub_lamports(shortfall)?;
            table.add_lamports(shortfall)?;
            table.resize(length)?;
        }
        Ok(true)
    }
}

/// Creates an account at a PDA, even if someone has sent lamports to that address already.
pub(crate) fn create_pda<'info>(
    account: &AccountInfo<'info>,
    seeds: &[&[u8]],
    size: u64,
    owner: &Pubkey,
    payer: &AccountInfo<'info>,
) -> Result<()> {
    send_lamports(
        payer,
        account,
        Rent::get()?.minimum_balance(size as usize).saturating_sub(account.lamports()),
    )?;
    allocate(
        CpiContext::new_with_signer(
            System::id(),
            Allocate { account_to_allocate: account.clone() },
            &[seeds],
        ),
        size,
    )?;
    assign(
        CpiContext::new_with_signer(System::id(), Assign { account_to_assign: account.clone() }, &[seeds]),
        owner,
    )
}

pub(crate) fn close_pda<'info>(account: &AccountInfo<'info>, rent_to: &AccountInfo<'info>) -> Result<()> {
    let rent = account.lamports();
    account.sub_lamports(rent)?;
    rent_to.add_lamports(rent)?;
    account.assign(&System::id());
    Ok(account.resize(0)?)
}

/// Empties an account but keeps it, with the least rent, so that nothing can be created at its address again.
pub(crate) fn retire_pda<'info>(account: &AccountInfo<'info>, rent_to: &AccountInfo<'info>) -> Result<()> {
    let freed = account.lamports().saturating_sub(Rent::get()?.minimum_balance(0).max(1));
    account.sub_lamports(freed)?;
    rent_to.add_lamports(freed)?;
    Ok(account.resize(0)?)
}

fn send_lamports<'info>(from: &AccountInfo<'info>, to: &AccountInfo<'info>, lamports: u64) -> Result<()> {
    const TRANSFER: u8 = 2;
    let mut data = [TRANSFER, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    data[4..].copy_from_slice(&lamports.to_le_bytes());
    Ok(invoke(&System::id(), [(from, Role::WritableSigner), (to, Role::Writable)], &data, &[])?)
}
