//! Something to see: a market with three providers and orders on both sides, and an event with its first fans.

use anyhow::Result;
use futures::future::try_join_all;
use lastcall_client::{
    NewMarket, defaults,
    engine::{
        BuyRequest, Cash, DepositRequest, Lots, OrderRequest, PoolKind, Price, Side, Terms, Tokens, Trade,
    },
    sales::{NewEvent, SaleTerms},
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
const EVENT_NAME: &str = "Saturday matinee";
const EVENT_SEATS: u64 = 400;
const EVENT_SEATS_SOLD: u64 = 12;
/// Tickets, and price.
const EVENT_BIDS: [(u64, u64); 2] = [(4, 35), (10, 20)];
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

    /// Opens an event a week from now, once the box office is deployed, and returns its market. Its organiser is the
    /// localnet's wallet.
    pub async fn open_sample_event(&mut self) -> Result<Pubkey> {
        let starts = self.connection.clock().await?.unix_timestamp + LIFE;
        let terms = SaleTerms::new(Lots(EVENT_SEATS), price(FIRST_PRICE));
        let new = NewEvent::new(EVENT_NAME, starts, self.faucet.cash_mint, terms);
        let organiser = self.client(&self.wallet);
        let (opened, fan) =
            tokio::try_join!(async { Ok(organiser.create_event(&new).await?) }, self.new_client(FUNDS))?;
        let (market, lots) = (opened.sale.market, Lots(EVENT_SEATS_SOLD));
        let buy =
            Trade::Buy(BuyRequest { lots, limit: None, min_lots: lots, max_cash: lots * terms.highest });
        let bids = EVENT_BIDS.map(|(tickets, at)| OrderRequest::limit(Side::Buy, Lots(tickets), price(at)));
        tokio::try_join!(
            fan.trade(&market, &buy),
            try_join_all(bids.iter().map(|bid| fan.place_order(&market, bid)))
        )?;
        self.event = Some(market);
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
