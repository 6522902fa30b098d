use anchor_lang::prelude::*;
use lastcall::OrderUpdate;
use lastcall::engine::{Amounts, Assets};

use crate::clock::now;
use crate::error::{BoxOfficeError, check};
use crate::sales::Sale;
use crate::sales::checked_sale::CheckedSale;
use crate::sales::events::{Collected, SaleClosed, SaleEnded};
use crate::sales::till::*;
use crate::sales::transfers::Payee;

/// The accounts of `collect`, `end_sale` and `close_sale`, each of which pays the organiser.
#[derive(Accounts)]
pub struct Payout<'info> {
    #[account(mut)]
    pub caller: Signer<'info>,
    #[account(mut)]
    pub sale: Box<Account<'info, Sale>>,
    pub till: Till<'info>,
    /// CHECK: compared with the sale's organiser.
    #[account(mut)]
    pub organiser: UncheckedAccount<'info>,
    /// CHECK: the organiser must hold it, if any cash is paid.
    #[account(mut)]
    pub organiser_cash: UncheckedAccount<'info>,
    /// CHECK: the organiser must hold it, if any tickets are paid.
    #[account(mut)]
    pub organiser_tokens: UncheckedAccount<'info>,
}

impl Payout<'_> {
    pub(crate) fn collect(&mut self, assets: Assets) -> Result<()> {
        check(!self.pay(assets)?.is_zero(), BoxOfficeError::NothingToCollect)
    }

    pub(crate) fn end(&mut self, assets: Assets) -> Result<()> {
        check(*self.caller.key == self.sale.organiser, BoxOfficeError::NotOrganiser)?;
        check(!self.sale.is_over(now()?), BoxOfficeError::SaleOver)?;
        self.sale.ended = true;
        emit!(SaleEnded { sale: self.sale.key() });
        self.pay(assets).map(drop)
    }

    pub(crate) fn close(&mut self) -> Result<()> {
        check(self.sale.is_over(now()?), BoxOfficeError::SaleNotOver)?;
        self.pay(Assets::Both)?;
        let checked = CheckedSale::new(&mut self.sale, &self.till, &self.caller)?;
        checked.with_token_accounts(|cash, tickets| {
            cash.close(&self.organiser)?;
            tickets.close(&self.organiser)
        })?;
        let Sale { collected, cash_mint, token_mint, lot_size, .. } = **self.sale;
        emit!(SaleClosed { sale: self.sale.key(), collected, cash_mint, token_mint, lot_size });
        self.sale.close(self.organiser.to_account_info())
    }

    /// Brings in what the asks are owed, and passes it on. From retrieval on, the exchange refuses that until its
    /// auction has finished, and then gives back everything.
    fn pay(&mut self, assets: Assets) -> Result<Amounts> {
        let checked = CheckedSale::new(&mut self.sale, &self.till, &self.caller)?;
        check(*self.organiser.key == checked.sale.organiser, BoxOfficeError::WrongOrganiser)?;
        if !checked.market_has_closed() {
            let mut update = OrderUpdate { assets, ..OrderUpdate::default() };
            let orders = if checked.sale.ended { &mut update.cancel } else { &mut update.collect };
            orders.clone_from(&checked.sale.rungs);
            checked.update_orders(update)?;
        }

        let payee =
            Payee { organiser: self.organiser.key, is_calling: self.caller.key == self.organiser.key };
        let is_over = checked.sale.is_over(now()?);
        let mut paid = Amounts::ZERO;
        checked.with_token_accounts(|cash, tickets| -> Result<()> {
            if assets != Assets::Tokens {
                paid.cash.0 = cash.pay_out(payee, &self.organiser_cash)?;
            }
            // Until the sale is over, tickets that are off the book wait for the next reprice.
            if assets != Assets::Cash && is_over {
                paid.tokens.0 = tickets.pay_out(payee, &self.organiser_tokens)?;
            }
            Ok(())
        })?;
        if !paid.is_zero() {
            self.sale.note_collected(paid);
            emit!(Collected { sale: self.sale.key(), paid });
        }
        Ok(paid)
    }
}
