//! Why an action is refused. The program gives each its number and message.

pub type Result<T> = core::result::Result<T, Refusal>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Refusal {
    ZeroLotSize,
    InvalidEpoch,
    RetrievalPassed,
    InvalidExpiry,
    ExponentOutOfRange,
    StepBelowOne,
    FeeTooHigh,
    InvalidMinimumDeposit,

    CrankDue,
    TradingClosed,
    NoBoundaryLeft,
    CashLimit,
    TokenLimit,

    ZeroLots,
    ZeroCash,
    NothingFilled,
    ProceedsRoundToZero,
    TooFewLots,
    CashAboveBound,
    CashBelowBound,

    ZeroPrice,
    BidBelowReserve,
    GoodTillPassed,
    PostOnlyWouldTrade,
    NotFullyFilled,
    BookFull,
    OrderNotFound,
    OrderNotResting,
    NotOrderOwner,

    DepositTooSmall,
    VoteOutOfRange,
    FloorTooPrecise,
    FloorAboveSpot,
    ProviderFrozen,
    NotAProvider,
    RosterFull,
    InvalidPortion,

    NothingToClaim,
    NotSettled,
    ClaimsOutstanding,

    BidToAuction,
    NotWorstOrder,
    NotInvited,
    PoolIsOpen,
    SpotBelowBound,
    SpotAboveBound,
    TooManyOrders,
    TradesBothWays,
}

pub(crate) fn require(condition: bool, refusal: Refusal) -> Result<()> {
    if condition { Ok(()) } else { Err(refusal) }
}
