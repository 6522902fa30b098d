//! `history`.

use anyhow::Result;
use clap::{Args, value_parser};
use lastcall_client::{
    Client, Error, Event, HistoryEntry,
    engine::{Amounts, Cash, ExitKind, Lots, OrderRef, PlacedOrder, Price},
    program::events::{OrderPlaced, Stamp},
    record::{MarketFacts, Party, Trade},
};
use solana_sdk::pubkey::Pubkey;

use super::describe;
use crate::{
    input::MarketName,
    output::{Amount, Date, Decimal, Record},
    session::Session,
    units::Units,
};

/// Anyone can send transactions that name a market and change nothing. After this many, the search stops.
const MAX_IDLE_TRANSACTIONS: usize = 1_000;
const SMALLEST_PAGE: usize = 10;

#[derive(Args)]
pub struct History {
    /// The market's address, or the start of it
    market: MarketName,
    /// Events to show
    #[arg(long, value_name = "COUNT", default_value_t = 20, value_parser = value_parser!(u32).range(1..))]
    limit: u32,
}

/// The columns that an event may fill.
#[derive(Default)]
struct Row {
    event: &'static str,
    owner: Option<Pubkey>,
    tokens: Option<Amount>,
    cash: Option<Amount>,
    price: Option<Amount>,
    order: Option<u64>,
    /// An order's own price.
    limit: Option<Amount>,
    kind: Option<&'static str>,
    vote: Option<Decimal>,
}

impl History {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (facts, units, latest) = self.find(session).await?;
        let limit = self.limit as usize;
        let Past { entries, trades, is_at_end } = read(&session.reader(), &facts.address, limit).await?;
        let found: Vec<_> = entries
            .iter()
            .flat_map(|entry| entry.events.list.iter().rev().map(move |event| (entry, event)))
            .collect();
        let shown = &found[..found.len().min(limit)];

        // Events are numbered from 1, so the market's own count says what the node has not given.
        let numbers = || shown.iter().map(|(_, event)| event.stamp().sequence);
        let total = numbers().max().unwrap_or(0).max(latest);
        let older = numbers().min().map_or(total, |oldest| oldest.saturating_sub(1));
        let missing = (total - older).saturating_sub(shown.len() as u64);
        let is_pruned = older > 0 && is_at_end && found.len() <= limit;
        let why_older = if is_pruned {
            "this node has pruned its history; one that keeps an archive has them"
        } else {
            "a higher --limit shows more"
        };
        let events: Vec<_> = shown
            .iter()
            .flat_map(|(entry, event)| {
                let own = trades.iter().rev().filter(|trade| trade.sequence == event.stamp().sequence);
                let fills = own.flat_map(|trade| fill_rows(event, trade, &units));
                fills.chain(rows(event, &units)).map(|row| describe_row(entry, event.stamp(), row, &units))
            })
            .collect();
        let record = Record::new()
            .with("market", facts.address)
            .with("name", facts.name.as_str())
            .and(units.describe_scales())
            .with("older_events", older)
            .optional_remark((older > 0).then_some(why_older))
            .detail("pruned", is_pruned);
        let record = match missing {
            0 => record.detail("missing_events", missing),
            _ => record
                .with("missing_events", missing)
                .remark("the node gave no logs for them, or cut them short"),
        };
        session.print(&record.with("events", events))
    }

    /// The market, its units, and the number of its latest event unless it has closed.
    async fn find(&self, session: &Session) -> Result<(MarketFacts, Units, u64)> {
        let client = session.reader();
        match session.read_market(&self.market).await {
            Ok((view, units)) => {
                Ok((MarketFacts::of_account(&view.keys.market, &view.account), units, view.account.sequence))
            }
            Err(error) => {
                let Some(&Error::NoMarket { address, .. }) = error.downcast_ref() else { return Err(error) };
                let facts = client.market_facts(&address).await?;
                let units = Units::of_facts(&client, &facts).await?;
                Ok((facts, units, 0))
            }
        }
    }
}

#[derive(Default)]
struct Past {
    entries: Vec<HistoryEntry>,
    trades: Vec<Trade>,
    /// Whether the node's records end here.
    is_at_end: bool,
}

/// The newest entries, with `limit` events if the node has as many.
async fn read(client: &Client, market: &Pubkey, limit: usize) -> Result<Past> {
    let (mut past, mut before, mut events, mut idle) = (Past::default(), None, 0, 0);
    while !past.is_at_end && events < limit && idle < MAX_IDLE_TRANSACTIONS {
        let size = (limit - events).clamp(SMALLEST_PAGE, MAX_IDLE_TRANSACTIONS);
        let (page, trades) = client.history_with_trades(market, before, size).await?;
        events += page.entries.iter().map(|entry| entry.events.list.len()).sum::<usize>();
        idle += size - page.entries.iter().filter(|entry| !entry.events.list.is_empty()).count();
        past.entries.extend(page.entries);
        past.trades.extend(trades);
        (before, past.is_at_end) = (page.next, page.next.is_none());
    }
    Ok(past)
}

fn describe_row(entry: &HistoryEntry, stamp: &Stamp, row: Row, units: &Units) -> Record {
    let Row { event, owner, tokens, cash, price, order, limit, kind, vote } = row;
    Record::new()
        .detail("sequence", stamp.sequence)
        .with("time", Date(stamp.time))
        .with("event", event)
        .optional_remark(vote.map(|vote| vote.to_string()).or(kind.map(str::to_owned)))
        .with("tokens", tokens)
        .with("cash", cash)
        .with("price", price)
        .optional_remark((limit.is_some() && order.is_some()).then_some("limit"))
        .with("spot", (stamp.spot.bits() > 0).then(|| units.rounded_cash(stamp.spot)))
        .with("order", order)
        .with("owner", owner)
        .detail("vote", vote)
        .detail("limit", limit)
        .detail("kind", kind)
        .detail("signature", entry.signature)
        .detail("slot", entry.slot)
}

/// A row for each wallet in a fill, except the taker of a `buy` or a `sell`, whose own row has its total.
fn fill_rows(event: &Event, trade: &Trade, units: &Units) -> Vec<Row> {
    let (lots, cash) = (Lots(trade.lots), Cash(trade.cash));
    let row = |(name, party, order): (_, Party, Option<u64>)| {
        let owner = party.owner().filter(|_| order.is_some() || !matches!(event, Event::Traded(_)));
        owner.map(|owner| Row {
            event: name,
            owner: Some(owner),
            tokens: Some(units.lots(lots)),
            cash: Some(units.cash(cash)),
            price: units.average_price(cash, lots),
            order,
            kind: Some(trade.kind.name()),
            ..Row::default()
        })
    };
    [("bought", trade.buyer, trade.bid), ("sold", trade.seller, trade.ask)]
        .into_iter()
        .filter_map(row)
        .collect()
}

/// An event's rows, named for the command that causes it. An update has a row for each order, the last first.
fn rows(event: &Event, units: &Units) -> Vec<Row> {
    let by = |event, owner: Pubkey| Row { event, owner: Some(owner), ..Row::default() };
    let unsigned = |event| Row { event, ..Row::default() };
    let moved = |paid: Amounts, order: Option<OrderRef>, row| Row {
        tokens: Some(units.tokens(paid.tokens)),
        cash: Some(units.cash(paid.cash)),
        order: order.map(|order| order.id),
        ..row
    };
    let priced = |price: Price, row| Row { price: Some(units.price(price)), ..row };
    let placed = |owner, order: &PlacedOrder| Row {
        tokens: Some(units.lots(order.lots)),
        cash: (!order.fill.lots.is_zero()).then(|| units.cash(order.fill.cash)),
        order: order.resting.map(|order| order.id),
        price: match order.resting {
            Some(_) => Some(units.price(order.price)),
            None => units.average_price(order.fill.cash, order.fill.lots),
        },
        limit: Some(units.price(order.price)),
        ..by(describe::order_side(order.side), owner)
    };
    let row = match event {
        Event::MarketCreated(it) => by("create", it.creator),
        Event::Traded(it) => Row {
            tokens: Some(units.lots(it.fill.lots)),
            cash: Some(units.cash(it.fill.cash)),
            price: units.average_price(it.fill.cash, it.fill.lots),
            ..by(describe::trade_side(it.side), it.trader)
        },
        &Event::OrderPlaced(OrderPlaced { owner, side, lots, price, fill, resting, .. }) => {
            placed(owner, &PlacedOrder { side, lots, price, fill, resting })
        }
        Event::OrdersUpdated(it) => {
            let collected = it.collected.iter().map(|order| {
                moved(
                    order.amounts,
                    Some(order.order),
                    by(if order.cancelled { "cancel" } else { "claim" }, it.owner),
                )
            });
            return collected.chain(it.placed.iter().map(|order| placed(it.owner, order))).rev().collect();
        }
        Event::OrderCancelled(it) => moved(it.paid, Some(it.order), by("cancel", it.owner)),
        Event::OrderClaimed(it) => moved(it.paid, Some(it.order), by("claim", it.owner)),
        Event::OrderPutOut(it) => moved(it.paid, Some(it.order), by("put-out", it.owner)),
        Event::Deposited(it) => moved(it.paid, None, by("deposit", it.owner)),
        Event::Claimed(it) => moved(it.paid, None, by("claim", it.owner)),
        Event::Voted(it) => Row { vote: Some(Decimal::of_billionths(it.vote.0)), ..by("vote", it.owner) },
        Event::FloorRequested(it) => priced(it.request.floor, by("set-floor", it.owner)),
        Event::ExitRequested(it) if it.request.kind == ExitKind::Remove => by("remove", it.owner),
        Event::ExitRequested(it) => by("liquidate", it.owner),
        Event::ExitWithdrawn(it) => by("stay", it.owner),
        Event::Invited(it) => by("invite", it.owner),
        Event::Cranked(_) => unsigned("crank"),
        Event::LapsedCleared(_) => unsigned("clear-lapsed"),
        Event::MarketClosed(it) => moved(it.swept, None, unsigned("close")),
        _ => unsigned("other"),
    };
    vec![row]
}
