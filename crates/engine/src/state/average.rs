//! The geometric mean of spot over time, against which the guard measures a boundary.

use bytemuck::{Pod, Zeroable};

use crate::encoding::Encode;
use crate::math::{Log, Scaled};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Encode)]
#[repr(C)]
pub struct Average {
    pub since: i64,
    pub until: i64,
    /// The logarithm of spot, summed over every second between the two.
    pub sum: Log,
}

impl Average {
    pub(crate) fn starting(now: i64) -> Self {
        Self { since: now, until: now, sum: Log::ZERO }
    }

    /// Notes that `spot` has held until `now`.
    pub(crate) fn record(&mut self, spot: Scaled, now: i64) {
        if now > self.until {
            // A market's whole life fits in 32 bits of seconds.
            self.sum = self.sum + Log::of(spot).repeated((now - self.until) as u32);
            self.until = now;
        }
    }

    /// Over no time at all there is no mean.
    pub fn mean(&self) -> Option<Scaled> {
        let seconds = (self.until - self.since) as u64;
        (seconds > 0).then(|| self.sum.divided_by(seconds).exp())
    }
}
