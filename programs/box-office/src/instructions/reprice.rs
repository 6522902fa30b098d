use anchor_lang::prelude::*;
use lastcall::OrderUpdate;
use lastcall::engine::Tokens;

use super::now;
use crate::error::{BoxOfficeError, check};
use crate::state::Sale;
use crate::till::*;

#[derive(Accounts)]
pub struct Reprice<'info> {
    /// Lends the rent of any new rows in the book, and is repaid before the instruction ends.
    #[account(mut)]
    pub caller: Signer<'info>,
    #[account(mut)]
    pub sale: Box<Account<'info, Sale>>,
    pub till: Till<'info>,
}

impl Reprice<'_> {
    pub(crate) fn reprice(&mut self) -> Result<()> {
        let (now, lamports) = (now()?, self.caller.lamports());
        let mut counter = self.till.open(&mut self.sale, &self.caller)?;
        check(!counter.sale.is_over(now), BoxOfficeError::SaleOver)?;
        check(counter.sale.can_reprice(now), BoxOfficeError::AlreadyRepriced)?;

        // With every ask cancelled, the stock is one balance, whoever has delivered or put out what meanwhile.
        counter.update(OrderUpdate { cancel: counter.sale.rungs.clone(), ..OrderUpdate::default() })?;
        let held = Tokens(counter.with_purses(|_, tickets| tickets.balance())?);
        counter.place(counter.sale.period_at(now), counter.sale.unsold_of(held))?;
        self.repay(lamports - self.caller.lamports())
    }

    /// Others may have taken the rows that filled asks left. The rent of new ones ends with the market's creator, who
    /// could otherwise drain every keeper that reprices.
    fn repay(&self, lent: u64) -> Result<()> {
        let float = self.sale.get_lamports().saturating_sub(Rent::get()?.minimum_balance(Sale::SIZE));
        check(lent <= float, BoxOfficeError::RentFloatEmpty)?;
        self.sale.sub_lamports(lent)?;
        self.caller.add_lamports(lent)?;
        Ok(())
    }
}
