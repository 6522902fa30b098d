//! A market with something to see: three providers with floors, and orders on both sides.

use anyhow::Result;
use futures::future::try_join_all;
use lastcall_client::{
    NewMarket, defaults,
    engine::{Cash, DepositRequest, Lots, OrderRequest, PoolKind, Price, Side, Terms, Tokens},
};
use solana_sdk::{native_token::LAMPORTS_PER_SOL, pubkey::Pubkey};

use super::{CASH_UNIT, Funds, Localnet};

const NAME: &str = "Friday night show";
const EPOCH: i64 = 60;
const LIFE: i64 = 7 * 24 * 3_600;
/// Prices are in whole units of cash.
const FIRST_PRICE: u64 = 50;
const RESERVE_PRICE: u64 = 5;
/// Tickets, and floor.
const PROVIDERS: [(u64, u64); 3] = [(200, 0), (120, 35), (80, 45)];
/// Tickets, and price.
const ORDERS: [(Side, u64, u64); 6] = [
    (Side::Buy, 2, 47),
    (Side::Buy, 4, 42),
    (Side::Buy, 10, 30),
    (Side::Sell, 2, 56),
    (Side::Sell, 4, 62),
    (Side::Sell, 6, 75),
];
const FUNDS: Funds = Funds { lamports: 10 * LAMPORTS_PER_SOL, cash: 100_000 * CASH_UNIT, tickets: 500 };

impl Localnet {
    /// Opens a market that trades for a week. Its providers and makers are wallets of its own.
    pub async fn open_sample_market(&self) -> Result<Pubkey> {
        let members = try_join_all(PROVIDERS.map(|_| self.new_client(FUNDS))).await?;
        let retrieval = self.connection.clock().await?.unix_timestamp + LIFE;
        let terms = Terms { epoch: EPOCH, ..defaults::terms(Tokens(1), retrieval, price(RESERVE_PRICE)) };

        // The first deposit sets the price. The others allow an extra atom for rounding up.
        let deposit = |index: usize, extra: u64| {
            let (tickets, floor) = PROVIDERS[index];
            let cash = Lots(tickets) * price(FIRST_PRICE) + Cash(extra);
            DepositRequest { floor: price(floor), ..DepositRequest::new(Lots(tickets), cash) }
        };
        let new = self.new_market(NAME, terms);
        let (market, _) = members[0].create_pool(&new, PoolKind::Open, Some(&deposit(0, 0))).await?;
        let join = async |index: usize| members[index].deposit(&market, &deposit(index, 1)).await;
        try_join_all((1..PROVIDERS.len()).map(join)).await?;

        let orders = ORDERS.map(|(side, tickets, at)| OrderRequest::limit(side, Lots(tickets), price(at)));
        let makers = members.iter().cycle();
        try_join_all(orders.iter().zip(makers).map(|(order, maker)| maker.place_order(&market, order)))
            .await?;
        Ok(market)
    }

    /// A market in this localnet's cash and tickets.
    pub fn new_market(&self, name: &str, terms: Terms) -> NewMarket {
        let (cash_mint, token_mint) = (self.faucet.cash_mint, self.faucet.token_mint);
        NewMarket { name: name.to_owned(), cash_mint, token_mint, terms, id: None }
    }
}

fn price(whole_units: u64) -> Price {
    Price(whole_units * CASH_UNIT)
}
