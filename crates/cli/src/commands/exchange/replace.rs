//! `replace`.

use std::str::FromStr;

use anyhow::{Context, Error, Result};
use clap::{ArgGroup, Args};
use lastcall_client::{
    OrderUpdate,
    engine::{Amounts, CollectedOrder, Lots, NewOrder, OrderKind, OrderRequest, PlacedOrder, Side},
};

use super::{
    asset_flags::TokenAccounts, claims::own_order, context::MarketContext, describe, orders::check_auction,
};
use crate::{
    input::{MarketName, Number, Time},
    output::Record,
    session::Session,
    units::Units,
};

#[derive(Args)]
#[command(group(ArgGroup::new("changes").required(true).multiple(true)))]
pub struct Replace {
    /// The market's address, or the start of it
    market: MarketName,
    /// Cancel these orders; one that has filled is collected, and one that has gone is passed over
    #[arg(long, value_name = "ID", value_delimiter = ',', group = "changes")]
    cancel: Vec<u64>,
    /// Cancel all your orders in this market
    #[arg(long, conflicts_with = "cancel", group = "changes")]
    cancel_all: bool,
    /// Also take what your other orders are owed
    #[arg(long, group = "changes")]
    claim: bool,
    /// A new bid, such as 5@49.50; repeat it for more
    #[arg(long, value_name = "TOKENS@PRICE", group = "changes")]
    bid: Vec<Offer>,
    /// A new ask, such as 5@50.50; repeat it for more
    #[arg(long, value_name = "TOKENS@PRICE", group = "changes")]
    ask: Vec<Offer>,
    /// Refuse it all if any new order would trade at once
    #[arg(long)]
    post_only: bool,
    /// The last second in which the new orders trade: a date, or a duration such as 2h
    #[arg(long, value_name = "TIME")]
    good_till: Option<Time>,
    /// Sell what is left of the new asks in the closing auction, at whatever it fetches there
    #[arg(long, requires = "ask")]
    to_auction: bool,
    #[command(flatten)]
    accounts: TokenAccounts,
}

#[derive(Clone)]
struct Offer {
    tokens: Number,
    price: Number,
}

impl FromStr for Offer {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self> {
        let (tokens, price) = typed.split_once(['@', '＠']).context("write tokens@price, such as 5@49.50")?;
        Ok(Self { tokens: tokens.parse()?, price: price.parse()? })
    }
}

impl Replace {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &self.accounts).await?;
        let (update, gone) = self.read(&context)?;
        let quote = context.view.quote_update(&context.wallet, &update)?;
        let units = &context.units;
        let terms = Record::new()
            .date("good_till", self.good_till.map(|time| time.resolve(context.view.now)), context.view.now)
            .and(describe::to_auction(&context, self.to_auction))
            .with("gone", gone.into_iter().map(|id| Record::new().with("order", id)).collect::<Vec<_>>());
        let quoted =
            describe_update(units, [quote.paid_in, quote.paid_out], &quote.collected, &quote.placed, false);
        if quote.collected.is_empty() && quote.placed.is_empty() {
            return session.print(&context.result().and(terms).and(quoted).with("signature", None::<Record>));
        }
        context
            .confirm(session, context.heading().and(terms.clone()).and(quoted), "Make these changes?")
            .await?;

        let outcome =
            context.explained(context.client.update_orders(&context.address, &update).await).await?;
        let done = match outcome.updated() {
            Some(event) => {
                describe_update(units, [event.paid_in, event.paid_out], &event.collected, &event.placed, true)
            }
            None if outcome.events.is_complete => describe_update(units, [Amounts::ZERO; 2], &[], &[], true),
            None => {
                ["cash_paid_in", "tokens_paid_in", "cash_paid_out", "tokens_paid_out", "collected", "placed"]
                    .into_iter()
                    .fold(Record::new(), |record, key| record.with(key, None::<Record>))
            }
        };
        session.print_outcome(context.result().and(terms).and(done), &outcome)
    }

    /// The update, and the ids to cancel that have gone already.
    fn read(&self, context: &MarketContext) -> Result<(OrderUpdate, Vec<u64>)> {
        let (view, mut update, mut gone) = (&context.view, OrderUpdate::default(), Vec::new());
        for &id in &self.cancel {
            if (1..=view.engine.state.last_order_id).contains(&id) && view.order(id).is_none() {
                gone.push(id);
            } else {
                update.cancel.push(own_order(context, id).with_context(|| format!("order {id}"))?.reference);
            }
        }
        for order in view.orders_of(&context.wallet) {
            if self.cancel_all {
                update.cancel.push(order.reference);
            } else if self.claim && !order.claimable.is_zero() && !update.cancel.contains(&order.reference) {
                update.collect.push(order.reference);
            }
        }
        for (side, offers) in [(Side::Buy, &self.bid), (Side::Sell, &self.ask)] {
            for Offer { tokens, price } in offers {
                let request = OrderRequest {
                    side,
                    lots: context.units.read_lots(tokens)?,
                    price: context.units.read_price(price)?,
                    kind: if self.post_only { OrderKind::PostOnly } else { OrderKind::Limit },
                    good_till: self.good_till.map(|time| time.resolve(view.now)),
                };
                let order = NewOrder { request, to_auction: self.to_auction && side == Side::Sell };
                check_auction(context, &order)?;
                update.place.push(order);
            }
        }
        Ok((update, gone))
    }
}

/// What an update moves, collects and places. A new order's id is known only once it `has_landed`.
fn describe_update(
    units: &Units,
    [paid_in, paid_out]: [Amounts; 2],
    collected: &[CollectedOrder],
    placed: &[PlacedOrder],
    has_landed: bool,
) -> Record {
    let collected = collected.iter().map(|it| {
        Record::new()
            .with("order", it.order.id)
            .with("cancelled", it.cancelled)
            .with("tokens", units.tokens(it.amounts.tokens))
            .with("cash", units.cash(it.amounts.cash))
    });
    let placed = placed.iter().map(|it| {
        Record::new()
            .with("order", it.resting.filter(|_| has_landed).map(|order| order.id))
            .with("side", describe::order_side(it.side))
            .with("tokens", units.lots(it.lots))
            .with("price", units.price(it.price))
            .with("filled", units.lots(it.fill.lots))
            .with("filled_for", units.cash(it.fill.cash))
            .with("resting", units.lots(it.resting.map_or(Lots::ZERO, |_| it.lots - it.fill.lots)))
    });
    Record::new()
        .with("cash_paid_in", units.cash(paid_in.cash))
        .with("tokens_paid_in", units.tokens(paid_in.tokens))
        .with("cash_paid_out", units.cash(paid_out.cash))
        .with("tokens_paid_out", units.tokens(paid_out.tokens))
        .with("collected", collected.collect::<Vec<_>>())
        .with("placed", placed.collect::<Vec<_>>())
}
