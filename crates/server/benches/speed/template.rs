//! One real event on the compiled programs, whose accounts are copied for each of the benchmark's.

use std::mem::offset_of;

use lastcall_client::{
    box_office,
    engine::{Cash, DepositRequest, Lots, OrderRequest, Price, Side, Terms},
    entry::EntranceKeys,
    program::{self, state::Market},
    record::{Logged, MarketFacts, Step},
    sales::{SaleKeys, SaleTerms},
};
use lastcall_sandbox::{
    chain::{Chain, GENESIS_TIME, TokenProgram},
    market::{CREATOR, LocalMarket, PLAIN_TERMS},
};
use lastcall_server::store::{Batch, MarketAccounts};
use solana_sdk::pubkey::Pubkey;

pub const DAY: i64 = 86_400;
pub const NOW: i64 = GENESIS_TIME + 30 * DAY;
pub const USD: u64 = 1_000_000;

pub fn sale_terms() -> SaleTerms {
    SaleTerms::new(Lots(300), Price(50 * USD))
}

/// An event with a pool, a sale, resting bids, an entrance, and a pass of the whale's.
pub struct Template {
    state: [Vec<u8>; 5],
    /// The sale, the entrance and the pass.
    box_office: [Vec<u8>; 3],
    /// Any step, since only the decoder can make one.
    pub step: Step,
    pub facts: MarketFacts,
    /// The owner of the pass, and of two of the bids.
    whale: Pubkey,
}

impl Template {
    pub fn with_bids(bids: u64) -> Self {
        let mut chain = Chain::start();
        chain.keep_history();
        let (cash, tickets) =
            (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token, 0));
        chain.set_supply(tickets, u64::MAX / 2);
        let terms =
            Terms { epoch: 45 * DAY, retrieval: NOW + 30 * DAY, expiry: NOW + 31 * DAY, ..PLAIN_TERMS };
        let mut market = LocalMarket::create(&chain, cash, tickets, terms).unwrap();
        market.deposit("provider", DepositRequest::new(Lots(100), Cash(5_000 * USD))).unwrap();
        market.open_sale(CREATOR, sale_terms()).unwrap();
        for bid in 0..bids {
            let request = OrderRequest::limit(Side::Buy, Lots(2), Price(10 * USD + bid * USD / 100));
            market.place(if bid < 2 { "whale" } else { "fan" }, request).unwrap();
        }
        let (entrance, whale) = (EntranceKeys::derive(box_office::ID, &market.keys), market.person("whale"));
        let redeem = entrance.redeem(whale.owner, whale.owner, whale.token_account, 2, whale.owner);
        market.chain.send(&[entrance.open(terms.expiry + DAY), redeem]).unwrap();

        let creation = &market.chain.history_of(market.keys.market)[0];
        let step = Logged::decode(&program::ID, &box_office::ID, creation).steps.remove(0);
        let facts = MarketFacts::of_account(&market.keys.market, &market.snapshot().account);
        let [sale, entrance, pass, ..] = addresses(&facts, whale.owner);
        let data = |address| market.chain.data(address);
        let (state, box_office) = (market.keys.state_accounts().map(data), [sale, entrance, pass].map(data));
        Self { state, box_office, step, facts, whale: whale.owner }
    }

    /// Adds the accounts of an event with these facts, after `sequence` events. `holder` takes the whale's place.
    pub fn copy_into(&self, batch: &mut Batch, facts: &MarketFacts, holder: Pubkey, sequence: u64) {
        let (old, new) = (addresses(&self.facts, self.whale), addresses(facts, holder));
        let copy = |mut data: Vec<u8>| {
            old.iter().zip(&new).for_each(|(old, new)| replace(&mut data, old, new));
            data
        };
        let mut state = self.state.clone().map(copy);
        let mut write =
            |offset: usize, bytes: &[u8]| state[0][8 + offset..][..bytes.len()].copy_from_slice(bytes);
        write(offset_of!(Market, name), format!("{:\0<64}", facts.name).as_bytes());
        write(offset_of!(Market, sequence), &sequence.to_le_bytes());
        batch.markets.insert(facts.address, MarketAccounts::open(state).unwrap());
        batch.box_office.extend(new.into_iter().zip(self.box_office.clone().map(copy).map(Some)));
    }
}

/// The box office's three accounts, and then the other addresses that differ between events.
fn addresses(facts: &MarketFacts, holder: Pubkey) -> [Pubkey; 7] {
    let sale = SaleKeys::address(&box_office::ID, &facts.address, &facts.creator);
    let entrance = EntranceKeys::address(&box_office::ID, &facts.address);
    let pass = EntranceKeys::pass_address(&box_office::ID, &entrance, &holder);
    [sale, entrance, pass, facts.address, facts.creator, facts.token_mint, holder]
}

fn replace(data: &mut [u8], old: &Pubkey, new: &Pubkey) {
    let (old, mut start) = (old.as_array(), 0);
    while start + old.len() <= data.len() {
        if data[start] == old[0] && data[start..].starts_with(old) {
            data[start..][..old.len()].copy_from_slice(new.as_array());
        }
        start += 1;
    }
}
