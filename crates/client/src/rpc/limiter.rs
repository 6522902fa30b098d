//! One queue for all the requests of a connection and its clones. The most pressing goes first.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap},
    sync::Mutex,
    time::Duration,
};

use solana_rpc_client_api::request::RpcRequest;
use tokio::{
    sync::Notify,
    time::{Instant, timeout_at},
};

use super::{
    lock,
    pacing::{Pacing, RateLimit, Tally},
};

/// Each takes a connection, of which a public node allows 40.
pub(super) const MAX_IN_FLIGHT: usize = 16;

/// Whose requests go first, when not all can go at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lane {
    Background,
    #[default]
    Ordinary,
    Urgent,
}

/// The greater goes first, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_urgent: bool,
    /// A signed transaction cannot wait long, in any lane: its blockhash is running out.
    is_signed: bool,
    lane: Lane,
    prepares_a_send: bool,
    is_about_the_present: bool,
}

impl Rank {
    fn of(lane: Lane, method: RpcRequest) -> Self {
        use RpcRequest::*;
        Self {
            is_urgent: lane == Lane::Urgent,
            is_signed: matches!(method, SendTransaction | GetSignatureStatuses | GetEpochInfo),
            lane,
            prepares_a_send: matches!(method, SimulateTransaction | GetRecentPrioritizationFees),
            is_about_the_present: method != GetTransaction,
        }
    }
}

/// By rank, and then in order of arrival.
type Place = (Reverse<Rank>, u64);

#[derive(Default)]
pub(super) struct Limiter {
    state: Mutex<State>,
    changed: Notify,
}

#[derive(Default)]
struct State {
    pacing: Pacing,
    is_known_to_limit: bool,
    paused_until: Option<Instant>,
    queue: BTreeMap<Place, RpcRequest>,
    arrivals: u64,
    all: Tally,
    by_method: HashMap<RpcRequest, Tally>,
}

/// A request that waits or is in flight, until this is dropped.
pub(super) struct Turn<'a> {
    limiter: &'a Limiter,
    place: Place,
    method: RpcRequest,
}

impl Limiter {
    pub fn new(is_known_to_limit: bool) -> Self {
        Self { state: Mutex::new(State { is_known_to_limit, ..State::default() }), ..Self::default() }
    }

    pub fn set_pacing(&self, pacing: Pacing) {
        lock(&self.state).pacing = pacing;
        self.changed.notify_waiters();
    }

    /// The limit in force, if any.
    pub fn limit(&self) -> Option<RateLimit> {
        lock(&self.state).limit()
    }

    /// After a 429, nothing at all goes out for this long.
    pub fn pause(&self, wait: Duration) {
        let mut state = lock(&self.state);
        state.is_known_to_limit = true;
        state.paused_until = state.paused_until.max(Some(Instant::now() + wait));
    }

    pub async fn turn(&self, lane: Lane, method: RpcRequest) -> Turn<'_> {
        let place = lock(&self.state).join(Rank::of(lane, method), method);
        let turn = Turn { limiter: self, place, method };
        loop {
            let changed = self.changed.notified();
            let started = lock(&self.state).try_start(place, method, Instant::now());
            match started {
                Ok(()) => break,
                Err(Some(time)) => drop(timeout_at(time, changed).await),
                Err(None) => changed.await,
            }
        }
        self.changed.notify_waiters();
        turn
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        lock(&self.limiter.state).leave(self.place, self.method, Instant::now());
        self.limiter.changed.notify_waiters();
    }
}

impl State {
    fn limit(&self) -> Option<RateLimit> {
        match self.pacing {
            Pacing::Auto => self.is_known_to_limit.then_some(RateLimit::PUBLIC),
            Pacing::Off => None,
            Pacing::Within(limit) => Some(limit),
        }
    }

    fn join(&mut self, rank: Rank, method: RpcRequest) -> Place {
        self.arrivals += 1;
        let place = (Reverse(rank), self.arrivals);
        self.queue.insert(place, method);
        place
    }

    /// The error is when to try again, if nothing changes before.
    fn try_start(&mut self, place: Place, method: RpcRequest, now: Instant) -> Result<(), Option<Instant>> {
        let free_at = self.free_at(method, now);
        if free_at != Some(now) {
            return Err(free_at);
        }
        // One that waits for its own method's limit holds up no other.
        if self.queue.range(..place).any(|(_, ahead)| self.free_at(*ahead, now) == Some(now)) {
            return Err(None);
        }
        self.queue.remove(&place);
        self.all.start(now);
        self.by_method.entry(method).or_default().start(now);
        Ok(())
    }

    /// Never before `now`. `None` if it depends on an answer still to come.
    fn free_at(&self, method: RpcRequest, now: Instant) -> Option<Instant> {
        let mut time = self.paused_until.map_or(now, |end| end.max(now));
        if let Some(RateLimit { requests, of_one_method, window }) = self.limit() {
            time = time.max(self.all.free_at(requests, window, now)?);
            if let Some(tally) = self.by_method.get(&method) {
                time = time.max(tally.free_at(of_one_method, window, now)?);
            }
        }
        (self.all.in_flight < MAX_IN_FLIGHT).then_some(time)
    }

    fn leave(&mut self, place: Place, method: RpcRequest, now: Instant) {
        if self.queue.remove(&place).is_none() {
            // Unpaced requests are counted too: they are still in the node's window when pacing begins.
            let window = self.limit().unwrap_or(RateLimit::PUBLIC).window;
            self.all.finish(now, window);
            self.by_method.entry(method).or_default().finish(now, window);
        }
    }
}
