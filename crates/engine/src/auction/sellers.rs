//! Gathers each provider's stock, and heapsorts the sellers by how soon they run out.
//!
//! The heap lives in the `seller` field of the roster's rows, so it needs no room of its own.

use crate::curve::Holdings;
use crate::math::{Fixed, Scaled};
use crate::params::AuctionKind;
use crate::state::{Exchange, Phase};
use crate::tables::{Position, Roster, SellerEntry, Status};
use crate::work::{Work, cost};

impl Position {
    /// Its weight in the auction. Those without risk get a weight too small to matter beside any real one, and
    /// in proportion to stock: they then sell last, and run out together.
    pub(super) fn weight(&self) -> Scaled {
        if self.risk.is_zero() {
            (self.surplus.lots + Fixed::EPSILON).scaled().shifted(-1000)
        } else {
            // Exits can shrink risk without end, and the sort key has room for only so much.
            self.risk.max(Scaled::ONE.shifted(-500))
        }
    }
}

impl Exchange<'_> {
    /// The cursor runs over the roster's rows, and then on over the asks' ranks.
    pub(crate) fn gather_stock(&mut self, roster: &mut Roster, work: &mut Work) {
        while work.is_left() {
            let row = self.state.cursor;
            if row.checked_sub(roster.used()).is_some_and(|rank| !self.count_ask(rank)) {
                return self.finish_gathering();
            }
            self.state.cursor += 1;
            work.spend(cost::SKIPPED_ROW);
            let Some(position) = roster.at(row).filter(|position| !position.is(Status::Vacant)) else {
                continue;
            };
            work.spend(cost::ROW);
            self.dissolve(position);
            // With nothing to sell, equal keys leave the sellers as they come.
            let is_selling = self.state.auction.is_drawn == 0;
            let key =
                if is_selling { (position.surplus.lots.scaled() / position.weight()).sort_key() } else { 0 };
            push(roster.rows, self.state.auction.sellers as usize, key, row);
            self.state.auction.sellers += 1;
        }
    }

    /// Pays back a provider's cash, and leaves its stock in `surplus`.
    fn dissolve(&mut self, position: &mut Position) {
        let state = &mut *self.state;
        let mut stock = Fixed::ZERO;
        if position.is(Status::Providing) {
            let place = state.catch_up(self.ladder.levels(), position);
            let holdings = state.holdings(self.ladder.levels(), place, position);
            state.credit_cash(position, holdings.cash);
            position.depart();
            stock = holdings.lots;
        }
        let owed = core::mem::take(&mut position.fractions.tokens) / state.params.lot_size.0;
        position.surplus = Holdings { cash: Fixed::ZERO, lots: stock + Fixed::from_fraction(owed) };
    }

    fn finish_gathering(&mut self) {
        self.clear_ladder();
        self.ladder.head.waiting_floors = 0;
        let state = &mut *self.state;
        state.providers = 0;
        state.auction.stock += state.params.whole_lots(state.pooled.tokens);
        state.enter(if state.auction.is_drawn == 0 { Phase::RankingSellers } else { Phase::Selling });
    }

    /// Ranks from the last to run out to the first. Risk is then only ever added up: taking a large risk away
    /// from a total would leave the small ones as rounding noise.
    pub(crate) fn rank_sellers(&mut self, roster: &mut Roster, work: &mut Work) {
        let sellers = self.state.auction.sellers as usize;
        while work.is_left() {
            let Some(place) = (sellers - self.state.cursor as usize).checked_sub(1) else {
                let is_uniform = self.state.params.auction_kind() == AuctionKind::Uniform;
                return self.state.enter(if is_uniform { Phase::FindingPrice } else { Phase::Selling });
            };
            work.spend(cost::SORTED_ROW);
            let rows = &mut roster.rows[..sellers];
            let (key, row) = pop(&mut rows[..=place]);
            let later = rows.get(place + 1).map_or(Scaled::ZERO, |next| next.seller.risk_left);
            let risk_left = later.add_rounding_up(roster.rows[row as usize].weight());
            roster.rows[place].seller = SellerEntry { key, risk_left, row, spare: 0 };
            self.state.cursor += 1;
        }
    }
}

/// Adds an entry to the max-heap whose first free place is `hole`.
fn push(heap: &mut [Position], mut hole: usize, key: u64, row: u32) {
    while hole > 0 && heap[(hole - 1) / 2].seller.key < key {
        promote(heap, (hole - 1) / 2, hole);
        hole = (hole - 1) / 2;
    }
    (heap[hole].seller.key, heap[hole].seller.row) = (key, row);
}

/// Takes the largest entry, and frees the heap's last place.
///
/// The hole goes all the way down before the last entry rises into it, which halves the comparisons.
fn pop(heap: &mut [Position]) -> (u64, u32) {
    let end = heap.len() - 1;
    let (largest, last) = (heap[0].seller, heap[end].seller);
    let (mut hole, mut child) = (0, 1);
    while child < end {
        child += usize::from(heap[child].seller.key < heap[child + 1].seller.key && child + 1 < end);
        promote(heap, child, hole);
        (hole, child) = (child, 2 * child + 1);
    }
    push(heap, hole, last.key, last.row);
    (largest.key, largest.row)
}

#[inline(always)]
fn promote(heap: &mut [Position], from: usize, to: usize) {
    let SellerEntry { key, row, .. } = heap[from].seller;
    (heap[to].seller.key, heap[to].seller.row) = (key, row);
}
