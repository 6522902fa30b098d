//! Adds steps to the tables of trades, offers, totals and candles.

use std::collections::BTreeMap;

use lastcall_client::record::{Fact, Step, Trade};
use solana_sdk::pubkey::Pubkey;
use sqlx::{AnyConnection, Result};

use crate::store::{
    Transaction,
    rows::{CANDLE_SECONDS, CandleRow, CutRow, OfferRow, OrderTotalsRow, TotalsRow, TradeRow},
    table::{Rows, put},
};

pub async fn apply(database: &mut AnyConnection, steps: &[&Step]) -> Result<()> {
    let (mut trades, mut offers) = (Vec::new(), Vec::new());
    let (mut by_owner, mut by_order, mut by_candle) = (Groups::new(), Groups::new(), Groups::new());
    for &step in steps {
        let market = step.market;
        trades.extend(step.trades.iter().map(|trade| TradeRow::new(market, trade)));
        offers.extend(step.offers().into_iter().map(|offer| OfferRow::new(market, offer)));
        step.owners().into_iter().for_each(|owner| by_owner.entry((owner, market)).or_default().push(step));
        step.orders().into_iter().for_each(|id| by_order.entry((market, id)).or_default().push(step));
        for seconds in CANDLE_SECONDS.into_iter().filter(|_| !step.trades.is_empty()) {
            let start = step.time - step.time.rem_euclid(seconds);
            by_candle.entry((market, seconds, start)).or_default().push(step);
        }
    }
    put(database, &trades).await?;
    put(database, &offers).await?;

    let mut totals = Rows::<TotalsRow>::load(database, by_owner.keys().copied().collect()).await?;
    for (key, steps) in by_owner {
        let row = totals.entry(key);
        steps.into_iter().for_each(|step| row.totals.add(&row.owner, step));
    }
    totals.save(database).await?;

    let mut orders = Rows::<OrderTotalsRow>::load(database, by_order.keys().copied().collect()).await?;
    for (key, steps) in by_order {
        let row = orders.entry(key);
        steps.into_iter().for_each(|step| row.totals.add(row.order_id, step));
    }
    orders.save(database).await?;

    let mut candles = Rows::<CandleRow>::load(database, by_candle.keys().copied().collect()).await?;
    for (key, steps) in by_candle {
        let row = candles.entry(key);
        steps.into_iter().flat_map(|step| &step.trades).for_each(|trade: &Trade| row.fills.add(trade));
    }
    candles.save(database).await
}

/// The steps that change each row.
type Groups<'a, Key> = BTreeMap<Key, Vec<&'a Step>>;

/// A cut log can hide the whole of a market's event. Which of the named accounts are markets may not be known yet.
pub async fn note_cuts(database: &mut AnyConnection, transactions: &[Transaction]) -> Result<()> {
    let mut cuts = Vec::new();
    for Transaction { signature, logged, named_beside_cut, .. } in transactions {
        let is_cut = |step: &&Step| logged.is_cut || step.facts.contains(&Fact::FillsOmitted);
        let mut addresses = named_beside_cut.clone();
        addresses.extend(logged.steps.iter().filter(is_cut).map(|step| step.market));
        cuts.extend(addresses.into_iter().map(|address: Pubkey| {
            let last = logged.steps.iter().rfind(|step| step.market == address);
            let sequence = last.map_or(CutRow::NO_EVENT, |step| step.sequence);
            CutRow { address, sequence, signature: *signature }
        }));
    }
    put(database, &cuts).await
}
