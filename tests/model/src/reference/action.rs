//! What can be asked of a market, and its answers.

use super::pool::{Exit, NewFloor};
use crate::real::Real;

/// A participant. Everyone's wallet holds enough.
pub type Who = usize;

/// Counts the orders that came to rest, from 0.
pub type OrderId = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Buy,
    Sell,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrderKind {
    Limit,
    PostOnly,
    FillOrKill,
}

/// `limit` stops a trade at the first lot that is worse. The others refuse it if its totals miss them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub limit: Option<u64>,
    pub min_lots: u64,
    pub min_cash: Option<u64>,
    pub max_cash: Option<u64>,
}

/// What takes effect at a boundary.
#[derive(Clone, Copy, Debug)]
pub enum Request {
    Vote { c: u64 },
    Floor(NewFloor),
    Exit(Exit),
}

/// `Wait` sets the clock and runs all that is due. No other action moves time.
#[derive(Clone, Copy, Debug)]
pub enum Action {
    Trade {
        who: Who,
        side: Side,
        lots: u64,
        bounds: Bounds,
    },
    Spend {
        who: Who,
        cash: u64,
        bounds: Bounds,
    },
    Place {
        who: Who,
        side: Side,
        lots: u64,
        price: u64,
        kind: OrderKind,
        good_till: Option<u64>,
        to_auction: bool,
    },
    Cancel {
        who: Who,
        order: OrderId,
    },
    Deposit {
        who: Who,
        lots: u64,
        min_cash: u64,
        max_cash: u64,
        vote: Option<u64>,
        floor: u64,
    },
    Request {
        who: Who,
        request: Request,
        least_spot: Option<u64>,
        most_spot: Option<u64>,
    },
    Stay {
        who: Who,
    },
    Invite {
        who: Who,
    },
    ClearLapsed,
    Wait {
        until: u64,
    },
}

/// What an action traded or deposited at once, fee included. The orders that it woke do not count.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub lots: u64,
    pub cash: Real,
    /// The order that it left resting.
    pub order: Option<OrderId>,
}

/// Where several apply, which one is given is not a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    PastRetrieval,
    ClockRunsBack,
    ZeroAmount,
    NothingFilled,
    ProceedsRoundToZero,
    BoundFailed,
    BelowReservePrice,
    GoodTillPassed,
    WouldTrade,
    NotFilledWhole,
    NotResting,
    NotYourOrder,
    BelowMinimumDeposit,
    Frozen,
    VoteOutOfRange,
    FloorOffGrid,
    FloorAboveSpot,
    ExitOutOfRange,
    NotAProvider,
    NoBoundaryLeft,
    BidToAuction,
    NotInvited,
    PoolIsOpen,
    SpotOutOfBounds,
}

pub(super) fn require(condition: bool, otherwise: Refusal) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(otherwise) }
}
