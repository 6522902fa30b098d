use anchor_lang::prelude::*;
use anchor_spl::token_interface::TokenInterface;
use lastcall::program::Lastcall;

/// The accounts through which a sale trades: all that the exchange's `update_orders` takes, but the owner and the payer.
///
/// The name `till` is in the released IDL, and so stays.
#[derive(Accounts)]
pub struct Till<'info> {
    /// The sale's market, which may have closed.
    /// CHECK: compared with the sale's market.
    #[account(mut)]
    pub market: UncheckedAccount<'info>,
    /// CHECK: the exchange checks it.
    #[account(mut)]
    pub ladder: UncheckedAccount<'info>,
    /// CHECK: the exchange checks it.
    #[account(mut)]
    pub bids: UncheckedAccount<'info>,
    /// CHECK: the exchange checks it.
    #[account(mut)]
    pub asks: UncheckedAccount<'info>,
    /// The sale's associated account for cash.
    /// CHECK: compared with the sale's `cash_account`.
    #[account(mut)]
    pub cash_account: UncheckedAccount<'info>,
    /// The sale's associated account for tickets.
    /// CHECK: compared with the sale's `token_account`.
    #[account(mut)]
    pub token_account: UncheckedAccount<'info>,
    /// CHECK: the exchange checks it.
    #[account(mut)]
    pub cash_vault: UncheckedAccount<'info>,
    /// CHECK: the exchange checks it.
    #[account(mut)]
    pub token_vault: UncheckedAccount<'info>,
    /// CHECK: compared with the sale's `cash_mint`.
    pub cash_mint: UncheckedAccount<'info>,
    /// CHECK: compared with the sale's `token_mint`.
    pub token_mint: UncheckedAccount<'info>,
    pub cash_program: Interface<'info, TokenInterface>,
    pub token_program: Interface<'info, TokenInterface>,
    pub exchange: Program<'info, Lastcall>,
    pub system_program: Program<'info, System>,
}
