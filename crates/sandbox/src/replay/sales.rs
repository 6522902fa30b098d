//! A replay's sales, which it reprices and closes as a keeper would.

use box_office::pricing::SaleTerms;
use lastcall_client::sales::SaleKeys;
use lastcall_engine::{Lots, Price};

use super::Moved;
use crate::chain::Outcome;
use crate::market::LocalMarket;

/// In the order in which they opened.
#[derive(Default)]
pub(super) struct Sales(Vec<SaleKeys>);

pub(super) fn terms(lots: u64, price: u64, lowest: Option<u64>, highest: Option<u64>) -> SaleTerms {
    let usual = SaleTerms::new(Lots(lots), Price(price));
    SaleTerms {
        lowest: lowest.map_or(usual.lowest, Price),
        highest: highest.map_or(usual.highest, Price),
        ..usual
    }
}

impl Sales {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns what sold at once, or why it was refused.
    pub fn open(&mut self, market: &mut LocalMarket, who: &str, terms: SaleTerms) -> Result<Moved, String> {
        let keys = market.sale_keys(who);
        if self.0.contains(&keys) {
            return Err("An organiser has one sale on a market".to_owned());
        }
        market
            .open_sale(who, terms)
            .and_then(|_| reprice(market, &keys))
            .map_err(|refusal| refusal.message)?;
        self.0.push(keys);
        let unsold = market.sale(&keys).map_or(terms.seats, |sale| sale.unsold);
        let cash = market.chain.token_balance(keys.holder(keys.sale).cash_account);
        Ok(Moved { lots: (terms.seats - unsold).0, cash })
    }

    /// Says whether any was due.
    pub fn reprice(&self, market: &mut LocalMarket) -> Outcome<bool> {
        self.0.iter().try_fold(false, |any, keys| Ok(reprice(market, keys)? || any))
    }

    pub fn close(&self, market: &mut LocalMarket) -> Outcome<()> {
        self.0.iter().try_for_each(|keys| market.close_sale(keys).map(drop))
    }
}

/// One that meets more bids than a transaction can fill stays due, and goes on in the next.
fn reprice(market: &mut LocalMarket, keys: &SaleKeys) -> Outcome<bool> {
    let mut was_due = false;
    while market.sale(keys).is_some_and(|sale| sale.can_reprice(market.chain.now())) {
        market.crank_fully()?;
        market.reprice(keys)?;
        was_due = true;
    }
    Ok(was_due)
}
