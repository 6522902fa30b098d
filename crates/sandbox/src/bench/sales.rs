//! What the box office's instructions cost, with their calls to the exchange.

use anyhow::{Context, Result, ensure};
use box_office::pricing::SaleTerms;
use lastcall_engine::{Assets, Lots, Price, Side, Trade};

use super::figures::Figures;
use super::stage::{CENT, EPOCH, TERMS};
use crate::chain::{Chain, TokenProgram};
use crate::market::LocalMarket;

const ORGANISER: &str = "organiser";

pub fn measure(figures: &mut Figures) -> Result<()> {
    let (mut market, opening) = open(400)?;
    figures.add("open_sale", opening, 110_000);
    figures.add("reprice", reprice(&mut market, 9)?, 60_000);

    let (keys, organiser) = (market.sale_keys(ORGANISER), market.person(ORGANISER));
    market.trade("fan", Trade::buy(Lots(10)))?;
    let collect = keys.collect(market.chain.fee_payer(), &organiser, Assets::Both);
    figures.add("collect_sale", market.chain.send(&[collect])?.compute_units, 32_000);

    let own = keys.holder(keys.sale);
    let rent = [keys.sale, own.cash_account, own.token_account].map(|account| market.chain.lamports(account));
    figures.note("sale_rent_lamports", rent.iter().sum());
    market.wait_until(3 * EPOCH)?;
    figures.add("close_sale", market.close_sale(&keys)?.compute_units, 40_000);
    ensure!(market.gain(ORGANISER).tokens == -20, "the organiser did not get the leftovers");

    figures.add("reprice_1000000_seats", reprice(&mut open(1_000_000)?.0, 20)?, 90_000);
    Ok(())
}

/// On a market with no pool, with the tickets on Token-2022 as the clients issue them.
fn open(seats: u64) -> Result<(LocalMarket, u64)> {
    let mut chain = Chain::try_start()?;
    let (cash, tickets) =
        (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token2022, 0));
    let mut market = LocalMarket::create_invited(&chain, cash, tickets, TERMS)?;
    let receipt = market.open_sale(ORGANISER, SaleTerms::new(Lots(seats), Price(5_000 * CENT)))?;
    Ok((market, receipt.compute_units))
}

/// After ten seats have sold.
fn reprice(market: &mut LocalMarket, rungs: usize) -> Result<u64> {
    let keys = market.sale_keys(ORGANISER);
    market.trade("fan", Trade::buy(Lots(10)))?;
    market.set_clock(EPOCH);
    let units = market.reprice(&keys)?.compute_units;
    let placed = market.sale(&keys).context("the sale has gone")?.rungs.len();
    let resting = market.snapshot().engine.queue(Side::Sell).best_first().len();
    ensure!([placed, resting] == [rungs; 2], "the reprice did not place {rungs} asks");
    Ok(units)
}
