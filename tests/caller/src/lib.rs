//! Keeps orders for a PDA, through `lastcall::cpi`. Anyone can command it, so it is for tests only.

use anchor_lang::prelude::*;
use lastcall::cpi::accounts::{Funds, PlaceOrder, Venue};
use lastcall::{OrderUpdate, Updated};

declare_id!("Ca11er1111111111111111111111111111111111111");

pub const MAKER_SEED: &[u8] = b"maker";

#[program]
pub mod caller {
    use super::*;

    /// Makes each update in turn, and returns what the last one did. The remaining accounts are `update_orders`'s.
    pub fn update<'info>(
        ctx: Context<'info, Forward<'info>>,
        bump: u8,
        updates: Vec<OrderUpdate>,
    ) -> Result<Option<Updated>> {
        let mut last = None;
        for update in updates {
            let mut given = ctx.remaining_accounts.iter().cloned();
            let mut next = || given.next().ok_or(ErrorCode::AccountNotEnoughKeys);
            let accounts = PlaceOrder {
                owner: next()?,
                payer: next()?,
                venue: Venue { market: next()?, ladder: next()?, bids: next()?, asks: next()? },
                funds: Funds {
                    cash_account: next()?,
                    token_account: next()?,
                    cash_vault: next()?,
                    token_vault: next()?,
                    cash_mint: next()?,
                    token_mint: next()?,
                    cash_program: next()?,
                    token_program: next()?,
                },
                system_program: next()?,
            };
            let signers: &[&[&[u8]]] = &[&[MAKER_SEED, &[bump]]];
            let context = CpiContext::new_with_signer(ctx.accounts.exchange.key(), accounts, signers);
            last = Some(lastcall::cpi::update_orders(context, update)?.get());
        }
        Ok(last)
    }
}

#[derive(Accounts)]
pub struct Forward<'info> {
    pub exchange: Program<'info, lastcall::program::Lastcall>,
}
