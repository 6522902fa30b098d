//! Lists the markets, buys two lots in one of them, and bids for two more at half the price.
//!
//! With `./run localnet` running:
//!
//! ```sh
//! cargo run -p lastcall-client --example buy_tickets -- URL PROGRAM_ID KEY_FILE MARKET
//! ```

use std::{env, error::Error, sync::Arc};

use lastcall_client::{
    Client, Connection, defaults,
    engine::{Lots, OrderRequest, Price, Side, Trade},
};
use solana_sdk::signature::read_keypair_file;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [url, program_id, key_file, market] = &arguments[..] else {
        return Err("usage: buy_tickets URL PROGRAM_ID KEY_FILE MARKET".into());
    };
    let wallet = Arc::new(read_keypair_file(key_file)?);
    let client = Client::new(Connection::new(url), program_id.parse()?).with_wallet(wallet);
    let market = market.parse()?;

    for listed in client.markets().await? {
        // Anyone can name a market, so its name is printed escaped.
        println!("{} {:?}", listed.keys.market, listed.account.name());
    }

    let trade = Trade::buy(Lots(2));
    let quote = client.quote(&market, &trade).await?;
    println!("{} lots cost {} cash atoms", quote.lots.0, quote.cash.0);
    let bought =
        client.trade(&market, &defaults::bounded_trade(trade, &quote, defaults::SLIPPAGE_BPS)).await?;
    println!("Bought in {}", bought.signature);

    let half_price = Price(quote.cash.0 / quote.lots.0 / 2);
    client.place_order(&market, &OrderRequest::limit(Side::Buy, Lots(2), half_price)).await?;
    for order in client.market(&market).await?.orders_of(&client.owner()?) {
        println!("Order {} rests with {} lots at {}", order.reference.id, order.resting.0, order.price.0);
    }
    Ok(())
}
