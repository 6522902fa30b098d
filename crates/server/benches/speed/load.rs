//! Fills a database through the real store, with made-up steps and copies of a real event's accounts.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use lastcall_client::{
    box_office::{
        self,
        entry::{
            Admission,
            events::{Admitted, EntranceClosed, Redeemed},
        },
        sales::events::{SaleClosed, SaleOpened},
    },
    engine::{Amounts, Cash, Fill, Lots, OrderRef, PlacedOrder, Price, Side, Tokens},
    entry::EntranceKeys,
    program,
    record::{Fact, MarketFacts, Party, Step, Trade, TradeKind},
    sales::{SaleEvent, SaleKeys},
};
use lastcall_server::store::{Batch, Database, Location, Programs, Transaction, Writer};
use rand::{Rng, SeedableRng, rngs::StdRng};
use solana_sdk::{clock::Clock, hash::Hash, pubkey::Pubkey, signature::Signature};

use crate::{
    population::{self, BUSIEST, EVENTS_IN_A_WAVE, FILLS_IN_A_WAVE, fan, has_whale, is_closed, whale},
    template::{DAY, NOW, Template, USD, sale_terms},
};

const FILLS_IN_A_STEP: u64 = 4;
const STEPS_IN_A_WAVE: u64 = FILLS_IN_A_WAVE / FILLS_IN_A_STEP;
const STEPS_IN_A_BATCH: usize = 12_500;
const WAVE_SECONDS: i64 = 3 * DAY;

struct Loader {
    writer: Writer,
    ordinary: Template,
    busiest: Template,
    random: StdRng,
    batch: Batch,
    events: BTreeMap<u64, Event>,
    time: i64,
}

struct Event {
    facts: MarketFacts,
    sale: Pubkey,
    entrance: Pubkey,
    sequence: u64,
    /// The latest order that came to rest, and its owner.
    ask: Option<(u64, Pubkey)>,
}

/// Loads so many waves, unless an earlier run has. The last commit marks the database as caught up.
pub async fn load(location: &Location, waves: u64) -> Result<()> {
    let database = Database::create(location).await?;
    let mut writer = database.writer().await?.context("another process writes to the database")?;
    if database.status().await?.is_some_and(|status| status.slot == waves) {
        return writer.close().await;
    }
    let programs = Programs { exchange: program::ID, box_office: box_office::ID };
    writer.empty(&Hash::default().to_string(), &programs).await?;
    // The sandbox runs a runtime of its own.
    let templates = std::thread::spawn(|| [40, 500].map(Template::with_bids));
    let [ordinary, busiest] = templates.join().expect("the templates are made");
    let (random, batch, events) = (StdRng::seed_from_u64(1), Batch::default(), BTreeMap::new());
    let mut loader = Loader { writer, ordinary, busiest, random, batch, events, time: 0 };
    for wave in 0..waves {
        eprintln!("Loading {location}: {} of {} fills", wave * FILLS_IN_A_WAVE, waves * FILLS_IN_A_WAVE);
        loader.wave(wave, NOW - (waves - wave) as i64 * WAVE_SECONDS).await?;
    }
    loader.finish(BUSIEST);
    let clock = Clock { slot: waves, unix_timestamp: NOW, ..Clock::default() };
    loader.writer.apply(loader.batch, Some(&clock)).await?;
    loader.writer.close().await
}

impl Loader {
    async fn wave(&mut self, wave: u64, start: i64) -> Result<()> {
        let events = wave * EVENTS_IN_A_WAVE..(wave + 1) * EVENTS_IN_A_WAVE;
        self.time = start;
        events.clone().for_each(|event| self.open(event));
        for step in 0..STEPS_IN_A_WAVE {
            self.time = start + WAVE_SECONDS * step as i64 / STEPS_IN_A_WAVE as i64;
            let event = if step % 5 == 0 { BUSIEST } else { self.random.random_range(events.clone()) };
            self.trade(event);
            if step % 10 < 2 {
                self.admit(event);
            }
            if self.batch.transactions.len() >= STEPS_IN_A_BATCH {
                self.writer.apply(std::mem::take(&mut self.batch), None).await?;
            }
        }
        events.filter(|event| *event != BUSIEST).for_each(|event| self.finish(event));
        Ok(())
    }

    fn open(&mut self, number: u64) {
        let mut facts = self.ordinary.facts.clone();
        (facts.address, facts.token_mint) = (population::market(number), population::mint(number));
        (facts.creator, facts.name) = (population::organiser(number), population::name(number));
        if is_closed(number) {
            (facts.retrieval, facts.expiry) = (self.time + WAVE_SECONDS, self.time + WAVE_SECONDS);
        }
        let (market, organiser) = (facts.address, facts.creator);
        let sale = SaleKeys::address(&box_office::ID, &market, &organiser);
        let entrance = EntranceKeys::address(&box_office::ID, &market);
        self.events.insert(number, Event { facts: facts.clone(), sale, entrance, sequence: 0, ask: None });
        let mut step = self.step(number);
        step.facts.push(Fact::Described(facts));
        let opened = SaleEvent::SaleOpened(SaleOpened { sale, market, organiser, terms: sale_terms() });
        self.record(step.signature, Some(step), vec![opened]);
    }

    /// A fan buys from the sale, the pool and resting asks. Every fourth step, someone places an ask too.
    fn trade(&mut self, number: u64) {
        let mut step = self.step(number);
        let Self { events, random, .. } = self;
        let event = events.get_mut(&number).expect("the event is open");
        let (Step { sequence, time, signature, .. }, buyer) = (step.clone(), fan(number, random.random()));
        let mut fill = Fill::default();
        for index in 0..FILLS_IN_A_STEP as u32 {
            let (seller, ask) = match (index, event.ask) {
                (0, _) => (Party::Owner(event.sale), Some(0)),
                (1, _) if number != BUSIEST => (Party::Pool, None),
                (_, Some((id, owner))) => (Party::Owner(owner), Some(id)),
                (_, None) => (Party::Pool, None),
            };
            let kind = if ask.is_some() { TradeKind::Book } else { TradeKind::Curve };
            let (lots, price) = (random.random_range(1..=4), random.random_range(40 * USD..60 * USD));
            let (buyer, cash) = (Party::Owner(buyer), lots * price);
            step.trades.push(Trade {
                sequence,
                index,
                time,
                kind,
                buyer,
                seller,
                lots,
                cash,
                bid: None,
                ask,
                signature,
            });
            (fill.lots, fill.cash) = (fill.lots + Lots(lots), fill.cash + Cash(cash));
        }
        step.facts.push(Fact::Took { owner: buyer, side: Side::Buy, fill });
        if sequence % 4 == 2 {
            let share = if number == BUSIEST { 0.7 } else { 0.2 };
            let owner = if has_whale(number) && random.random_bool(share) {
                whale()
            } else {
                fan(number, sequence / 4)
            };
            let resting = Some(OrderRef { side: Side::Sell, row: 0, id: sequence });
            let order = PlacedOrder {
                side: Side::Sell,
                lots: Lots(48),
                price: Price(40 * USD),
                fill: Fill::default(),
                resting,
            };
            step.facts.push(Fact::Placed { owner, order });
            event.ask = Some((sequence, owner));
        }
        self.record(signature, Some(step), Vec::new());
    }

    fn admit(&mut self, number: u64) {
        let (entrance, holder) = (self.events[&number].entrance, fan(number, self.random.random()));
        let admission = Admission { id: 0, door: 0, seats: 1, time: self.time };
        let events = vec![
            SaleEvent::Redeemed(Redeemed { entrance, holder, seats: 1 }),
            SaleEvent::Admitted(Admitted { entrance, holder, admission, excess: 0 }),
        ];
        let signature = self.signature();
        self.record(signature, None, events);
    }

    /// Closes an event, or gives it its accounts.
    fn finish(&mut self, number: u64) {
        if !is_closed(number) {
            let Event { facts, sequence, .. } = &self.events[&number];
            let template = if number == BUSIEST { &self.busiest } else { &self.ordinary };
            let holder = if has_whale(number) { whale() } else { fan(number, 0) };
            return template.copy_into(&mut self.batch, facts, holder, *sequence);
        }
        let mut step = self.step(number);
        step.facts.push(Fact::Closed { swept: Amounts::ZERO });
        let Event { sale, entrance, ref facts, .. } = self.events[&number];
        let (cash_mint, token_mint, lot_size) = (facts.cash_mint, facts.token_mint, Tokens(1));
        let events = vec![
            SaleEvent::SaleClosed(SaleClosed {
                sale,
                collected: Amounts::ZERO,
                cash_mint,
                token_mint,
                lot_size,
            }),
            SaleEvent::EntranceClosed(EntranceClosed { entrance, seats: 0, admitted: 0, excess: 0 }),
        ];
        self.record(step.signature, Some(step), events);
    }

    /// An event's next step, which is empty so far.
    fn step(&mut self, number: u64) -> Step {
        let (mut step, signature) = (self.ordinary.step.clone(), self.signature());
        let event = self.events.get_mut(&number).expect("the event is open");
        event.sequence += 1;
        (step.market, step.sequence, step.signature) = (event.facts.address, event.sequence, signature);
        (step.time, step.slot, step.facts) = (self.time, self.time as u64, Vec::new());
        step
    }

    fn signature(&mut self) -> Signature {
        let mut bytes = [0; 64];
        self.random.fill(&mut bytes);
        bytes.into()
    }

    fn record(&mut self, signature: Signature, step: Option<Step>, box_office_events: Vec<SaleEvent>) {
        let mut transaction = Transaction { signature, box_office_events, ..Transaction::default() };
        transaction.logged.steps.extend(step);
        self.batch.transactions.push(transaction);
    }
}
