//! Serving the bids, in rank order.

use crate::journal::JournalEntry;
use crate::params::AuctionKind;
use crate::state::{Exchange, Phase};
use crate::units::{Cash, Lots};
use crate::work::{Work, cost};

/// What one step over the bids came to.
pub(super) enum Turn {
    Sold(Lots, Cash),
    /// An expired bid was cleared out of the way.
    Pruned,
    /// No bid or no lot is left.
    Over,
}

impl Exchange<'_> {
    /// Finds the uniform price: the best bid that the supply does not reach.
    pub(crate) fn find_price(&mut self, work: &mut Work) {
        let state = &mut *self.state;
        while work.is_left() {
            work.spend(cost::SKIPPED_ROW);
            let bid = self.bids.queue().ranked(state.cursor as usize);
            state.cursor += 1;
            if let Some(live) = bid.filter(|bid| !bid.has_expired(state.clock)) {
                state.auction.counted += live.lots;
            }
            if bid.is_none() || state.auction.counted > state.auction.stock {
                state.auction.last_price = bid.map_or(state.params.reserve_price, |bid| bid.price);
                return state.enter(Phase::Selling);
            }
        }
    }

    /// Sells the next run of lots that pay one price, out of the `left` that one seller has.
    #[inline(always)]
    pub(super) fn serve_bid(&mut self, left: Lots, work: &mut Work) -> Turn {
        let (state, bids) = (&mut *self.state, &mut self.bids);
        if bids.prune(0, state.clock, &state.params) {
            return Turn::Pruned;
        }
        let Some(bid) = bids.best().filter(|_| !left.is_zero()) else { return Turn::Over };
        let (lots, price) = match state.params.auction_kind() {
            AuctionKind::Uniform => (bid.lots, state.auction.last_price),
            AuctionKind::NextBid if bid.lots > Lots::ONE => (bid.lots - Lots::ONE, bid.price),
            AuctionKind::NextBid => {
                if bids.prune(1, state.clock, &state.params) {
                    return Turn::Pruned;
                }
                (Lots::ONE, bids.queue().ranked(1).map_or(state.params.reserve_price, |next| next.price))
            }
        };
        let lots = lots.min(left);
        let cash = lots * price;
        let (_, fill) = bids.fill_best(lots, cash, &state.params);
        let auction = &mut state.auction;
        if auction.sold.is_zero() {
            auction.first_price = price;
        }
        auction.last_price = price;
        auction.sold += lots;
        auction.revenue += cash;
        self.note(&JournalEntry::BidWon(fill));
        work.spend_entries(1);
        Turn::Sold(lots, cash)
    }
}
