//! The box office: two parts in one program. It calls the exchange as any other client would, and the exchange knows
//! nothing of it.
//!
//! - [`sales`] holds an organiser's tickets, and sells them on a Lastcall market at prices that follow a plan.
//! - [`entry`] burns fans' tickets for passes, which the organiser's doors admit once.
//!
//! Each part has its own accounts, events, instructions and format version, and imports nothing from the other.

#![forbid(unsafe_code)]

mod clock;
pub mod entry;
pub mod error;
mod id;
pub mod limits;
mod market;
mod released_paths;
pub mod sales;
// A program that calls this one has its own security.txt.
#[cfg(not(feature = "cpi"))]
mod security;

use anchor_lang::prelude::*;
// Anchor looks for every instruction's accounts at the crate's root.
pub use entry::instructions::*;
use lastcall::engine::Assets;
pub use released_paths::*;
pub use sales::instructions::*;
use sales::pricing::SaleTerms;
pub use sales::till::*;

/// The program's address. An operator builds for their own with `anchor keys sync` or `LASTCALL_BOX_OFFICE_ID`.
pub const ID: Pubkey = id::ID_CONST;

pub const fn id() -> Pubkey {
    ID
}

#[program]
pub mod box_office {
    use super::*;

    // Sales

    /// Takes the organiser's tickets, and puts them on the market's book.
    pub fn open_sale(ctx: Context<OpenSale>, terms: SaleTerms) -> Result<()> {
        ctx.accounts.open(terms, ctx.bumps.sale)
    }

    /// Places the unsold tickets again at this period's prices, once in a period. Open to anyone.
    pub fn reprice(ctx: Context<Reprice>) -> Result<()> {
        ctx.accounts.reprice(None)
    }

    /// As `reprice`, but fills at most `max_bids` resting bids, so that its log can hold them. If more would fill, the
    /// seats that are left wait at the highest price, and the sale can be repriced again at once.
    pub fn reprice_up_to(ctx: Context<Reprice>, max_bids: u32) -> Result<()> {
        ctx.accounts.reprice_up_to(max_bids)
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

    // Entry

    /// Lets the holders of a market's tickets get passes until `ends`. For the market's creator.
    pub fn open_entrance(ctx: Context<OpenEntrance>, ends: i64) -> Result<()> {
        ctx.accounts.open(ends)
    }

    /// Moves the end of an event that is not over to a later time. For the organiser.
    pub fn extend_entrance(ctx: Context<ExtendEntrance>, ends: i64) -> Result<()> {
        ctx.accounts.extend(ends)
    }

    /// Burns tickets for a pass, whose codes `key` will sign.
    pub fn redeem(ctx: Context<Redeem>, seats: u32, key: Pubkey) -> Result<()> {
        ctx.accounts.redeem(seats, key)
    }

    /// Burns more tickets for the holder's pass.
    pub fn add_seats(ctx: Context<AddSeats>, seats: u32) -> Result<()> {
        ctx.accounts.add(seats)
    }

    /// Gives the holder's pass another key, and so voids the old one's codes.
    pub fn replace_pass_key(ctx: Context<ReplacePassKey>, key: Pubkey) -> Result<()> {
        ctx.accounts.replace(key)
    }

    /// Lets a key admit. For the organiser.
    pub fn appoint_door(ctx: Context<AppointDoor>, key: Pubkey, name: String) -> Result<()> {
        ctx.accounts.appoint(key, name)
    }

    /// Stops a door for good. For the organiser.
    pub fn revoke_door(ctx: Context<RevokeDoor>) -> Result<()> {
        ctx.accounts.revoke()
    }

    /// Admits more of a pass's seats, if the count admitted is still the one that the door has `seen`.
    pub fn admit(ctx: Context<AtDoor>, id: u32, seats: u32, seen: u32) -> Result<()> {
        ctx.accounts.admit(id, seats, seen)
    }

    /// Records people whom a door let in at `time`, while it was offline. Those for whom the pass has no seat left
    /// count as its excess. An `id` that the pass remembers changes nothing.
    pub fn record_admission(ctx: Context<AtDoor>, id: u32, seats: u32, time: i64) -> Result<()> {
        ctx.accounts.record_late(id, seats, time)
    }

    /// Does what `record_admission` does, for a door that is revoked or cannot pay its fees. For the organiser.
    pub fn record_handover(ctx: Context<RecordHandover>, id: u32, seats: u32, time: i64) -> Result<()> {
        ctx.accounts.record(id, seats, time)
    }

    /// Undoes the admission of `seats` that a door took from a pass, if the pass is still at `revision`. For the
    /// organiser.
    pub fn restore_seats(ctx: Context<RestoreSeats>, seats: u32, revision: u64) -> Result<()> {
        ctx.accounts.restore(seats, revision)
    }

    /// Returns a pass's rent to its payer, once the event is over. Open to anyone.
    pub fn close_pass(ctx: Context<ClosePass>) -> Result<()> {
        ctx.accounts.close()
    }

    /// Returns a door's rent to the organiser, once the event is over. Open to anyone.
    pub fn close_door(ctx: Context<CloseDoor>) -> Result<()> {
        ctx.accounts.close()
    }

    /// Returns the entrance's rent to the organiser, once the event is over and its passes and doors have closed.
    /// Open to anyone.
    pub fn close_entrance(ctx: Context<CloseEntrance>) -> Result<()> {
        ctx.accounts.close()
    }
}
