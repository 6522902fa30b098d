//! A sale's place on the exchange: its two token accounts, and the market on which it keeps its asks.

use anchor_lang::prelude::*;
use anchor_spl::token_interface::TokenInterface;
use lastcall::cpi::accounts::{Funds, PlaceOrder, Venue};
use lastcall::engine::{Lots, NewOrder, OrderRequest, Side};
use lastcall::program::Lastcall;
use lastcall::{OrderUpdate, Updated};

use crate::error::{BoxOfficeError, check};
use crate::events::Repriced;
use crate::payment::Purse;
use crate::pricing::Rung;
use crate::state::{Sale, check_version};

/// What the exchange's `update_orders` takes, for a sale.
#[derive(Accounts)]
pub struct Till<'info> {
    /// CHECK: compared with the sale's. It may have closed.
    #[account(mut)]
    pub market: UncheckedAccount<'info>,
    /// CHECK: by the exchange.
    #[account(mut)]
    pub ladder: UncheckedAccount<'info>,
    /// CHECK: by the exchange.
    #[account(mut)]
    pub bids: UncheckedAccount<'info>,
    /// CHECK: by the exchange.
    #[account(mut)]
    pub asks: UncheckedAccount<'info>,
    /// CHECK: compared with the sale's.
    #[account(mut)]
    pub cash_account: UncheckedAccount<'info>,
    /// CHECK: compared with the sale's.
    #[account(mut)]
    pub token_account: UncheckedAccount<'info>,
    /// CHECK: by the exchange.
    #[account(mut)]
    pub cash_vault: UncheckedAccount<'info>,
    /// CHECK: by the exchange.
    #[account(mut)]
    pub token_vault: UncheckedAccount<'info>,
    /// CHECK: compared with the sale's.
    pub cash_mint: UncheckedAccount<'info>,
    /// CHECK: compared with the sale's.
    pub token_mint: UncheckedAccount<'info>,
    pub cash_program: Interface<'info, TokenInterface>,
    pub token_program: Interface<'info, TokenInterface>,
    pub exchange: Program<'info, Lastcall>,
    pub system_program: Program<'info, System>,
}

/// A checked [`Till`], with its sale.
pub(crate) struct Counter<'a, 'info> {
    till: &'a Till<'info>,
    pub sale: &'a mut Account<'info, Sale>,
    /// Pays the rent of a row in the book, for each ask that takes the last.
    payer: &'a AccountInfo<'info>,
}

impl<'info> Till<'info> {
    #[inline(never)]
    pub(crate) fn open<'a>(
        &'a self,
        sale: &'a mut Account<'info, Sale>,
        payer: &'a Signer<'info>,
    ) -> Result<Counter<'a, 'info>> {
        check_version(sale.version)?;
        check(*self.market.key == sale.market, BoxOfficeError::WrongMarket)?;
        for (account, its_account, mint, its_mint, program) in [
            (&self.cash_account, &sale.cash_account, &self.cash_mint, &sale.cash_mint, &self.cash_program),
            (
                &self.token_account,
                &sale.token_account,
                &self.token_mint,
                &sale.token_mint,
                &self.token_program,
            ),
        ] {
            check(mint.key == its_mint, BoxOfficeError::WrongMint)?;
            check(mint.owner == program.key, BoxOfficeError::WrongTokenProgram)?;
            check(account.key == its_account, BoxOfficeError::WrongSaleAccount)?;
        }
        Ok(Counter { till: self, sale, payer })
    }
}

impl<'info> Counter<'_, 'info> {
    /// Lends the sale's cash and its tickets.
    pub fn with_purses<T>(&self, action: impl FnOnce(Purse<'_, 'info>, Purse<'_, 'info>) -> T) -> T {
        let Till { cash_account, token_account, cash_mint, token_mint, .. } = self.till;
        let (holder, signer) = (self.sale.as_ref(), &[&self.sale.seeds()[..]]);
        action(
            Purse { account: cash_account, mint: cash_mint, holder, signer },
            Purse { account: token_account, mint: token_mint, holder, signer },
        )
    }

    /// Puts `unsold` tickets on the book at the prices of `period`. Resting bids take some at once.
    pub fn place(&mut self, period: u8, unsold: Lots) -> Result<()> {
        let terms = self.sale.terms;
        (self.sale.period, self.sale.unsold) = (period, unsold);
        self.sale.rungs.clear();
        let unplaced = self.place_rungs(&mut terms.rungs(period, unsold))?;
        self.sale.cut_short = !unplaced.is_zero();
        // Until the next reprice, at a price that the bids do not cross. Off the book they would miss the auction.
        if self.sale.cut_short {
            self.place_rungs(&mut [Rung { lots: unplaced, price: terms.highest }].into_iter())?;
        }
        emit!(Repriced { sale: self.sale.key(), period, unsold: self.sale.unsold });
        Ok(())
    }

    /// Returns the lots that neither traded nor rest, because the exchange ran out of work.
    fn place_rungs(&mut self, rungs: &mut dyn Iterator<Item = Rung>) -> Result<Lots> {
        let ask = |Rung { lots, price }| OrderRequest::limit(Side::Sell, lots, price);
        let place: Vec<_> = rungs.map(|rung| NewOrder { request: ask(rung), to_auction: true }).collect();
        let updated = self.update(OrderUpdate { place: place.clone(), ..OrderUpdate::default() })?;
        let mut unplaced = Lots::ZERO;
        for (order, placement) in place.iter().zip(updated.placements) {
            self.sale.unsold -= placement.fill.lots;
            match placement.resting {
                Some(rung) => self.sale.rungs.push(rung),
                None => unplaced += order.request.lots - placement.fill.lots,
            }
        }
        Ok(unplaced)
    }

    /// A market closes only once it owes nothing, so all that the sale had there is then in its own accounts.
    pub fn market_has_closed(&self) -> bool {
        self.till.market.data_is_empty()
    }

    #[inline(never)]
    pub fn update(&self, update: OrderUpdate) -> Result<Updated> {
        let till = self.till;
        let accounts = PlaceOrder {
            owner: self.sale.to_account_info(),
            payer: self.payer.clone(),
            venue: Venue {
                market: till.market.to_account_info(),
                ladder: till.ladder.to_account_info(),
                bids: till.bids.to_account_info(),
                asks: till.asks.to_account_info(),
            },
            funds: Funds {
                cash_account: till.cash_account.to_account_info(),
                token_account: till.token_account.to_account_info(),
                cash_vault: till.cash_vault.to_account_info(),
                token_vault: till.token_vault.to_account_info(),
                cash_mint: till.cash_mint.to_account_info(),
                token_mint: till.token_mint.to_account_info(),
                cash_program: till.cash_program.to_account_info(),
                token_program: till.token_program.to_account_info(),
            },
            system_program: till.system_program.to_account_info(),
        };
        let signer = &[&self.sale.seeds()[..]];
        let context = CpiContext::new_with_signer(lastcall::ID, accounts, signer);
        Ok(lastcall::cpi::update_orders(context, update)?.get())
    }
}
