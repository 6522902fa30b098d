//! The box office's sales on a market, by their organisers' names.

use box_office::pricing::SaleTerms;
use box_office::state::Sale;
use lastcall_client::sales::{SaleKeys, decode_sale};

use super::LocalMarket;
use crate::chain::Outcome;

impl LocalMarket {
    /// The sale need not exist. Its orders go by its organiser's name.
    ///
    /// # Panics
    /// If the box office has not been built.
    pub fn sale_keys(&mut self, who: &str) -> SaleKeys {
        self.chain.add_box_office().unwrap_or_else(|error| panic!("{error}"));
        let organiser = self.person(who).owner;
        let keys = SaleKeys::derive(box_office::ID, &self.keys, organiser);
        self.names.insert(keys.sale, who.to_owned());
        keys
    }

    pub fn open_sale(&mut self, who: &str, terms: SaleTerms) -> Outcome {
        let keys = self.sale_keys(who);
        self.act(who, |_, organiser| keys.open(organiser.token_account, terms))
    }

    /// `None` before it opens, and once it has closed.
    pub fn sale(&self, keys: &SaleKeys) -> Option<Sale> {
        decode_sale(&self.chain.data(keys.sale)).ok()
    }

    /// As a keeper would, like the next.
    pub fn reprice(&mut self, keys: &SaleKeys) -> Outcome {
        self.chain.send(&[keys.reprice(self.chain.fee_payer())])
    }

    pub fn close_sale(&mut self, keys: &SaleKeys) -> Outcome {
        self.chain.send(&[keys.close(self.chain.fee_payer(), &keys.holder(keys.organiser))])
    }
}
