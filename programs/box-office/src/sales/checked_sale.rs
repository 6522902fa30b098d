//! What a sale does on the exchange, once its accounts have been checked.

use anchor_lang::prelude::*;
use anchor_lang::solana_program::program::set_return_data;
use lastcall::cpi::accounts::{Funds, PlaceOrder, Venue};
use lastcall::engine::{Lots, NewOrder, OrderRequest, Queue, Side};
use lastcall::state::TABLE_OFFSET;
use lastcall::{OrderUpdate, Updated};

use super::crowd::Crowd;
use super::events::Repriced;
use super::pricing::Rung;
use super::state::{Sale, check_version};
use super::till::Till;
use super::transfers::SourceAccount;
use crate::error::{BoxOfficeError, check};

/// A sale in a known format, with a market, mints and token accounts that are proven to be its own.
pub(super) struct CheckedSale<'a, 'info> {
    pub sale: &'a mut Account<'info, Sale>,
    till: &'a Till<'info>,
    /// The account that pays the rent of a new row in the book, whenever an ask takes the spare one.
    payer: &'a AccountInfo<'info>,
}

impl<'a, 'info> CheckedSale<'a, 'info> {
    #[inline(never)]
    pub fn new(
        sale: &'a mut Account<'info, Sale>,
        till: &'a Till<'info>,
        payer: &'a Signer<'info>,
    ) -> Result<Self> {
        check_version(sale.version)?;
        check(*till.market.key == sale.market, BoxOfficeError::WrongMarket)?;
        for (account, its_account, mint, its_mint, program) in [
            (&till.cash_account, &sale.cash_account, &till.cash_mint, &sale.cash_mint, &till.cash_program),
            (
                &till.token_account,
                &sale.token_account,
                &till.token_mint,
                &sale.token_mint,
                &till.token_program,
            ),
        ] {
            check(mint.key == its_mint, BoxOfficeError::WrongMint)?;
            check(mint.owner == program.key, BoxOfficeError::WrongTokenProgram)?;
            check(account.key == its_account, BoxOfficeError::WrongSaleAccount)?;
        }
        Ok(Self { sale, till, payer })
    }

    /// Calls `action` with the sale's cash account and its ticket account, which it can then pay from.
    pub fn with_token_accounts<T>(
        &self,
        action: impl FnOnce(SourceAccount<'_, 'info>, SourceAccount<'_, 'info>) -> T,
    ) -> T {
        let Till { cash_account, token_account, cash_mint, token_mint, .. } = self.till;
        let (holder, signer) = (self.sale.as_ref(), &[&self.sale.seeds()[..]]);
        action(
            SourceAccount { account: cash_account, mint: cash_mint, holder, signer },
            SourceAccount { account: token_account, mint: token_mint, holder, signer },
        )
    }

    /// The crowd that these prices would meet, if it is of more than `limit` bids. Call this only after
    /// [`Self::update_orders`], in which the exchange checks that the book is its market's.
    pub fn find_crowd(&self, limit: u32, period: u8, unsold: Lots, now: i64) -> Result<Option<Crowd>> {
        let bids = self.till.bids.try_borrow_data()?;
        Ok(Crowd::find(Queue::open(&bids[TABLE_OFFSET..]), limit, &self.sale.terms, period, unsold, now))
    }

    /// Puts `unsold` tickets on the book at the prices of `period`. Resting bids take some at once. Of a `crowd`,
    /// only the front is served.
    pub fn place(&mut self, period: u8, unsold: Lots, crowd: Option<Crowd>) -> Result<()> {
        let terms = self.sale.terms;
        (self.sale.period, self.sale.unsold) = (period, unsold);
        self.sale.rungs.clear();
        let unplaced = match &crowd {
            None => self.place_rungs(&mut terms.rungs(period, unsold))?,
            Some(Crowd { front, .. }) => unsold - front.lots + self.place_rungs(&mut [*front].into_iter())?,
        };
        self.sale.cut_short = !unplaced.is_zero();
        // Seats off the book would miss the auction, so the unplaced ones wait at the highest price. A bid can
        // rest at that price only if the sale had no ask, and its seats then stay where they were.
        if self.sale.cut_short && crowd.is_none_or(|crowd| crowd.next_bid < terms.highest) {
            self.place_rungs(&mut [Rung { lots: unplaced, price: terms.highest }].into_iter())?;
        }
        emit!(Repriced { sale: self.sale.key(), period, unsold: self.sale.unsold });
        Ok(())
    }

    /// Returns the lots that neither traded nor rest, because the exchange ran out of work.
    fn place_rungs(&mut self, rungs: &mut dyn Iterator<Item = Rung>) -> Result<Lots> {
        let ask = |Rung { lots, price }| OrderRequest::limit(Side::Sell, lots, price);
        let place: Vec<_> = rungs.map(|rung| NewOrder { request: ask(rung), to_auction: true }).collect();
        let updated = self.update_orders(OrderUpdate { place: place.clone(), ..OrderUpdate::default() })?;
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
    pub fn update_orders(&self, update: OrderUpdate) -> Result<Updated> {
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

/// Drops the exchange's last answer, which the runtime would otherwise log a second time: 52 bytes for each rung.
pub(super) fn drop_return_data() {
    set_return_data(&[]);
}
