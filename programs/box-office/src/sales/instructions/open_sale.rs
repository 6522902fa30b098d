use anchor_lang::prelude::*;
use anchor_lang::system_program;
use anchor_spl::associated_token::{self, AssociatedToken};
use anchor_spl::token_interface::TokenAccount;
use lastcall::engine::Amounts;
use lastcall::error::LastcallError;

use crate::clock::now;
use crate::error::{BoxOfficeError, check};
use crate::market::read_market;
use crate::sales::checked_sale::{CheckedSale, drop_return_data};
use crate::sales::events::SaleOpened;
use crate::sales::pricing::SaleTerms;
use crate::sales::till::*;
use crate::sales::transfers::SourceAccount;
use crate::sales::{SALE_SEED, SALES_FORMAT_VERSION, Sale, float};

#[derive(Accounts)]
pub struct OpenSale<'info> {
    /// The organiser pays the rent of the sale, its float and its two token accounts, and gets it back on closing.
    #[account(mut)]
    pub organiser: Signer<'info>,
    #[account(
        init,
        payer = organiser,
        space = Sale::SIZE,
        seeds = [SALE_SEED, till.market.key().as_ref(), organiser.key().as_ref()],
        bump,
    )]
    pub sale: Box<Account<'info, Sale>>,
    pub till: Till<'info>,
    /// The token account that the tickets come from.
    #[account(mut)]
    pub organiser_tokens: Box<InterfaceAccount<'info, TokenAccount>>,
    pub associated_token_program: Program<'info, AssociatedToken>,
    pub system_program: Program<'info, System>,
}

impl<'info> OpenSale<'info> {
    pub(crate) fn open(&mut self, terms: SaleTerms, bump: u8) -> Result<()> {
        terms.check()?;
        self.write_sale(terms, bump)?;
        // The accounts are checked before any other program is called with them.
        CheckedSale::new(&mut self.sale, &self.till, &self.organiser)?;
        let Till { cash_account, token_account, cash_mint, token_mint, cash_program, token_program, .. } =
            &self.till;
        self.create_token_account(cash_account, cash_mint, cash_program)?;
        self.create_token_account(token_account, token_mint, token_program)?;
        self.fund_float()?;

        let tickets = terms.seats.0.saturating_mul(self.sale.lot_size.0);
        check(self.organiser_tokens.amount >= tickets, BoxOfficeError::TooFewTickets)?;
        let account = (*self.organiser_tokens).as_ref();
        SourceAccount { account, mint: token_mint, holder: &self.organiser, signer: &[] }
            .transfer(token_account, tickets)?;

        let Sale { market, organiser, .. } = **self.sale;
        emit!(SaleOpened { sale: self.sale.key(), market, organiser, terms });
        CheckedSale::new(&mut self.sale, &self.till, &self.organiser)?.place(0, terms.seats, None)?;
        drop_return_data();
        Ok(())
    }

    #[inline(never)]
    fn write_sale(&mut self, terms: SaleTerms, bump: u8) -> Result<()> {
        let (till, now) = (&self.till, now()?);
        let market = read_market(&till.market)?;
        let params = &market.state.params;
        require!(now < params.retrieval, LastcallError::TradingClosed);
        self.sale.set_inner(Sale {
            version: SALES_FORMAT_VERSION,
            bump,
            market: till.market.key(),
            organiser: self.organiser.key(),
            cash_mint: market.cash_mint,
            token_mint: market.token_mint,
            // The associated token program refuses any other address.
            cash_account: till.cash_account.key(),
            token_account: till.token_account.key(),
            terms,
            lot_size: params.lot_size,
            opened: now,
            retrieval: params.retrieval,
            period: 0,
            cut_short: false,
            ended: false,
            unsold: terms.seats,
            collected: Amounts::ZERO,
            spare: [0; 64],
            rungs: Vec::new(),
        });
        Ok(())
    }

    #[inline(never)]
    fn fund_float(&self) -> Result<()> {
        let rent = Rent::get()?;
        let float =
            rent.minimum_balance(float::opening_bytes(self.sale.terms.seats)) - rent.minimum_balance(0);
        let (from, to) = (self.organiser.to_account_info(), self.sale.to_account_info());
        system_program::transfer(CpiContext::new(System::id(), system_program::Transfer { from, to }), float)
    }

    /// Creates one of the sale's associated token accounts, unless someone already has.
    #[inline(never)]
    fn create_token_account(
        &self,
        account: &AccountInfo<'info>,
        mint: &AccountInfo<'info>,
        token_program: &AccountInfo<'info>,
    ) -> Result<()> {
        let accounts = associated_token::Create {
            payer: self.organiser.to_account_info(),
            associated_token: account.clone(),
            authority: self.sale.to_account_info(),
            mint: mint.clone(),
            system_program: self.system_program.to_account_info(),
            token_program: token_program.clone(),
        };
        associated_token::create_idempotent(CpiContext::new(associated_token::ID, accounts))
    }
}
