//! Visits the sellers in the order in which they run out, and pays each for what it gave.

use super::bids::Turn;
use crate::journal::{JournalEntry, Share};
use crate::math::{Fixed, Scaled};
use crate::state::{Auction, Exchange, Phase, State};
use crate::tables::{Fractions, Position, Roster, SellerEntry};
use crate::units::Side;
use crate::work::{Work, cost};

impl Exchange<'_> {
    pub(crate) fn sell_stock(&mut self, roster: &mut Roster, work: &mut Work) {
        while work.is_left() {
            if self.state.cursor == self.state.auction.sellers {
                if self.sell_asks(work) {
                    self.state.enter(Phase::Settled);
                }
                return;
            }
            let SellerEntry { row, risk_left, .. } = roster.rows[self.state.cursor as usize].seller;
            let position = &mut roster.rows[row as usize];
            let (stock, weight) = (position.surplus.lots, position.weight());
            if self.state.auction.is_drawn == 0 {
                // The lots that all sellers together have given when this one runs out.
                let runs_out_at = self.state.auction.emptied + (stock.scaled() * risk_left / weight).fixed();
                if !self.serve_until(runs_out_at, work) {
                    return;
                }
                self.state.auction.draw(stock, runs_out_at, risk_left);
            }
            work.spend(cost::ROW);
            let auction = &self.state.auction;
            let unsold = if auction.is_drawn == 0 {
                Fixed::ZERO
            } else {
                stock - (auction.lots_per_risk * weight).fixed()
            };
            let cash = (auction.cash_per_risk * weight).fixed();
            self.state.deal(position, cash, unsold);
            if let Some(share) = Share::new(position.owner, cash, stock - unsold, self.state.params.lot_size)
            {
                self.note(&JournalEntry::ProviderPaid(share));
                work.spend_entries(1);
            }
            self.state.cursor += 1;
        }
    }

    /// Serves bids until `lots` are sold or no more can be, and says whether the work sufficed.
    fn serve_until(&mut self, lots: Fixed, work: &mut Work) -> bool {
        while self.state.auction.is_served == 0 && Fixed::from_whole(self.state.auction.sold.0) < lots {
            if !work.is_left() {
                return false;
            }
            work.spend(cost::ORDER);
            match self.serve_bid(self.state.params.whole_lots(self.state.pooled.tokens), work) {
                Turn::Sold(lots, cash) => self.state.pool_trades(Side::Buy, lots, cash),
                Turn::Pruned => {}
                Turn::Over => self.state.auction.is_served = 1,
            }
        }
        true
    }
}

impl Auction {
    /// Shares the revenue up to where the next seller runs out, or the lots sold do, among `risk`.
    fn draw(&mut self, stock: Fixed, runs_out_at: Fixed, risk: Scaled) {
        let sold = Fixed::from_whole(self.sold.0);
        // Bids are served only as far as needed, so any lots beyond this seller paid the latest price.
        let revenue = Fixed::from_whole(self.revenue.0) - (sold - runs_out_at).times(self.last_price.0);
        self.cash_per_risk += (revenue - self.shared).scaled() / risk;
        self.shared = self.shared.max(revenue);
        if runs_out_at <= sold {
            self.emptied += stock;
        } else {
            self.lots_per_risk = (sold - self.emptied).scaled() / risk;
            self.is_drawn = 1;
        }
    }
}

impl State {
    /// Credits a provider's last cash and lots in whole atoms. The fractions carry to the next provider, so each
    /// amount is rounded up or down and none is lost.
    fn deal(&mut self, position: &mut Position, cash: Fixed, lots: Fixed) {
        let cash = cash + Fixed::from_fraction(position.fractions.cash);
        let tokens = lots.snapped().times(self.params.lot_size.0);
        let carry = &mut self.auction.carry;
        position.claimable.cash.0 += round_with_carry(&mut self.pooled.cash.0, &mut carry.cash, cash);
        position.claimable.tokens.0 += round_with_carry(&mut self.pooled.tokens.0, &mut carry.tokens, tokens);
        position.fractions = Fractions { cash: 0, tokens: 0 };
        position.surplus.lots = Fixed::ZERO;
    }
}

fn round_with_carry(pooled: &mut u64, carry: &mut u64, owed: Fixed) -> u64 {
    let owed = owed.snapped() + Fixed::from_fraction(*carry);
    let dealt = owed.whole.min(*pooled);
    *pooled -= dealt;
    *carry = owed.fraction;
    dealt
}
