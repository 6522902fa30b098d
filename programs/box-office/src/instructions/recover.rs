use anchor_lang::prelude::*;
use anchor_spl::token_interface::{Mint, TokenAccount, TokenInterface};

use crate::error::{BoxOfficeError, check};
use crate::events::Recovered;
use crate::payment::{Payee, Purse};
use crate::state::{SALE_SEED, Sale, check_version};

/// After expiry a market's creator may deliver a claim into any token account that its owner holds, and anyone can
/// make such an account for a sale. Without this, a creator could strand another organiser's proceeds.
#[derive(Accounts)]
pub struct Recover<'info> {
    pub caller: Signer<'info>,
    /// CHECK: it may have closed. Its seeds prove its organiser.
    #[account(seeds = [SALE_SEED, market.key().as_ref(), organiser.key().as_ref()], bump)]
    pub sale: UncheckedAccount<'info>,
    /// CHECK: a seed.
    pub market: UncheckedAccount<'info>,
    /// CHECK: a seed.
    pub organiser: UncheckedAccount<'info>,
    #[account(mut)]
    pub source: Box<InterfaceAccount<'info, TokenAccount>>,
    /// CHECK: held by the organiser.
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
        let amount = Purse { account, mint, holder: &self.sale, signer }.pay_out(payee, &self.destination)?;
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
