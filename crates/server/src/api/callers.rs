//! Who is calling, and how much each caller may have.

use std::{
    collections::HashMap,
    hash::{BuildHasher, RandomState},
    net::{IpAddr, Ipv6Addr, SocketAddr},
    num::NonZeroU32,
    sync::{Arc, Mutex, PoisonError},
};

use axum::http::{HeaderMap, HeaderName};
use governor::{DefaultKeyedRateLimiter, Quota, clock::Clock};
use prometheus_client::metrics::gauge::Gauge;

use super::refusal::{Refusal, Result};

/// Callers are hashed into this many allowances, so that no number of addresses can use up the server's memory.
const ALLOWANCES: u64 = 1 << 18;

/// An IPv4 address, or an IPv6 network: one subscriber has all the addresses of a /64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Caller(IpAddr);

impl Caller {
    pub fn at(address: IpAddr) -> Self {
        Self(match address.to_canonical() {
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
            address => address,
        })
    }

    /// The last address in a proxy's header. The caller could have written any before it.
    pub fn named_in(headers: &HeaderMap, name: &HeaderName) -> Option<Self> {
        let last = headers.get_all(name).iter().next_back()?.to_str().ok()?.rsplit(',').next()?.trim();
        let address = last.parse().or_else(|_| last.parse().map(|socket: SocketAddr| socket.ip()));
        address.ok().map(Self::at)
    }
}

pub struct Rate {
    limiter: DefaultKeyedRateLimiter<u64>,
    hasher: RandomState,
}

impl Rate {
    pub fn new(per_second: NonZeroU32, burst: NonZeroU32) -> Self {
        // Governor counts in nanoseconds, and so divides by zero above a billion a second.
        let per_second = per_second.min(NonZeroU32::new(1_000_000_000).expect("it is not zero"));
        let quota = Quota::per_second(per_second).allow_burst(burst);
        Self { limiter: DefaultKeyedRateLimiter::keyed(quota), hasher: RandomState::new() }
    }

    pub fn admit(&self, caller: Caller) -> Result<()> {
        self.limiter.check_key(&(self.hasher.hash_one(caller) % ALLOWANCES)).map_err(|later| {
            Refusal::RateLimited { seconds: later.wait_time_from(self.limiter.clock().now()).as_secs() + 1 }
        })
    }
}

/// Something of which only so many can be open, and of which no caller can have more than half.
pub struct Room {
    capacity: i64,
    taken: Gauge,
    by_caller: Mutex<HashMap<Option<Caller>, i64>>,
}

/// A place in a [`Room`], until it is dropped.
pub struct Place {
    room: Arc<Room>,
    caller: Option<Caller>,
}

impl Room {
    pub fn new(capacity: NonZeroU32, taken: Gauge) -> Arc<Self> {
        Arc::new(Self { capacity: capacity.get().into(), taken, by_caller: Mutex::default() })
    }

    /// `caller` is `None` for a proxy, which can have every place.
    pub fn enter(self: &Arc<Self>, caller: Option<Caller>) -> Option<Place> {
        let mut by_caller = self.by_caller.lock().unwrap_or_else(PoisonError::into_inner);
        let own = by_caller.get(&caller).copied().unwrap_or(0);
        if self.taken.get() >= self.capacity || (caller.is_some() && own * 2 >= self.capacity) {
            return None;
        }
        by_caller.insert(caller, own + 1);
        self.taken.inc();
        Some(Place { room: self.clone(), caller })
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        let mut by_caller = self.room.by_caller.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(own @ 2..) = by_caller.remove(&self.caller) {
            by_caller.insert(self.caller, own - 1);
        }
        self.room.taken.dec();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(address: &str) -> Caller {
        Caller::at(address.parse().unwrap())
    }

    #[test]
    fn one_subscriber_is_one_caller() {
        assert_eq!(at("2001:db8::1"), at("2001:db8::ffff:2"));
        assert_ne!(at("2001:db8::1"), at("2001:db8:0:1::1"));
        assert_eq!(at("::ffff:192.0.2.1"), at("192.0.2.1"));
        assert_ne!(at("::ffff:192.0.2.1"), at("::ffff:192.0.2.2"));
    }

    #[test]
    fn a_room_has_a_limit_for_all_and_for_each_and_forgets_who_has_left() {
        let room = Room::new(NonZeroU32::new(3).unwrap(), Gauge::default());
        let [first, second] = ["192.0.2.1", "192.0.2.2"].map(|address| Some(at(address)));
        let own = [room.enter(first).unwrap(), room.enter(first).unwrap()];
        assert!(room.enter(first).is_none());
        let other = room.enter(second).unwrap();
        assert!(room.enter(second).is_none() && room.enter(None).is_none());
        drop((own, other));
        assert!(room.taken.get() == 0 && room.by_caller.lock().unwrap().is_empty());
    }
}
