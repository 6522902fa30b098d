//! The asks that join the auction. They give up their price, and sell in rank order.

use super::bids::Turn;
use crate::journal::{JoinedAsk, JournalEntry};
use crate::state::{Exchange, State};
use crate::tables::Order;
use crate::work::{Work, cost};

impl State {
    fn joins_auction(&self, ask: &Order) -> bool {
        self.auction.was_held != 0 && ask.is_to_auction() && !ask.has_expired(self.clock)
    }
}

impl Exchange<'_> {
    /// Adds the ask of this rank to the supply if it joins, and says whether there is such a rank.
    pub(super) fn count_ask(&mut self, rank: u32) -> bool {
        let Some(ask) = self.asks.queue().ranked(rank as usize) else { return false };
        if self.state.joins_auction(ask) {
            self.state.auction.stock += ask.lots;
        }
        true
    }

    /// Sells while supply and bids are left, and says whether the work sufficed.
    pub(super) fn sell_asks(&mut self, work: &mut Work) -> bool {
        let mut noted = None;
        while self.state.auction.was_held != 0 && self.state.auction.sold < self.state.auction.stock {
            let Some(ask) = self.asks.best().filter(|_| self.bids.best().is_some()) else { break };
            if !work.is_left() {
                return false;
            }
            work.spend(2 * cost::ORDER);
            if !self.state.joins_auction(ask) {
                self.asks.retire_best(&self.state.params);
                continue;
            }
            let (joined, left) = (JoinedAsk { owner: ask.owner, order: ask.id }, ask.lots);
            if noted.replace(joined.order) != Some(joined.order) {
                self.note(&JournalEntry::AskJoined(joined));
                work.spend_entries(1);
            }
            if let Turn::Sold(lots, cash) = self.serve_bid(left, work) {
                let (row, _) = self.asks.fill_best(lots, cash, &self.state.params);
                // At a reserve price of zero it is owed nothing, and no claim would ever free its row.
                self.asks.release_if_ended(row);
            }
        }
        true
    }
}
