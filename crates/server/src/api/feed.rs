//! The latest steps, in memory. One task polls the database for them, however many viewers there are.

use std::{collections::VecDeque, sync::Arc, time::Duration};

use lastcall_client::{record::schema::Address, server::wire::Source};
use prometheus_client::metrics::gauge::Gauge;
use serde::Serialize;
use tokio::{sync::watch, time::sleep};
use utoipa::ToSchema;

use super::{
    queries::Reader,
    refusal::{Refusal, Result},
    shapes::Fill,
};
use crate::store::rows::FeedRow;

const POLL: Duration = Duration::from_millis(200);
const MAX_STEPS: i64 = 4_000;
/// With their JSON, these take about 15 MB.
const MAX_TRADES: usize = 20_000;
/// A step has at most a few hundred trades.
const STEPS_AT_ONCE: i64 = 100;

/// One of a market's numbered events.
#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Step {
    pub market: Address,
    pub sequence: u64,
    pub trades: Vec<Fill>,
}

pub struct Entry {
    /// Steps are numbered in the order in which they were stored.
    pub position: i64,
    /// It names the step too, since another database has other steps at the same positions.
    pub id: String,
    pub step: Step,
    /// The step, written once for all viewers.
    pub json: String,
}

/// Every step after the position `floor`.
#[derive(Default)]
pub struct Recent {
    floor: i64,
    entries: VecDeque<Arc<Entry>>,
    trades: usize,
}

#[derive(Clone)]
pub struct Feed {
    /// `None` until `recent` has been filled.
    pub source: watch::Receiver<Option<Source>>,
    pub recent: watch::Receiver<Recent>,
}

struct Poller {
    reader: Reader,
    source: watch::Sender<Option<Source>>,
    recent: watch::Sender<Recent>,
}

impl Feed {
    /// A feed, and the endless task that fills it.
    pub fn new(reader: Reader, behind: Gauge) -> (Self, impl Future<Output = ()>) {
        let poller = Poller { reader, source: Default::default(), recent: Default::default() };
        (Self { source: poller.source.subscribe(), recent: poller.recent.subscribe() }, poller.run(behind))
    }
}

impl Poller {
    async fn run(self, behind: Gauge) {
        let mut has_failed = false;
        loop {
            let polled = self.poll().await;
            if let Err(Refusal::Database(cause)) = &polled
                && !has_failed
            {
                tracing::error!("the live stream cannot read the database: {cause:#}");
            }
            has_failed = polled.is_err();
            let stale = self.source.borrow().map(|source| Source { is_behind: true, ..source });
            let source = polled.ok().or(stale);
            behind.set(source.is_none_or(|source| source.is_behind).into());
            self.source.send_replace(source);
            sleep(POLL).await;
        }
    }

    async fn poll(&self) -> Result<Source> {
        let mut reading = self.reader.begin().await?;
        let (known, head) = (self.recent.borrow().head(), reading.latest_step);
        let floor = (head - MAX_STEPS).max(0);
        let mut after = if (floor..=head).contains(&known) { known } else { self.restart_at(floor) };
        while after < head {
            let steps = reading.steps(after, STEPS_AT_ONCE).await?;
            let last = head.min(after + STEPS_AT_ONCE);
            // A rebuild of the database leaves positions without a step.
            if (steps.len() as i64) < last - after {
                self.restart_at(last - steps.len() as i64);
            }
            let entries: Vec<_> = steps.into_iter().map(Entry::new).collect();
            self.recent.send_modify(|recent| entries.into_iter().for_each(|entry| recent.push(entry)));
            after = last;
        }
        Ok(reading.source)
    }

    fn restart_at(&self, floor: i64) -> i64 {
        self.recent.send_replace(Recent { floor, ..Recent::default() });
        floor
    }
}

impl Entry {
    fn new((FeedRow { id: position, market, sequence }, trades): (FeedRow, Vec<Fill>)) -> Self {
        let id = format!("{position}-{:.8}-{sequence}", market.to_string());
        let step = Step { market: Address(market), sequence, trades };
        let json = serde_json::to_string(&step).expect("a step is plain data");
        Self { position: position.cast_signed(), id, step, json }
    }
}

impl Recent {
    pub fn head(&self) -> i64 {
        self.entries.back().map_or(self.floor, |last| last.position)
    }

    /// The id from which a viewer that has seen everything resumes.
    pub fn latest_id(&self) -> String {
        self.entries.back().map_or_else(|| self.floor.to_string(), |last| last.id.clone())
    }

    pub fn position_of(&self, id: &str) -> Option<i64> {
        let found = self.entries.iter().rfind(|entry| entry.id == id);
        found.map(|entry| entry.position).or(id.parse().ok().filter(|position| *position == self.floor))
    }

    /// The steps after a position. `None` if some of them are no longer kept.
    pub fn after(&self, position: i64) -> Option<impl Iterator<Item = &Arc<Entry>>> {
        let first = self.entries.partition_point(|entry| entry.position <= position);
        (self.floor..=self.head()).contains(&position).then(|| self.entries.range(first..))
    }

    fn push(&mut self, entry: Entry) {
        self.trades += entry.step.trades.len();
        self.entries.push_back(Arc::new(entry));
        while self.entries.len() > MAX_STEPS as usize || self.trades > MAX_TRADES {
            let Some(oldest) = self.entries.pop_front() else { break };
            self.trades -= oldest.step.trades.len();
            self.floor = oldest.position;
        }
    }
}

#[test]
fn a_viewer_is_told_of_steps_that_are_no_longer_kept() {
    let mut recent = Recent::default();
    let market = solana_sdk::pubkey::Pubkey::new_unique();
    let mut ids = vec![recent.latest_id()];
    for id in 1..=MAX_STEPS as u64 + 2 {
        recent.push(Entry::new((FeedRow { id, market, sequence: 7 }, Vec::new())));
        ids.push(recent.latest_id());
    }
    let missed = |id: &str| Some(recent.after(recent.position_of(id)?)?.count());
    assert_eq!([missed(&ids[0]), missed(&ids[1]), missed("3-other-7")], [None; 3]);
    assert_eq!(missed(&ids[3]), Some(MAX_STEPS as usize - 1));
    assert_eq!(missed(&recent.latest_id()), Some(0));
    assert!(recent.after(1).is_none() && recent.after(MAX_STEPS + 3).is_none());
}
