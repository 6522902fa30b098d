//! The record, from the compiled programs' logs. The random lives and seasons check it too.

mod cuts;
mod fills;
mod vectors;

use lastcall_client::record::{Party, Record, TradeKind};
use lastcall_client::sales::SaleTerms;

use crate::support::records::*;
use crate::support::*;

/// An empty market, whose transactions are kept.
fn recorded(terms: Terms) -> LocalMarket {
    let mut chain = Chain::start();
    chain.keep_history();
    let (cash, token) = (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token, 0));
    LocalMarket::create(&chain, cash, token, terms).unwrap()
}

/// Each fill as its kind, buyer, seller, lots and cash.
fn fills(market: &LocalMarket, record: &Record) -> Vec<(TradeKind, String, String, u64, u64)> {
    let name =
        |party: Party| party.owner().map_or(party.to_string(), |it| market.name_of(it).unwrap().to_owned());
    let trades = record.trades(None).trades;
    trades.iter().map(|it| (it.kind, name(it.buyer), name(it.seller), it.lots, it.cash)).collect()
}

fn fill(
    kind: TradeKind,
    buyer: &str,
    seller: &str,
    lots: u64,
    cash: u64,
) -> (TradeKind, String, String, u64, u64) {
    (kind, buyer.to_owned(), seller.to_owned(), lots, cash)
}

const CAST: [&str; 6] = [CREATOR, "ann", "bob", "maker", "fan", "olga"];

/// A market with every kind of fill and every end of an offer, up to a moment before its auction.
fn eventful() -> LocalMarket {
    let mut market = recorded(PLAIN_TERMS);
    market.must("ann", seed(100, 5_000 * USD));
    market.must("bob", join(20, 0));
    market.must("fan", buy(3));
    market.must("maker", ask(2, 54 * USD));
    market.must("maker", bid(2, 51 * USD));
    market.must("fan", buy(5));
    market.must("fan", sell(9));
    market.run("fan", Action::Trade(Trade::buy(Lots::ZERO))).unwrap_err();

    let cancelled = market.rests("maker", bid(4, 20 * USD));
    market.must("maker", cancel(cancelled));
    let lapsing = market.rests("maker", fleeting_bid(21 * USD, GENESIS_TIME));
    market.rests("maker", fleeting_bid(22 * USD, GENESIS_TIME));
    market.set_clock(5);
    market.must("maker", claim_order(lapsing));

    market.must("maker", bid(3, 47 * USD));
    market.must("bob", LIQUIDATE);
    market.advance_to(EPOCH);
    market.must("bob", CLAIM);
    market.must("maker", ask(1, 44 * USD));
    market.must("ann", vote(BILLION / 2));
    market.advance_to(2 * EPOCH);

    market.must("fan", bid(2, 70 * USD));
    market.open_sale("olga", SaleTerms::new(Lots(40), Price(68 * USD))).unwrap();
    market.must("fan", buy(2));
    let (sale, olga) = (market.sale_keys("olga"), market.person("olga"));
    market.chain.send(&[sale.collect(olga.owner, &olga, Assets::Both)]).unwrap();
    market.must("maker", ask_to_auction(2, 500 * USD));
    market.must("fan", bid(130, 30 * USD));
    market.must("maker", bid(60, 10 * USD));
    market.must("bob", bid(1, 2 * USD));
    market
}

/// Runs the auction, pays everyone, and closes the market and then its sale.
fn finish(market: &mut LocalMarket) {
    market.pay_out().unwrap();
    market.close().unwrap();
    let sale = market.sale_keys("olga");
    market.close_sale(&sale).unwrap();
}
