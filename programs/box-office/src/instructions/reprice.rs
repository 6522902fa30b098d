use anchor_lang::prelude::*;
use lastcall::OrderUpdate;
use lastcall::engine::Tokens;

use super::now;
use crate::error::{BoxOfficeError, check};
use crate::state::Sale;
use crate::till::*;

#[derive(Accounts)]
pub struct Reprice<'info> {
    /// Pays for a row of the book only if others have taken those that the sale's filled asks left.
    #[account(mut)]
    pub caller: Signer<'info>,
    #[account(mut)]
    pub sale: Box<Account<'info, Sale>>,
    pub till: Till<'info>,
}

impl Reprice<'_> {
    pub(crate) fn reprice(&mut self) -> Result<()> {
        let now = now()?;
        let mut counter = self.till.open(&mut self.sale, &self.caller)?;
        check(!counter.sale.is_over(now), BoxOfficeError::SaleOver)?;
        check(counter.sale.can_reprice(now), BoxOfficeError::AlreadyRepriced)?;

        // With every ask cancelled, the stock is one balance, whoever has delivered or put out what meanwhile.
        counter.update(OrderUpdate { cancel: counter.sale.rungs.clone(), ..OrderUpdate::default() })?;
        let held = Tokens(counter.with_purses(|_, tickets| tickets.balance())?);
        counter.place(counter.sale.period_at(now), counter.sale.unsold_of(held))
    }
}
