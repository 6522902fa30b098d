//! The one decoder: from a transaction's log to steps and payments.

use lastcall::events::{FeesEarned, Filled, MarketDescribed, Stamp};
use lastcall_engine::{Fill, JournalEntry, OrderFill, OrderRef, Phase, PlacedOrder, Side};
use solana_sdk::pubkey::Pubkey;

use super::{Fact, MarketFacts, Party, Release, SalePayment, Step, Trade, TradeKind};
use crate::{
    Event,
    logs::{DataLine, data_lines, decode_event},
    rpc::LandedTransaction,
    sales::SaleEvent,
    soundness::is_time,
};

/// What both programs logged in one transaction. A failed transaction logged nothing, whatever its log says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Logged {
    pub steps: Vec<Step>,
    pub sale_payments: Vec<SalePayment>,
    /// The log was cut short or not to be had, which is a gap for every market that the transaction names.
    pub is_cut: bool,
}

/// A numbered event, and the details that have followed it so far.
struct Gathered {
    event: Event,
    /// The box office made the call, so the taker is a sale.
    is_by_sale: bool,
    entries: Vec<JournalEntry>,
    /// Some of the instruction's entries have not been read.
    lacks_entries: bool,
    details: Vec<Fact>,
}

impl Logged {
    pub fn decode(exchange: &Pubkey, box_office: &Pubkey, transaction: &LandedTransaction) -> Self {
        if !transaction.succeeded {
            return Self::default();
        }
        let (lines, is_whole) = data_lines(&transaction.logs);
        let (mut gathered, mut sale_payments) = (Vec::<Gathered>::new(), Vec::new());
        for DataLine { program, caller, bytes } in lines {
            if program == *box_office {
                sale_payments.extend(SaleEvent::decode(&bytes).and_then(payment_of));
            } else if program != *exchange {
                continue;
            } else if let Some(event) = Event::decode(&bytes).filter(|event| is_time(event.stamp().time)) {
                gathered.push(Gathered::new(event, caller == Some(*box_office)));
            } else if let Some(latest) = gathered.last_mut() {
                latest.add(&bytes);
            }
        }
        let steps = gathered.into_iter().map(|it| it.into_step(transaction, is_whole)).collect();
        Self { steps, sale_payments, is_cut: !is_whole }
    }
}

impl Gathered {
    fn new(event: Event, is_by_sale: bool) -> Self {
        Self { event, is_by_sale, entries: Vec::new(), lacks_entries: false, details: Vec::new() }
    }

    /// Anything else is from a later program, or garbled.
    fn add(&mut self, bytes: &[u8]) {
        let &Stamp { market, sequence, .. } = self.event.stamp();
        if let Some(line) = decode_event::<Filled>(bytes) {
            if (line.market, line.sequence) == (market, sequence) {
                self.entries.extend(line.entries);
                self.lacks_entries = line.following > 0;
            }
        } else if let Some(event) = decode_event::<MarketDescribed>(bytes) {
            let facts =
                Some(MarketFacts::of_event(&event)).filter(|it| it.address == market && it.is_sound());
            self.details.extend(facts.map(Fact::Described));
        } else if let Some(event) = decode_event::<FeesEarned>(bytes).filter(|it| it.market == market) {
            self.details.push(Fact::FeesEarned { owner: event.owner, fees: event.fees.0 });
        }
    }

    fn into_step(self, transaction: &LandedTransaction, is_log_whole: bool) -> Step {
        let &Stamp { market, sequence, time, .. } = self.event.stamp();
        let LandedTransaction { signature, slot, .. } = *transaction;
        let is_undescribed = matches!(self.event, Event::MarketCreated(_)) && self.details.is_empty();
        let mut facts = facts_of(&self.event);
        facts.extend(self.details);

        let mut step = Step { market, sequence, time, signature, slot, trades: Vec::new(), facts };
        let taker = Taker::of(&step.facts, self.is_by_sale);
        let is_accounted_for = taker.is_none_or(|taker| step.add_rest_of(&taker, &self.entries));
        step.add_entries(taker, &self.entries);
        let has_no_lines = is_log_whole && self.entries.is_empty() && !self.lacks_entries;
        if has_no_lines && (is_undescribed || !is_accounted_for) {
            step.facts.push(Fact::Unlogged);
        } else if self.lacks_entries || !is_accounted_for {
            step.facts.push(Fact::FillsOmitted);
        }
        step
    }
}

/// Who traded at once in a step, and how much in all.
#[derive(Clone, Copy)]
struct Taker {
    party: Party,
    side: Side,
    lots: u64,
    book_lots: u64,
    cash: u64,
    is_sale: bool,
}

impl Taker {
    /// The orders of one update trade on one side only.
    fn of(facts: &[Fact], is_sale: bool) -> Option<Self> {
        let fills = facts.iter().filter_map(|fact| match *fact {
            Fact::Took { owner, side, fill }
            | Fact::Placed { owner, order: PlacedOrder { side, fill, .. } } => {
                let Fill { lots, book_lots, cash, .. } = fill;
                let party = Party::Owner(owner);
                Some(Self { party, side, lots: lots.0, book_lots: book_lots.0, cash: cash.0, is_sale })
            }
            _ => None,
        });
        fills.filter(|taker| taker.lots > 0).reduce(|sum, next| Self {
            lots: sum.lots.saturating_add(next.lots),
            book_lots: sum.book_lots.saturating_add(next.book_lots),
            cash: sum.cash.saturating_add(next.cash),
            ..sum
        })
    }

    fn kind(&self, ordinary: TradeKind) -> TradeKind {
        if self.is_sale { TradeKind::Reprice } else { ordinary }
    }
}

/// One side of a fill, and its resting order.
type Trader = (Party, Option<u64>);

const POOL: Trader = (Party::Pool, None);

impl Step {
    /// Adds what the taker traded beyond the orders that are listed, and says whether all of its orders are. If they
    /// are, the rest was with the curve. If not, the taker's own total is still right.
    fn add_rest_of(&mut self, taker: &Taker, entries: &[JournalEntry]) -> bool {
        let (mut lots, mut cash) = (0u64, 0u64);
        for entry in entries {
            if let JournalEntry::BidTaken(fill) | JournalEntry::AskTaken(fill) = entry {
                (lots, cash) = (lots.saturating_add(fill.lots.into()), cash.saturating_add(fill.cash.0));
            }
        }
        let is_accounted_for = lots == taker.book_lots;
        let (kind, other) = if is_accounted_for {
            (TradeKind::Curve, Party::Pool)
        } else {
            (TradeKind::Book, Party::Unknown)
        };
        let mut sides = [(taker.party, None), (other, None)];
        if taker.side == Side::Sell {
            sides.reverse();
        }
        self.add_trade(
            taker.kind(kind),
            sides,
            taker.lots.saturating_sub(lots),
            taker.cash.saturating_sub(cash),
        );
        is_accounted_for
    }

    fn add_entries(&mut self, taker: Option<Taker>, entries: &[JournalEntry]) {
        let mut taken_as = taker.map_or(TradeKind::Book, |taker| taker.kind(TradeKind::Book));
        let mut taken_by = (taker.map_or(Party::Unknown, |taker| taker.party), None);
        let mut auctioned_by = POOL;
        let resting = |fill: &OrderFill| (Party::Owner(fill.owner.into()), Some(fill.order));
        for entry in entries {
            let (kind, sides, fill) = match entry {
                JournalEntry::BidTaken(bid) => (taken_as, [resting(bid), taken_by], bid),
                JournalEntry::AskTaken(ask) => (taken_as, [taken_by, resting(ask)], ask),
                JournalEntry::BidWoken(bid) => (TradeKind::Waking, [resting(bid), POOL], bid),
                JournalEntry::AskWoken(ask) => (TradeKind::Waking, [POOL, resting(ask)], ask),
                JournalEntry::BidWon(bid) => (TradeKind::Auction, [resting(bid), auctioned_by], bid),
                JournalEntry::AskJoined(ask) => {
                    auctioned_by = (Party::Owner(ask.owner.into()), Some(ask.order));
                    continue;
                }
                JournalEntry::Liquidated(sale) => {
                    taken_as = TradeKind::Liquidation;
                    taken_by = sale.seller.map_or(POOL, |seller| (Party::Owner(seller.into()), None));
                    self.add_trade(taken_as, [POOL, taken_by], sale.lots.into(), sale.cash.0);
                    continue;
                }
                JournalEntry::LiquidatorPaid(share) => {
                    self.facts.push(Fact::LiquidatorPaid(*share));
                    continue;
                }
                JournalEntry::ProviderPaid(share) => {
                    self.facts.push(Fact::ProviderPaid(*share));
                    continue;
                }
            };
            self.add_trade(kind, sides, fill.lots.into(), fill.cash.0);
        }
    }

    fn add_trade(
        &mut self,
        kind: TradeKind,
        [(buyer, bid), (seller, ask)]: [Trader; 2],
        lots: u64,
        cash: u64,
    ) {
        let Self { sequence, time, signature, .. } = *self;
        let index = self.trades.len() as u32;
        if lots > 0 {
            self.trades.push(Trade {
                sequence,
                index,
                time,
                kind,
                buyer,
                seller,
                lots,
                cash,
                bid,
                ask,
                signature,
            });
        }
    }
}

fn facts_of(event: &Event) -> Vec<Fact> {
    let released =
        |owner, OrderRef { side, id, .. }, paid, how| Fact::Released { owner, side, order: id, paid, how };
    let fact = match event {
        Event::Traded(event) => Fact::Took { owner: event.trader, side: event.side, fill: event.fill },
        Event::OrderPlaced(event) => {
            let lastcall::events::OrderPlaced { owner, side, lots, price, fill, resting, .. } = *event;
            Fact::Placed { owner, order: PlacedOrder { side, lots, price, fill, resting } }
        }
        Event::OrdersUpdated(event) => {
            let collected = event.collected.iter().map(|it| {
                let how = if it.cancelled { Release::Cancelled } else { Release::Claimed };
                released(event.owner, it.order, it.amounts, how)
            });
            let placed = event.placed.iter().map(|&order| Fact::Placed { owner: event.owner, order });
            return collected.chain(placed).collect();
        }
        Event::OrderClaimed(event) => released(event.owner, event.order, event.paid, Release::Claimed),
        Event::OrderCancelled(event) => released(event.owner, event.order, event.paid, Release::Cancelled),
        Event::OrderPutOut(event) => released(event.owner, event.order, event.paid, Release::PutOut),
        Event::Deposited(event) => Fact::Deposited { owner: event.owner, paid: event.paid },
        Event::Claimed(event) => Fact::Claimed { owner: event.owner, paid: event.paid },
        Event::Cranked(event) if event.phase == Phase::Settled => Fact::Settled,
        Event::MarketClosed(event) => Fact::Closed { swept: event.swept },
        _ => return Vec::new(),
    };
    vec![fact]
}

fn payment_of(event: SaleEvent) -> Option<SalePayment> {
    match event {
        SaleEvent::SaleOpened(it) => Some(SalePayment::Stocked { sale: it.sale, lots: it.terms.seats.0 }),
        SaleEvent::Collected(it) => Some(SalePayment::Collected { sale: it.sale, paid: it.paid }),
        SaleEvent::Recovered(it) => {
            Some(SalePayment::Recovered { sale: it.sale, mint: it.mint, amount: it.amount })
        }
        _ => None,
    }
}
