//! Brings markets' own rows up to date, from their steps and their accounts.

use std::collections::BTreeSet;

use lastcall_client::{
    Snapshot,
    engine::{Phase, PoolKind, Side},
    entry::EntranceKeys,
    fold_name,
    record::{Fact, MarketFacts, Step, TradeKind},
    sales::SaleKeys,
};
use solana_sdk::pubkey::Pubkey;
use sqlx::{AnyConnection, Result};

use super::repairs::{self, Complaint};
use crate::store::{
    Batch, Field, Json, MarketAccounts, Programs,
    batch::OpenMarket,
    rows::{EntranceRow, MarketRow, Purpose, SaleRow, SnapshotRow, StakeRow},
    table::{Rows, delete, get_many, put},
};

pub async fn apply(
    database: &mut AnyConnection,
    programs: &Programs,
    mut markets: Rows<MarketRow>,
    steps: &[&Step],
    batch: &Batch,
) -> Result<()> {
    let mut closed = Vec::new();
    for step in steps {
        markets.entry(step.market).add(programs, step);
        closed.extend(step.facts.iter().any(|it| matches!(it, Fact::Closed { .. })).then_some(step.market));
    }
    for facts in &batch.facts {
        markets.entry(facts.address).describe(programs, facts);
    }
    for (address, accounts) in &batch.markets {
        let market = markets.entry(*address);
        match accounts {
            // No market opens twice, and no event is undone: such accounts come from a server that lags.
            _ if market.is_closed => {}
            MarketAccounts::Open(_) if accounts.sequence() < market.true_sequence => {}
            MarketAccounts::Open(open) => {
                market.see(programs, &open.snapshot);
                mirror(database, *address, Some(open)).await?;
            }
            MarketAccounts::Closed => {
                (market.is_closed, market.is_settled, market.true_sequence) = (true, true, None);
                closed.push(*address);
            }
            MarketAccounts::Unreadable => {
                market.true_sequence = None;
                mirror(database, *address, None).await?;
            }
        }
    }
    for address in closed {
        mirror(database, address, None).await?;
    }
    mark_events(database, &mut markets).await?;
    let complaints = markets.now.values().map(|market| (market.address, market.complaint())).collect();
    repairs::update(database, Purpose::RepairMarket, complaints).await?;
    markets.save(database).await
}

impl MarketRow {
    fn add(&mut self, programs: &Programs, step: &Step) {
        if step.sequence == 1 {
            (self.creation, self.created) = (Some(step.signature), Some(step.time));
        }
        for trade in &step.trades {
            self.fills.get_or_insert_default().add(trade);
            if trade.kind == TradeKind::Auction {
                self.auction.get_or_insert_default().add(trade);
            }
        }
        for fact in &step.facts {
            match fact {
                Fact::Described(facts) => self.describe(programs, facts),
                Fact::Unlogged => self.last_unlogged = self.last_unlogged.max(step.sequence),
                Fact::Settled => self.is_settled = true,
                Fact::Closed { swept } => {
                    (self.is_closed, self.is_settled, self.true_sequence) = (true, true, Some(step.sequence));
                    (self.swept_cash, self.swept_tokens) = (swept.cash.0, swept.tokens.0);
                }
                _ => {}
            }
        }
    }

    fn see(&mut self, programs: &Programs, Snapshot { account, engine }: &Snapshot) {
        self.describe(programs, &MarketFacts::of_account(&self.address, account));
        self.true_sequence = Some(account.sequence);
        self.is_settled |= engine.state.phase() == Phase::Settled;
    }

    /// Facts never change, so the first to be found stay.
    fn describe(&mut self, Programs { box_office, .. }: &Programs, facts: &MarketFacts) {
        if self.facts.is_some() {
            return;
        }
        self.folded_name = Some(fold_name(&facts.name));
        self.creator = Some(facts.creator);
        self.token_mint = Some(facts.token_mint);
        self.retrieval = Some(facts.retrieval);
        self.sale = Some(SaleKeys::address(box_office, &self.address, &facts.creator));
        self.entrance = Some(EntranceKeys::address(box_office, &self.address));
        self.facts = Some(Json(facts.clone()));
    }

    fn complaint(&self) -> Option<Complaint> {
        let missing = self.true_sequence.unwrap_or(0).max(self.sequence) - self.events;
        let symptom = match (self.true_sequence, &self.facts) {
            (Some(_), Some(_)) if missing == 0 => return None,
            (Some(_), Some(_)) => format!("{missing} events are missing"),
            (Some(_), None) => format!("{missing} events are missing, and the market's facts"),
            (None, _) => format!("{missing} events are missing, and perhaps the latest"),
        };
        Some(Complaint { symptom, since: self.slot })
    }
}

/// Replaces a market's snapshot and its stakes.
async fn mirror(database: &mut AnyConnection, market: Pubkey, open: Option<&OpenMarket>) -> Result<()> {
    let stored = sqlx::query_as("SELECT * FROM stakes WHERE market = $1").bind(market.stored());
    let mut stakes = Rows::<StakeRow>::of(stored.fetch_all(&mut *database).await?);
    stakes.now.clear();
    if let Some(OpenMarket { data, snapshot }) = open {
        let [account, ladder, roster, bids, asks] = data.clone();
        put(database, &[SnapshotRow { market, account, ladder, roster, bids, asks }]).await?;
        for (owner, is_only_invited) in stakes_in(snapshot) {
            stakes.insert(StakeRow { owner, market, is_only_invited });
        }
    } else {
        delete::<SnapshotRow>(database, &[market]).await?;
    }
    stakes.save(database).await
}

/// Each position's owner and then each order's, and whether that is an invitation and no more.
fn stakes_in(Snapshot { engine, .. }: &Snapshot) -> Vec<(Pubkey, bool)> {
    let state = &engine.state;
    let positions = engine.positions().map(|(_, position)| {
        let standing = state.standing(engine.levels(), position, state.clock);
        let is_empty = standing.is_ok_and(|it| !it.providing && it.claimable.is_zero());
        (position.owner.into(), is_empty && state.params.pool_kind() == PoolKind::Invited)
    });
    let orders = [Side::Buy, Side::Sell].into_iter().flat_map(|side| engine.queue(side).all());
    positions.chain(orders.map(|(_, order)| (order.owner.into(), false))).collect()
}

async fn mark_events(database: &mut AnyConnection, markets: &mut Rows<MarketRow>) -> Result<()> {
    let unmarked = markets.now.values().filter(|market| !market.is_event);
    let (sales, entrances): (Vec<_>, Vec<_>) = unmarked.filter_map(|it| it.sale.zip(it.entrance)).unzip();
    let mut events = BTreeSet::new();
    events.extend(get_many::<SaleRow>(database, &sales).await?.iter().filter_map(|it| it.market));
    events.extend(get_many::<EntranceRow>(database, &entrances).await?.iter().filter_map(|it| it.market));
    for market in markets.now.values_mut() {
        market.is_event |= events.contains(&market.address);
    }
    Ok(())
}
