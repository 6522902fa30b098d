//! The box office: it holds an organiser's tickets, and sells them on a Lastcall market at prices that follow a plan.
//!
//! It calls the exchange as any other client would, and the exchange knows nothing of it.

#![forbid(unsafe_code)]

pub mod error;
pub mod events;
mod id;
mod instructions;
mod payment;
pub mod pricing;
// A program that calls this one has its own.
#[cfg(not(feature = "cpi"))]
mod security;
pub mod state;
mod till;

use anchor_lang::prelude::*;
pub use instructions::*;
use lastcall::engine::Assets;
use pricing::SaleTerms;
pub use till::*;

/// The program's address. An operator builds for their own with `anchor keys sync` or `LASTCALL_BOX_OFFICE_ID`.
pub const ID: Pubkey = id::ID_CONST;

pub const fn id() -> Pubkey {
    ID
}

#[program]
pub mod box_office {
    use super::*;

    /// Takes the organiser's tickets, and puts them on the market's book.
    pub fn open_sale(ctx: Context<OpenSale>, terms: SaleTerms) -> Result<()> {
        ctx.accounts.open(terms, ctx.bumps.sale)
    }

    /// Places the unsold tickets again at this period's prices, once in a period. Open to anyone.
    pub fn reprice(ctx: Context<Reprice>) -> Result<()> {
        ctx.accounts.reprice()
    }

    /// Pays the organiser the proceeds, and the leftovers of a sale that is over. Anyone may deliver them to the
    /// organiser's associated token accounts.
    pub fn collect(ctx: Context<Payout>, assets: Assets) -> Result<()> {
        ctx.accounts.collect(assets)
    }

    /// Takes the unsold tickets off the book for good, and collects. For the organiser alone.
    pub fn end_sale(ctx: Context<Payout>, assets: Assets) -> Result<()> {
        ctx.accounts.end(assets)
    }

    /// Collects everything from a sale that is over, and returns its rent to the organiser. Open to anyone.
    pub fn close_sale(ctx: Context<Payout>) -> Result<()> {
        ctx.accounts.close()
    }

    /// Pays the organiser what lies in any other token account of a sale, even of one that has closed. Open to anyone.
    pub fn recover(ctx: Context<Recover>) -> Result<()> {
        ctx.accounts.recover(ctx.bumps.sale)
    }
}
