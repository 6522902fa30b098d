//! A market's record in memory. Its methods make no request.

use std::collections::HashMap;

use lastcall_engine::{Amounts, Phase};
use solana_sdk::{clock::UnixTimestamp, pubkey::Pubkey};

use super::{
    Dealings, Fact, Gap, GapCause, Logged, MarketFacts, Offer, OrderTotals, Party, SalePayment, SaleTotals,
    Stage, Statement, Step, Takings, Totals, Trade, Trades,
};
use crate::{Snapshot, rpc::LandedTransaction, sales::SaleKeys};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    pub market: MarketFacts,
    /// In the order of their numbers.
    pub steps: Vec<Step>,
    pub gaps: Vec<Gap>,
    /// The market's latest event that is counted.
    pub sequence: u64,
    sale_payments: Vec<SalePayment>,
    box_office: Pubkey,
    /// The market as it was stored, and the chain's time, unless it has closed.
    live: Option<(Snapshot, UnixTimestamp)>,
}

/// A market's transactions so far, in any order.
#[derive(Clone, Debug)]
pub struct Gathering {
    exchange: Pubkey,
    box_office: Pubkey,
    market: Pubkey,
    steps: Vec<Step>,
    /// Each with the market's last event in the same transaction, if that has one.
    sale_payments: Vec<(Option<u64>, SalePayment)>,
    gaps: Vec<(Option<u64>, Gap)>,
}

impl Gathering {
    pub fn new(exchange: Pubkey, box_office: Pubkey, market: Pubkey) -> Self {
        Self { exchange, box_office, market, steps: Vec::new(), sale_payments: Vec::new(), gaps: Vec::new() }
    }

    /// Adds a transaction that names the market. Add each only once.
    pub fn add(&mut self, transaction: &LandedTransaction) {
        let Logged { mut steps, sale_payments, is_cut } =
            Logged::decode(&self.exchange, &self.box_office, transaction);
        steps.retain(|step| step.market == self.market);
        let last = steps.last().map(|step| step.sequence);
        if is_cut || steps.iter().any(|step| step.facts.contains(&Fact::FillsOmitted)) {
            self.gaps.push((last, Gap::in_transaction(GapCause::Cut, transaction.signature)));
        }
        self.steps.extend(steps);
        self.sale_payments.extend(sale_payments.into_iter().map(|payment| (last, payment)));
    }

    pub(super) fn add_gap(&mut self, gap: Gap) {
        self.gaps.push((None, gap));
    }

    pub(super) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// What the market said of itself, if that has been read.
    pub fn described(&self) -> Option<&MarketFacts> {
        self.steps.iter().flat_map(|step| &step.facts).find_map(|fact| match fact {
            Fact::Described(facts) => Some(facts),
            _ => None,
        })
    }

    /// The record of the events after `after`. `live` is the market and the chain's time, unless it has closed.
    pub fn finish(self, market: MarketFacts, after: u64, live: Option<(Snapshot, UnixTimestamp)>) -> Record {
        let Self { mut steps, sale_payments, box_office, gaps: in_transactions, .. } = self;
        steps.sort_by_key(|step| step.sequence);
        steps.dedup_by_key(|step| step.sequence);
        let has = |step: &Step, wanted: fn(&Fact) -> bool| step.facts.iter().any(wanted);
        let closing = steps.iter().find(|step| has(step, |fact| matches!(fact, Fact::Closed { .. })));
        let closed_at = closing.map(|step| step.sequence);
        let live = live.filter(|_| closed_at.is_none());
        let latest = closed_at.or(live.as_ref().map(|(snapshot, _)| snapshot.account.sequence));
        // A statement sets the account beside the events, so none may be newer than it.
        let counts = |sequence: u64| sequence > after && latest.is_none_or(|latest| sequence <= latest);
        steps.retain(|step| counts(step.sequence));
        let sale_payments =
            sale_payments.into_iter().filter(|it| it.0.is_none_or(counts)).map(|it| it.1).collect();

        let mut gaps = Gap::between(after, steps.iter().map(|step| step.sequence), latest);
        gaps.extend(steps.iter().any(|step| has(step, |fact| *fact == Fact::Unlogged)).then(Gap::unlogged));
        gaps.extend(in_transactions.into_iter().filter(|it| it.0.is_none_or(counts)).map(|it| it.1));
        let sequence = steps.last().map_or(after, |step| step.sequence).max(latest.unwrap_or(0));
        Record { market, steps, gaps, sequence, sale_payments, box_office, live }
    }
}

impl Record {
    pub fn is_closed(&self) -> bool {
        self.live.is_none()
    }

    /// Every fill, or those of one wallet and of its sale.
    pub fn trades(&self, owner: Option<&Pubkey>) -> Trades {
        let owners = owner.map(|owner| [*owner, self.sale_of(owner)]);
        let is_wanted =
            |trade: &&Trade| owners.is_none_or(|owners| owners.iter().any(|it| trade.involves(it)));
        Trades {
            market: self.market.clone(),
            is_closed: self.is_closed(),
            sequence: self.sequence,
            trades: self.all_trades().filter(is_wanted).cloned().collect(),
            gaps: self.gaps.clone(),
        }
    }

    pub fn statement(&self, owner: &Pubkey) -> Statement {
        let sale = self.sale_of(owner);
        let swept = self.steps.iter().flat_map(|step| &step.facts).find_map(|fact| match fact {
            Fact::Closed { swept } => Some(*swept),
            _ => None,
        });
        Statement::new(Dealings {
            market: &self.market,
            owner: *owner,
            totals: &self.totals(owner),
            sale_trading: &self.totals(&sale),
            sale: &self.sale_totals(&sale),
            live: self.live.as_ref().map(|(snapshot, _)| &snapshot.engine),
            swept: swept.unwrap_or(Amounts::ZERO),
            sequence: self.sequence,
            last_price: self.all_trades().last().map(Trade::price),
            gaps: self.gaps.clone(),
        })
    }

    /// A wallet's orders, oldest first.
    pub fn offers(&self, owner: &Pubkey) -> Vec<Offer> {
        let mut totals = HashMap::<u64, OrderTotals>::new();
        for step in &self.steps {
            for id in step.orders() {
                totals.entry(id).or_default().add(id, step);
            }
        }
        let stage = match &self.live {
            Some((live, now)) if live.engine.state.phase() != Phase::Settled => {
                Stage::Trading(&live.engine, *now)
            }
            _ => Stage::Over,
        };
        let own = self.steps.iter().flat_map(Step::offers).filter(|offer| offer.owner == *owner);
        own.map(|offer| {
            let since = offer.order.and_then(|id| totals.remove(&id)).unwrap_or_default();
            offer.after(&since, &self.market, stage)
        })
        .collect()
    }

    /// The books of an organiser's sale, and the trades that they add up.
    pub fn takings(&self, organiser: &Pubkey) -> (Takings, Vec<Trade>) {
        let sale = self.sale_of(organiser);
        let totals = (&self.totals(&sale), &self.sale_totals(&sale));
        let takings =
            Takings::new(&self.market, [*organiser, sale], totals, self.sequence, self.gaps.clone());
        (takings, self.all_trades().filter(|trade| trade.seller == Party::Owner(sale)).cloned().collect())
    }

    fn all_trades(&self) -> impl Iterator<Item = &Trade> {
        self.steps.iter().flat_map(|step| &step.trades)
    }

    fn sale_of(&self, organiser: &Pubkey) -> Pubkey {
        SaleKeys::address(&self.box_office, &self.market.address, organiser)
    }

    fn totals(&self, owner: &Pubkey) -> Totals {
        let mut totals = Totals::default();
        self.steps.iter().for_each(|step| totals.add(owner, step));
        totals
    }

    fn sale_totals(&self, sale: &Pubkey) -> SaleTotals {
        let mut totals = SaleTotals::default();
        self.sale_payments.iter().filter(|it| it.sale() == *sale).for_each(|payment| totals.add(payment));
        totals
    }
}
