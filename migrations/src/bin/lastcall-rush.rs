//! `./run rush`

use std::{collections::BTreeMap, process::ExitCode, time::Instant};

use anyhow::{Result, ensure};
use clap::{Parser, value_parser};
use futures::{StreamExt, TryStreamExt, future::join_all, stream};
use lastcall_client::{
    Client, Error, MarketKeys,
    defaults::{SLIPPAGE_BPS, bounded_trade},
    engine::{Amounts, BuyRequest, Cash, Lots, Price, Trade},
    sales::{NewEvent, SaleTerms},
};
use lastcall_migrations::{
    localnet::{CASH_UNIT, Funds, Localnet},
    program_file::target_folder,
};

const LIST: Price = Price(50 * CASH_UNIT);
const FUNDS: Funds = Funds { lamports: 100_000_000, cash: 10_000 * CASH_UNIT, tickets: 0 };
/// For setting up and for checking. The purchases all go at once.
const AT_ONCE: usize = 50;

/// Starts a validator, and sends a crowd at a new event, once for each way of buying. It fails if anyone pays past their bound, or if
/// the seats and the cash do not add up.
#[derive(Parser)]
#[command(name = "./run rush", bin_name = "./run rush")]
struct Arguments {
    /// The buyers
    #[arg(long, value_name = "COUNT", default_value_t = 300, value_parser = value_parser!(u16).range(1..=2_000))]
    wallets: u16,
    /// Each event's seats, at a list price of 50
    #[arg(long, value_name = "COUNT", default_value_t = 400)]
    seats: u64,
}

/// How a crowd buys.
struct Round {
    name: &'static str,
    tickets: u64,
    /// The most that the fan of this number pays for a ticket. `None` is the clients' default bound.
    most: fn(u64) -> Option<Price>,
}

const ROUNDS: [Round; 4] = [
    Round { name: "One ticket, within 1% of the opening price", tickets: 1, most: |_| None },
    Round {
        name: "One ticket, each fan's own most from 60 to 150",
        tickets: 1,
        most: |fan| Some(Price((60 + fan * 37 % 91) * CASH_UNIT)),
    },
    Round { name: "One ticket, at up to 150", tickets: 1, most: |_| Some(Price(150 * CASH_UNIT)) },
    Round { name: "Two tickets, at up to 150", tickets: 2, most: |_| Some(Price(150 * CASH_UNIT)) },
];

#[tokio::main]
async fn main() -> ExitCode {
    let arguments = lastcall_operator::arguments::parse();
    // Dropping the localnet stops its validator.
    let ended = tokio::select! {
        ended = run(arguments) => ended,
        _ = tokio::signal::ctrl_c() => Err(anyhow::anyhow!("interrupted")),
    };
    ended.map_or_else(
        |error| {
            lastcall_operator::echo::print_error(&error);
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

async fn run(Arguments { wallets, seats }: Arguments) -> Result<()> {
    let terms = SaleTerms::new(Lots(seats), LIST);
    terms.check().map_err(Error::SaleRule)?;
    let mut localnet = Localnet::start(&target_folder()?.join("rush"), 0).await?;
    localnet.deploy_box_office().await?;
    eprintln!("==> Funding {wallets} wallets");
    let fans: Vec<Client> =
        stream::iter(0..wallets).map(|_| localnet.new_client(FUNDS)).buffered(AT_ONCE).try_collect().await?;
    for round in &ROUNDS {
        round.run(&localnet, &fans, terms).await?;
    }
    println!("\nNobody paid past their bound, and every seat and every atom of cash is accounted for.");
    Ok(())
}

impl Round {
    async fn run(&self, localnet: &Localnet, fans: &[Client], terms: SaleTerms) -> Result<()> {
        let organiser = localnet.client(&localnet.wallet);
        let starts = localnet.connection.clock().await?.unix_timestamp + 7 * 86_400;
        let new = NewEvent::new(self.name, starts, localnet.faucet.cash_mint, terms);
        let sale = organiser.create_event(&new).await?.sale;
        let market = organiser.market(&sale.market).await?;

        // Everyone has seen the same opening price.
        let plain = Trade::buy(Lots(self.tickets));
        let default = bounded_trade(plain, &market.quote(&plain)?, SLIPPAGE_BPS);
        let trades: Vec<Trade> =
            (0..fans.len() as u64).map(|fan| self.trade(fan).unwrap_or(default)).collect();
        let before = balances(fans, &market.keys).await?;
        let started = Instant::now();
        let results =
            join_all(fans.iter().zip(&trades).map(|(fan, trade)| fan.trade(&sale.market, trade))).await;
        let took = started.elapsed();

        let (mut total, mut served) = (Amounts::ZERO, 0);
        for ((before, after), trade) in before.iter().zip(balances(fans, &market.keys).await?).zip(&trades) {
            let paid = before.cash - after.cash;
            ensure!(
                paid <= bound(trade),
                "a fan paid {paid:?} atoms, past their bound of {:?}",
                bound(trade)
            );
            ensure!([0, self.tickets].contains(&after.tokens.0), "a fan got {:?} tickets", after.tokens);
            total += Amounts { cash: paid, tokens: after.tokens };
            served += usize::from(!after.tokens.is_zero());
        }
        let sale = organiser.sale(&sale.sale).await?;
        let on_sale: u64 = sale.asks().iter().map(|ask| ask.resting.0).sum();
        ensure!(total.tokens.0 + on_sale == terms.seats.0, "{:?} sold and {on_sale} left", total.tokens);
        ensure!(
            total.cash == sale.revenue(),
            "the fans paid {:?}, and the sale has {:?}",
            total.cash,
            sale.revenue()
        );

        println!("\n{}", self.name);
        println!(
            "  {served} of {} got in at the first try, in {} s, with {} seats",
            fans.len(),
            took.as_secs(),
            total.tokens.0
        );
        let mut causes = BTreeMap::<String, usize>::new();
        results
            .iter()
            .filter_map(|result| result.as_ref().err())
            .for_each(|error| *causes.entry(error.to_string()).or_default() += 1);
        causes.iter().for_each(|(cause, count)| println!("  {count} refused: {cause}"));
        Ok(())
    }

    fn trade(&self, fan: u64) -> Option<Trade> {
        let (lots, most) = (Lots(self.tickets), (self.most)(fan)?);
        Some(Trade::Buy(BuyRequest { lots, limit: Some(most), min_lots: lots, max_cash: lots * most }))
    }
}

fn bound(trade: &Trade) -> Cash {
    if let Trade::Buy(request) = trade { request.max_cash } else { Cash::ZERO }
}

async fn balances(fans: &[Client], keys: &MarketKeys) -> Result<Vec<Amounts>, Error> {
    let read = async |fan: &Client| fan.balances(keys, &fan.owner()?).await;
    stream::iter(fans).map(read).buffered(AT_ONCE).try_collect().await
}
