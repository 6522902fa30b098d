//! A summary of some fills: a candle, a market's whole life, or its auction.

use lastcall_client::record::{Trade, Volume};
use serde::{Deserialize, Serialize};

/// Prices are [`Trade::price`]. The order in which fills are added does not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fills {
    pub count: u64,
    pub volume: Volume,
    pub open: u64,
    pub high: u64,
    pub low: u64,
    pub close: u64,
    /// The sequence and the index of the fill that gave `open`.
    first: (u64, u32),
    /// The sequence and the index of the fill that gave `close`.
    last: (u64, u32),
}

impl Fills {
    pub fn add(&mut self, trade: &Trade) {
        let (price, place, is_first) = (trade.price(), (trade.sequence, trade.index), self.count == 0);
        if is_first || place < self.first {
            (self.first, self.open) = (place, price);
        }
        if is_first || place > self.last {
            (self.last, self.close) = (place, price);
        }
        self.high = self.high.max(price);
        self.low = if is_first { price } else { self.low.min(price) };
        self.count += 1;
        self.volume += Volume::new(trade.lots, trade.cash);
    }
}
