//! Lastcall, an exchange for things that expire.
//!
//! This crate checks accounts, moves tokens and emits events. The market's rules are in `lastcall-engine`.

#![deny(unsafe_code)]

mod access;
pub mod error;
pub mod events;
mod id;
mod instructions;
pub mod mint_policy;
#[allow(unsafe_code)]
mod runtime;
// A program that calls this one has its own.
#[cfg(not(feature = "cpi"))]
mod security;
pub mod state;

use anchor_lang::prelude::*;
pub use instructions::*;
pub use lastcall_engine as engine;
use lastcall_engine::{
    Assets, BuyRequest, DepositRequest, ExitRequest, Exponent, Fill, FloorRequest, OrderRef, OrderRequest,
    SellRequest, Side, SpendRequest, SpotBounds, Standing, State, Terms, Trade,
};

/// The program's address. An operator builds for their own with `anchor keys sync` or `LASTCALL_PROGRAM_ID`.
pub const ID: Pubkey = id::ID_CONST;

pub const fn id() -> Pubkey {
    ID
}

// Anchor tries instructions in this order, so the busiest come first.
#[program]
pub mod lastcall {
    use super::*;

    /// Buys lots at the best of curve and book.
    pub fn buy(ctx: Context<Swap>, request: BuyRequest) -> Result<Fill> {
        ctx.accounts.trade(&Trade::Buy(request))
    }

    /// Sells lots at the best of curve and book.
    pub fn sell(ctx: Context<Swap>, request: SellRequest) -> Result<Fill> {
        ctx.accounts.trade(&Trade::Sell(request))
    }

    /// Buys as many lots as a budget affords.
    pub fn spend(ctx: Context<Swap>, request: SpendRequest) -> Result<Fill> {
        ctx.accounts.trade(&Trade::Spend(request))
    }

    /// Places a bid or an ask, which trades first and rests with what is left.
    pub fn place_order(ctx: Context<PlaceOrder>, request: OrderRequest) -> Result<Placement> {
        ctx.accounts.place(&request, false)
    }

    /// Cancels, collects and places any of the owner's orders, with at most one transfer of each asset. An order
    /// that has filled is collected, and one that has gone is passed over.
    pub fn update_orders(ctx: Context<PlaceOrder>, update: OrderUpdate) -> Result<Updated> {
        ctx.accounts.update(&update)
    }

    /// Ends a resting order, and pays its escrow with whatever else it is owed.
    pub fn cancel_order(ctx: Context<CancelOrder>, order: OrderRef, assets: Assets) -> Result<()> {
        ctx.accounts.cancel(order, assets)
    }

    /// Pays what an order is owed. Anyone may deliver it to its owner's associated token accounts.
    pub fn claim_order(ctx: Context<ClaimOrder>, order: OrderRef, assets: Assets) -> Result<()> {
        ctx.accounts.claim(order, assets)
    }

    /// Returns what a trade would fill. It needs no funds and changes nothing.
    pub fn quote(ctx: Context<Quote>, trade: Trade) -> Result<Fill> {
        ctx.accounts.quote(&trade)
    }

    /// Does about `budget` compute units of whatever is due, and returns whether more is. Open to anyone.
    pub fn crank(ctx: Context<Crank>, budget: u32) -> Result<bool> {
        ctx.accounts.crank(budget, u32::MAX)
    }

    /// Joins the pool, or tops up a position.
    pub fn deposit(ctx: Context<Deposit>, request: DepositRequest) -> Result<()> {
        ctx.accounts.deposit(&request, ctx.bumps.provider)
    }

    /// Adds to an active position, for less compute than `deposit`.
    pub fn top_up(ctx: Context<TopUp>, request: DepositRequest) -> Result<()> {
        ctx.accounts.top_up(&request)
    }

    /// Pays what a provider is owed. Anyone may deliver it to its owner's associated token accounts.
    pub fn claim(ctx: Context<Claim>, assets: Assets) -> Result<()> {
        ctx.accounts.claim(assets)
    }

    /// Votes for an exponent, from the next boundary on. In an invited pool, each request begins its own boundary.
    pub fn vote(ctx: Context<Request>, vote: Exponent) -> Result<()> {
        ctx.accounts.vote(vote, &SpotBounds::ANY)
    }

    /// Sets a floor, from the next boundary on.
    pub fn set_floor(ctx: Context<SetFloor>, request: FloorRequest) -> Result<()> {
        ctx.accounts.set_floor(&request, &SpotBounds::ANY)
    }

    /// Removes or liquidates a position, or part of it, at the next boundary.
    pub fn request_exit(ctx: Context<Request>, request: ExitRequest) -> Result<()> {
        ctx.accounts.request_exit(&request, &SpotBounds::ANY)
    }

    /// Withdraws an exit.
    pub fn stay(ctx: Context<Request>) -> Result<()> {
        ctx.accounts.stay()
    }

    /// Returns a provider's holdings, earnings and requests. It changes nothing.
    pub fn view_position(ctx: Context<ViewPosition>) -> Result<Standing> {
        ctx.accounts.view()
    }

    /// Creates a market with an open pool. `id` tells apart the markets of one creator.
    pub fn create_market(ctx: Context<CreateMarket>, id: u64, name: String, terms: Terms) -> Result<()> {
        ctx.accounts.create(id, &name, &|now| State::new(&terms, now), &ctx.bumps).map(drop)
    }

    /// Closes a market that owes nothing. Whatever is left in its vaults goes to its creator, and so does its
    /// rent, less the least that keeps its address from being used again.
    pub fn close_market(ctx: Context<CloseMarket>) -> Result<()> {
        ctx.accounts.close_market()
    }

    /// Places an ask whose unsold lots join the closing auction, at whatever they fetch there.
    pub fn place_order_to_auction(ctx: Context<PlaceOrder>, request: OrderRequest) -> Result<Placement> {
        ctx.accounts.place(&request, true)
    }

    /// As `vote`, and refused unless spot is within `bounds`.
    pub fn vote_within(ctx: Context<Request>, vote: Exponent, bounds: SpotBounds) -> Result<()> {
        ctx.accounts.vote(vote, &bounds)
    }

    /// As `set_floor`, and refused unless spot is within `bounds`.
    pub fn set_floor_within(ctx: Context<SetFloor>, request: FloorRequest, bounds: SpotBounds) -> Result<()> {
        ctx.accounts.set_floor(&request, &bounds)
    }

    /// As `request_exit`, and refused unless spot is within `bounds`.
    pub fn request_exit_within(
        ctx: Context<Request>,
        request: ExitRequest,
        bounds: SpotBounds,
    ) -> Result<()> {
        ctx.accounts.request_exit(&request, &bounds)
    }

    /// Takes lapsed orders off a book, among the 4,000 from `rank` down, and counts them. Open to anyone.
    pub fn clear_lapsed(ctx: Context<ClearLapsed>, side: Side, rank: u32) -> Result<u32> {
        ctx.accounts.clear(side, rank)
    }

    /// Makes room in a full book by returning its worst order, or an ended one, to its owner. Open to anyone.
    pub fn put_out_order(ctx: Context<PutOutOrder>, order: OrderRef) -> Result<()> {
        ctx.accounts.put_out(order)
    }

    /// Creates a market in which only its creator, and those it invites, can provide. It ignores the epoch,
    /// step and guard of `terms`.
    pub fn create_invited_market(
        ctx: Context<CreateInvitedMarket>,
        id: u64,
        name: String,
        terms: Terms,
    ) -> Result<()> {
        ctx.accounts.create(id, &name, &terms, &ctx.bumps)
    }

    /// Lets an owner provide in an invited pool, for good.
    pub fn invite(ctx: Context<Invite>) -> Result<()> {
        ctx.accounts.invite(ctx.bumps.provider)
    }

    /// As `crank`, and stops once it has about `entries` to log as `Filled`, so that a node keeps all of its log.
    pub fn crank_up_to(ctx: Context<Crank>, budget: u32, entries: u32) -> Result<bool> {
        ctx.accounts.crank(budget, entries)
    }
}
