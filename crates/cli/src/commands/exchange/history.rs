//! `history`.

use anyhow::Result;
use clap::{Args, value_parser};
use lastcall_client::{
    Client, Event, HistoryEntry,
    engine::{Amounts, ExitKind, OrderRef, PlacedOrder, Price},
    program::events::{OrderPlaced, Stamp},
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
    order: Option<OrderRef>,
    vote: Option<Decimal>,
}

impl History {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (view, units) = session.read_market(&self.market).await?;
        let limit = self.limit as usize;
        let (entries, is_at_end) = read(&session.reader(), &view.keys.market, limit).await?;
        let found: Vec<_> = entries
            .iter()
            .flat_map(|entry| entry.events.list.iter().rev().map(move |event| (entry, event)))
            .collect();
        let shown = &found[..found.len().min(limit)];

        // Events are numbered from 1, so the market's own count says what the node has not given.
        let numbers = || shown.iter().map(|(_, event)| event.stamp().sequence);
        let total = numbers().max().unwrap_or(0).max(view.account.sequence);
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
                rows(event, &units).into_iter().map(|row| describe_row(entry, event.stamp(), row, &units))
            })
            .collect();
        let record = Record::new()
            .with("market", view.keys.market)
            .with("name", view.account.name())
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
}

/// The newest entries, with `limit` events if the node has as many, and whether its records end there.
async fn read(client: &Client, market: &Pubkey, limit: usize) -> Result<(Vec<HistoryEntry>, bool)> {
    let (mut entries, mut before, mut events, mut idle) = (Vec::new(), None, 0, 0);
    while events < limit && idle < MAX_IDLE_TRANSACTIONS {
        let size = (limit - events).clamp(SMALLEST_PAGE, MAX_IDLE_TRANSACTIONS);
        let page = client.history(market, before, size).await?;
        events += page.entries.iter().map(|entry| entry.events.list.len()).sum::<usize>();
        idle += size - page.entries.iter().filter(|entry| !entry.events.list.is_empty()).count();
        entries.extend(page.entries);
        before = page.next;
        if before.is_none() {
            return Ok((entries, true));
        }
    }
    Ok((entries, false))
}

fn describe_row(entry: &HistoryEntry, stamp: &Stamp, row: Row, units: &Units) -> Record {
    let Row { event, owner, tokens, cash, price, order, vote } = row;
    Record::new()
        .detail("sequence", stamp.sequence)
        .with("time", Date(stamp.time))
        .with("event", event)
        .optional_remark(vote)
        .with("tokens", tokens)
        .with("cash", cash)
        .with("price", price)
        .with("spot", (stamp.spot.bits() > 0).then(|| units.rounded_cash(stamp.spot)))
        .with("order", order.map(|order| order.id))
        .with("owner", owner)
        .detail("vote", vote)
        .detail("signature", entry.signature)
        .detail("slot", entry.slot)
}

/// An event's rows, named for the command that causes it. An update has a row for each order, the last first.
fn rows(event: &Event, units: &Units) -> Vec<Row> {
    let by = |event, owner: Pubkey| Row { event, owner: Some(owner), ..Row::default() };
    let unsigned = |event| Row { event, ..Row::default() };
    let moved = |paid: Amounts, order, row| Row {
        tokens: Some(units.tokens(paid.tokens)),
        cash: Some(units.cash(paid.cash)),
        order,
        ..row
    };
    let priced = |price: Price, row| Row { price: Some(units.price(price)), ..row };
    let placed = |owner, order: &PlacedOrder| Row {
        tokens: Some(units.lots(order.lots)),
        cash: (!order.fill.lots.is_zero()).then(|| units.cash(order.fill.cash)),
        order: order.resting,
        ..priced(order.price, by(describe::order_side(order.side), owner))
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
