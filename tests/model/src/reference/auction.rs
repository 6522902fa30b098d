//! The closing auction, one lot at a time.

use std::collections::BTreeMap;

use super::action::{Side, Who};
use super::market::Market;
use super::params::Auction;
use super::ties::Decision;
use crate::real::Real;

#[derive(Default)]
struct Seller {
    stock: Real,
    risk: Real,
    proceeds: Real,
}

impl Market {
    pub(super) fn run_auction(&mut self) {
        let mut sellers = self.gather_stock();
        let stock: Real = sellers.values().map(|seller| &seller.stock).sum();
        let stock_lots = self.judge.whole(Decision::WholeLots, &stock).to_i128() as u64;
        self.book.orders.retain(|order| order.side == Side::Buy || order.to_auction);
        let asks = self.book.orders.iter().filter(|order| order.side == Side::Sell);
        let supply = stock_lots + asks.map(|ask| ask.lots).sum::<u64>();

        // The winning lots in rank order, each with the price of the lot behind it.
        let mut winners = Vec::new();
        let mut unserved = self.book.clone();
        let mut next_price = self.params.reserve_price;
        for _ in 0..supply {
            let Some(bid) = unserved.best(Side::Buy) else { break };
            unserved.take_lot(bid.id);
            next_price = unserved.best(Side::Buy).map_or(self.params.reserve_price, |next| next.price);
            winners.push((bid, next_price));
        }

        for (lot, (bid, price_behind)) in (0..).zip(winners) {
            let price = Real::from(match self.params.auction {
                Auction::NextBid => price_behind,
                Auction::Uniform => next_price,
            });
            self.fill_resting_lot(bid, &price);
            if lot < stock_lots {
                draw_lot(&mut sellers, &price);
            } else {
                let ask = self.book.best(Side::Sell).expect("the supply counts its lots");
                self.fill_resting_lot(ask, &price);
            }
        }
        for (who, seller) in sellers {
            self.wallet(who).cash += seller.proceeds;
            self.wallet(who).tokens += seller.stock;
        }
    }

    /// Ends every position, keeping back its tokens and any fraction of an atom that anyone is owed.
    fn gather_stock(&mut self) -> BTreeMap<Who, Seller> {
        let mut sellers = BTreeMap::new();
        for (who, provider) in &mut self.pool.providers {
            let stock = std::mem::take(&mut provider.holdings.tokens);
            sellers.insert(*who, Seller { stock, risk: provider.risk.clone(), proceeds: 0.into() });
        }
        for who in sellers.keys() {
            self.end_position(*who);
        }
        // All else that a wallet gives or gets is whole atoms, so its fraction is the fraction that it is owed.
        for (who, wallet) in &mut self.wallets {
            let atoms = &wallet.tokens * self.params.lot;
            let whole = self.judge.whole(Decision::WholeAtoms, &atoms) / self.params.lot;
            let fraction = (&wallet.tokens - &whole).max(0.into());
            sellers.entry(*who).or_insert_with(Seller::default).stock += fraction;
            wallet.tokens = whole;
        }
        sellers
    }
}

fn draw_lot(sellers: &mut BTreeMap<Who, Seller>, price: &Real) {
    let mut left = Real::from(1);
    while left > 0.into() {
        let mut givers: Vec<_> = sellers.values_mut().filter(|seller| seller.stock > 0.into()).collect();
        let by_risk = givers.iter().any(|seller| !seller.risk.is_zero());
        givers.retain(|seller| !by_risk || !seller.risk.is_zero());
        let weight = |seller: &Seller| if by_risk { seller.risk.clone() } else { seller.stock.clone() };

        // Each gives `rate` times its weight, until the lot is whole or one of them runs out.
        let Some(first_out) = givers.iter().map(|seller| &seller.stock / weight(seller)).min() else {
            return;
        };
        let enough = &left / givers.iter().map(|seller| weight(seller)).sum::<Real>();
        let rate = (&first_out).min(&enough);
        for seller in givers {
            let runs_out = &seller.stock / weight(seller) <= *rate;
            let given = if runs_out { seller.stock.clone() } else { weight(seller) * rate };
            seller.stock -= &given;
            seller.proceeds += &given * price;
            left -= given;
        }
        if enough <= first_out {
            return;
        }
    }
}
