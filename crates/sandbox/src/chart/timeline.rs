//! What a chart shows. Its floats place marks on the page and settle nothing.

#[derive(Clone, Debug, Default)]
pub struct Timeline {
    pub about: String,
    /// In order, from the start to retrieval.
    pub moments: Vec<Moment>,
    pub floors: Vec<Floor>,
    /// `None` if the market expired before anyone ran it.
    pub auction: Option<AuctionResult>,
}

/// The market just after something happened.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    /// Seconds from the start.
    pub time: u32,
    pub cause: Cause,
    /// `None` without providers.
    pub pool: Option<PoolState>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Time,
    Boundary,
    Step,
    /// A step that traded, at this average price in whole cash.
    Purchase {
        price: f64,
    },
    Sale {
        price: f64,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct PoolState {
    /// In whole cash per lot.
    pub spot: f64,
    pub c: f64,
    /// Frozen providers' part of all providers' tokens, from 0 to 1.
    pub frozen_share: f64,
}

/// A floor that one provider kept from one moment to another.
#[derive(Clone, Debug)]
pub struct Floor {
    pub owner: String,
    pub price: f64,
    /// Indices of moments.
    pub from: usize,
    pub to: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct AuctionResult {
    pub lots: u64,
    /// In whole cash; meaningless if no lot was sold.
    pub average_price: f64,
}
