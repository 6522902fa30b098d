//! How fast requests may go.

use std::{collections::VecDeque, num::NonZeroU32, time::Duration};

use tokio::time::Instant;

/// When a connection keeps to a rate limit. In every case it waits as long as a 429 says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pacing {
    /// Keeps to [`RateLimit::PUBLIC`] at Solana's own hosts, and at any other from its first 429 on.
    #[default]
    Auto,
    Off,
    Within(RateLimit),
}

/// The most requests in any one window: in all, and of one method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RateLimit {
    pub requests: NonZeroU32,
    pub of_one_method: NonZeroU32,
    pub window: Duration,
}

impl RateLimit {
    /// A little under the 100 and 40 in 10 s that Solana's public nodes allow.
    pub const PUBLIC: Self = Self {
        requests: NonZeroU32::new(90).expect("it is not zero"),
        of_one_method: NonZeroU32::new(36).expect("it is not zero"),
        window: Duration::from_secs(10),
    };
}

/// The requests that count against one limit.
///
/// The node counts a request at some moment before it answers. So one counts here until a whole window after its
/// answer, and no delay on the way can bring two windows' requests into one.
#[derive(Default)]
pub(super) struct Tally {
    pub in_flight: usize,
    /// Oldest first.
    answered: VecDeque<Instant>,
    last_start: Option<Instant>,
}

impl Tally {
    pub fn start(&mut self, now: Instant) {
        (self.in_flight, self.last_start) = (self.in_flight + 1, Some(now));
    }

    pub fn finish(&mut self, now: Instant, window: Duration) {
        self.in_flight -= 1;
        self.answered.drain(..self.first_within(window, now));
        self.answered.push_back(now);
    }

    /// When the next request may start. `None` if that depends on an answer still to come.
    ///
    /// A quarter of the limit may go at once, and the rest is spread evenly. One burst of the whole would leave an
    /// urgent request nothing until the window's end.
    pub fn free_at(&self, limit: NonZeroU32, window: Duration, now: Instant) -> Option<Instant> {
        let (first, most) = (self.first_within(window, now), limit.get() as usize);
        let used = self.answered.len() - first + self.in_flight;
        let room_at = match used.checked_sub(most) {
            Some(excess) => *self.answered.get(first + excess)? + window,
            None => now,
        };
        let spaced_at = self.last_start.filter(|_| used >= most / 4).map(|last| last + window / limit.get());
        Some(room_at.max(spaced_at.unwrap_or(now)))
    }

    fn first_within(&self, window: Duration, now: Instant) -> usize {
        self.answered.partition_point(|at| *at + window <= now)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMIT: RateLimit = RateLimit::PUBLIC;

    /// When each of 500 requests, made as soon as allowed, reaches a node that is `delay` away.
    fn arrivals(delay: impl Fn(u64) -> Duration) -> Vec<Instant> {
        let (mut tally, mut now) = (Tally::default(), Instant::now());
        let arrive = |index| {
            now = tally.free_at(LIMIT.requests, LIMIT.window, now).unwrap();
            tally.start(now);
            now += delay(index);
            tally.finish(now, LIMIT.window);
            now
        };
        (0..500).map(arrive).collect()
    }

    #[test]
    fn no_window_holds_more_than_the_limit_however_requests_are_delayed() {
        for slow_every in [1, 7, 90, 1_000] {
            let arrivals =
                arrivals(|index| Duration::from_millis(if index % slow_every == 0 { 900 } else { 0 }));
            assert!(arrivals.windows(91).all(|run| run[90] - run[0] >= LIMIT.window));
        }
    }

    #[test]
    fn a_few_go_at_once_and_the_rest_use_the_limit_without_a_long_stall() {
        let arrivals = arrivals(|_| Duration::ZERO);
        assert_eq!(arrivals[21], arrivals[0]);
        assert!(arrivals[450] - arrivals[0] < LIMIT.window * 51 / 10);
        assert!(arrivals.windows(2).all(|pair| pair[1] - pair[0] < LIMIT.window / 3));
    }
}
