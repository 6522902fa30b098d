//! Finds out whether a reprice would fill more bids than its caller wants in one transaction's log.

use anchor_lang::prelude::constant;
use lastcall::engine::limits::CLEARING_WINDOW;
use lastcall::engine::{Lots, Price, Queue};

use super::pricing::{Rung, SaleTerms};

/// The lowest limit that `reprice_up_to` accepts; a lower one counts as this. Seats wait at the highest price until a
/// reprice is repeated, so stopping one early must take real purchases.
#[constant]
pub const MIN_REPRICE_BIDS: u32 = 16;

/// More bids than the limit, all of which a period's prices would fill.
pub(super) struct Crowd {
    /// An ask for just the seats that the bids within the limit take. It is as dear as any rung that it stands for.
    pub front: Rung,
    /// The price of the best bid that is left.
    pub next_bid: Price,
}

impl Crowd {
    /// `None` if the rungs for `unsold` seats would fill no more than `limit` of the `bids`.
    pub fn find(
        bids: Queue,
        limit: u32,
        terms: &SaleTerms,
        period: u8,
        unsold: Lots,
        now: i64,
    ) -> Option<Self> {
        // A heap of lapsed bids must not use up the compute here. The exchange stops far short of this window.
        let within_reach =
            bids.best_first().take(CLEARING_WINDOW).take_while(|(_, bid)| bid.price >= terms.lowest);
        let mut live = within_reach.map(|(_, bid)| bid).filter(|bid| !bid.has_expired(now));
        let taken = live.by_ref().take(limit.max(MIN_REPRICE_BIDS) as usize).map(|bid| bid.lots.0).sum();
        let next_bid = live.next()?.price;
        let mut placed = 0;
        let next_rung = terms.rungs(period, unsold).find(|rung| {
            placed += rung.lots.0;
            placed > taken
        })?;
        (next_rung.price <= next_bid)
            .then_some(Self { front: Rung { lots: Lots(taken), ..next_rung }, next_bid })
    }
}
