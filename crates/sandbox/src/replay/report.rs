//! What a replay found. Cash and tokens are in atoms, and times in seconds from the start.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::chart::Timeline;

/// Spot is kept to a millionth of a cash atom, the lowest that the curve goes.
pub const SPOT_EXTRA_DECIMALS: u8 = 6;

/// A report, and what the cheapest ticket on the book cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Season {
    pub report: Report,
    /// After each step, from the opening of a sale until retrieval.
    pub best_asks: Vec<Option<u64>>,
}

#[derive(Clone, Debug)]
pub struct Report {
    pub steps: Vec<StepReport>,
    /// The wait until retrieval that follows the last step.
    pub ending: Effects,
    /// In order of first appearance.
    pub wallets: Vec<Wallet>,
    pub timeline: Timeline,
}

#[derive(Clone, Debug)]
pub struct StepReport {
    pub time: u32,
    /// What a deposit, trade or order moved at once, or why the step was refused.
    pub outcome: Result<Option<Moved>, String>,
    pub effects: Effects,
    /// `None` without providers, and from retrieval on.
    pub pool: Option<Pool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moved {
    pub lots: u64,
    pub cash: u64,
}

/// What the market did beyond the step itself.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub boundary: Option<Boundary>,
    /// Resting orders that traded, other than in the auction.
    pub fills: Vec<OrderFill>,
    /// Providers whose position ended.
    pub left: Vec<String>,
    pub froze: Vec<String>,
    pub thawed: Vec<String>,
    pub close: Option<Close>,
}

#[derive(Clone, Debug)]
pub struct Boundary {
    pub time: u32,
    /// How many fell due since the last one that ran.
    pub merged: u32,
    pub c_before: u64,
    pub c: u64,
    /// As in [`Pool`].
    pub spot: Option<i128>,
}

#[derive(Clone, Debug)]
pub struct OrderFill {
    pub who: String,
    pub is_bid: bool,
    pub moved: Moved,
}

#[derive(Clone, Debug)]
pub enum Close {
    /// The bids that were served and then the asks that sold, each best first.
    Auction(Vec<OrderFill>),
    /// Nobody ran the auction in time.
    Expired,
}

/// What an auction sold in all. Every lot goes to a bid.
pub(super) fn sold(fills: &[OrderFill]) -> Moved {
    let bought = || fills.iter().filter(|fill| fill.is_bid).map(|fill| fill.moved);
    Moved { lots: bought().map(|moved| moved.lots).sum(), cash: bought().map(|moved| moved.cash).sum() }
}

#[derive(Clone, Debug)]
pub struct Pool {
    /// In millionths of a cash atom per lot.
    pub spot: i128,
    /// In billionths.
    pub c: u64,
    /// Shared by the steps that leave it unchanged.
    pub frozen: Rc<BTreeSet<String>>,
}

/// The change in someone's token accounts over the market's life.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wallet {
    pub name: String,
    pub cash: i128,
    pub tokens: i128,
}
