use anchor_lang::prelude::*;
use lastcall::OrderUpdate;
use lastcall::engine::Tokens;

use crate::clock::now;
use crate::error::{BoxOfficeError, check};
use crate::sales::Sale;
use crate::sales::checked_sale::{CheckedSale, drop_return_data};
use crate::sales::till::*;

#[derive(Accounts)]
pub struct Reprice<'info> {
    /// The caller lends the rent of any new rows in the book, and is repaid before the instruction ends.
    #[account(mut)]
    pub caller: Signer<'info>,
    #[account(mut)]
    pub sale: Box<Account<'info, Sale>>,
    pub till: Till<'info>,
}

impl Reprice<'_> {
    pub(crate) fn reprice_up_to(&mut self, max_bids: u32) -> Result<()> {
        self.reprice(Some(max_bids))?;
        drop_return_data();
        Ok(())
    }

    /// `max_bids` is the most that it may fill, if there is a limit.
    pub(crate) fn reprice(&mut self, max_bids: Option<u32>) -> Result<()> {
        let (now, lamports) = (now()?, self.caller.lamports());
        let mut checked = CheckedSale::new(&mut self.sale, &self.till, &self.caller)?;
        check(!checked.sale.is_over(now), BoxOfficeError::SaleOver)?;
        check(checked.sale.can_reprice(now), BoxOfficeError::AlreadyRepriced)?;

        // With every ask cancelled, the stock is one balance, whoever has delivered or put out what meanwhile.
        checked
            .update_orders(OrderUpdate { cancel: checked.sale.rungs.clone(), ..OrderUpdate::default() })?;
        let held = Tokens(checked.with_token_accounts(|_, tickets| tickets.balance())?);
        let (period, unsold) = (checked.sale.period_at(now), checked.sale.unsold_of(held));
        let crowd = max_bids.map_or(Ok(None), |limit| checked.find_crowd(limit, period, unsold, now))?;
        checked.place(period, unsold, crowd)?;
        self.repay(lamports - self.caller.lamports())
    }

    /// Repays the caller, from the float, the rent of any new rows in the book. That rent ends up with the market's
    /// creator, who could otherwise drain every keeper that reprices.
    fn repay(&self, lent: u64) -> Result<()> {
        let float = self.sale.get_lamports().saturating_sub(Rent::get()?.minimum_balance(Sale::SIZE));
        check(lent <= float, BoxOfficeError::RentFloatEmpty)?;
        self.sale.sub_lamports(lent)?;
        self.caller.add_lamports(lent)?;
        Ok(())
    }
}
