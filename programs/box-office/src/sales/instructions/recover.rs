use anchor_lang::prelude::*;
use anchor_spl::token_interface::{Mint, TokenAccount, TokenInterface};

use crate::error::{BoxOfficeError, check};
use crate::sales::events::Recovered;
use crate::sales::state::{SALE_SEED, Sale, check_version};
use crate::sales::transfers::{Payee, SourceAccount};

/// After expiry, a market's creator can pay a sale into an unexpected token account. Without `recover`, that would
/// strand the organiser's proceeds.
#[derive(Accounts)]
pub struct Recover<'info> {
    pub caller: Signer<'info>,
    /// The sale, which may have closed.
    /// CHECK: its seeds prove who its organiser is.
    #[account(seeds = [SALE_SEED, market.key().as_ref(), organiser.key().as_ref()], bump)]
    pub sale: UncheckedAccount<'info>,
    /// CHECK: a seed of the sale's address.
    pub market: UncheckedAccount<'info>,
    /// CHECK: a seed of the sale's address.
    pub organiser: UncheckedAccount<'info>,
    /// The sale's token account that is to be emptied.
    #[account(mut)]
    pub source: Box<InterfaceAccount<'info, TokenAccount>>,
    /// CHECK: the organiser must hold it.
    #[account(mut)]
    pub destination: UncheckedAccount<'info>,
    pub mint: Box<InterfaceAccount<'info, Mint>>,
    pub token_program: Interface<'info, TokenInterface>,
}

impl Recover<'_> {
    pub(crate) fn recover(&self, bump: u8) -> Result<()> {
        let (account, mint): (&AccountInfo, &AccountInfo) = ((*self.source).as_ref(), (*self.mint).as_ref());
        check(self.source.owner == *self.sale.key, BoxOfficeError::WrongSaleAccount)?;
        check(self.source.mint == *mint.key, BoxOfficeError::WrongMint)?;
        check(mint.owner == self.token_program.key, BoxOfficeError::WrongTokenProgram)?;
        check(!self.is_in_use(account.key)?, BoxOfficeError::AccountInUse)?;

        let (market, organiser) = (self.market.key, self.organiser.key);
        let signer: &[&[&[u8]]] = &[&[SALE_SEED, market.as_ref(), organiser.as_ref(), &[bump]]];
        let payee = Payee { organiser, is_calling: self.caller.key == organiser };
        let amount =
            SourceAccount { account, mint, holder: &self.sale, signer }.pay_out(payee, &self.destination)?;
        check(amount > 0, BoxOfficeError::NothingToCollect)?;
        emit!(Recovered { sale: self.sale.key(), mint: *mint.key, amount });
        Ok(())
    }

    #[inline(never)]
    fn is_in_use(&self, account: &Pubkey) -> Result<bool> {
        if self.sale.data_is_empty() {
            return Ok(false);
        }
        let sale = Sale::try_deserialize(&mut &**self.sale.try_borrow_data()?)?;
        check_version(sale.version)?;
        Ok([sale.cash_account, sale.token_account].contains(account))
    }
}
