//! Every refusal, with its number (6000 more than the one here) and message. Numbers never change: each group
//! leaves room for new ones at its end.

use anchor_lang::prelude::*;
use lastcall_engine::Refusal;

#[error_code]
#[derive(PartialEq, Eq)]
pub enum LastcallError {
    // Creating a market
    #[msg("A lot must hold at least one token atom")]
    ZeroLotSize,
    #[msg("The epoch must be from one second to a century long")]
    InvalidEpoch,
    #[msg("Retrieval must be in the future")]
    RetrievalPassed,
    #[msg("Expiry must come after retrieval, and within a century")]
    InvalidExpiry,
    #[msg("The exponents must satisfy 0.01 <= c_min <= c <= c_max <= 100")]
    ExponentOutOfRange,
    #[msg("c_step must be at least 1")]
    StepBelowOne,
    #[msg("The fee must be at most 5,000 basis points")]
    FeeTooHigh,
    #[msg("The minimum deposit must be from 1 to 4 billion lots")]
    InvalidMinimumDeposit,
    #[msg("The name must be 1 to 64 bytes long, with no NUL")]
    InvalidName,
    #[msg("Cash and tokens must be different mints")]
    SameMint,
    #[msg("A market that has closed had this address, which is never used again; choose another id")]
    AddressRetired,

    // Mints that could break a market
    #[msg("The mint has a transfer fee, or an authority that can set one")]
    TransferFeeMint = 20,
    #[msg("The mint has a transfer hook, or an authority that can set one")]
    TransferHookMint,
    #[msg("The mint has a close authority")]
    ClosableMint,
    #[msg("The mint has a permanent delegate, who could empty the vault")]
    PermanentDelegateMint,
    #[msg("The mint is paused, or has an authority that can pause it")]
    PausableMint,
    #[msg("The mint is non-transferable")]
    NonTransferableMint,
    #[msg("The mint's default account state is frozen")]
    FrozenByDefaultMint,
    #[msg("The mint has an extension that is not known to be harmless; the log names it")]
    UnknownMintExtension,

    // Accounts
    #[msg("The account has a format version that this program does not know")]
    UnknownFormatVersion = 40,
    #[msg("A ladder, roster or book is not this market's")]
    WrongTable,
    #[msg("A vault is not this market's")]
    WrongVault,
    #[msg("A mint is not this market's")]
    WrongMint,
    #[msg("A token program is not the one that owns its mint")]
    WrongTokenProgram,
    #[msg("The provider account is another owner's or another market's")]
    WrongProvider,
    #[msg("The account is not this market's creator")]
    WrongCreator,
    #[msg("A vault cannot stand in for your own token account")]
    VaultAsWallet,
    #[msg("Someone else's funds can go only to their associated token account")]
    WrongDestination,

    // Time and limits
    #[msg("Crank due: run crank first")]
    CrankDue = 60,
    #[msg("Retrieval has come: only cranks, claims and closing are left")]
    TradingClosed,
    #[msg("No boundary is left before retrieval")]
    NoBoundaryLeft,
    #[msg("The market would hold more than 4e18 cash atoms")]
    CashLimit,
    #[msg("The market would hold more than 4 billion lots, or more atoms than a u64")]
    TokenLimit,

    // Trades
    #[msg("The number of lots must be above zero")]
    ZeroLots = 80,
    #[msg("The amount of cash must be above zero")]
    ZeroCash,
    #[msg("Nothing could be filled: the curve and the book have no lot within the limit or budget")]
    NothingFilled,
    #[msg("The proceeds round to zero")]
    ProceedsRoundToZero,
    #[msg("Fewer lots would fill than the minimum given")]
    TooFewLots,
    #[msg("It would take more cash than the maximum given")]
    CashAboveBound,
    #[msg("It would come to less cash than the minimum given")]
    CashBelowBound,

    // Orders
    #[msg("An order's price must be above zero")]
    ZeroPrice = 100,
    #[msg("The bid is below the market's reserve price")]
    BidBelowReserve,
    #[msg("The order's good-till time has passed")]
    GoodTillPassed,
    #[msg("The post-only order would trade at once")]
    PostOnlyWouldTrade,
    #[msg("The fill-or-kill order cannot be filled in full")]
    NotFullyFilled,
    #[msg("This side of the book is at its limit of 100,000 orders")]
    BookFull,
    #[msg("There is no such order")]
    OrderNotFound,
    #[msg("The order is no longer resting; claim it instead")]
    OrderNotResting,
    #[msg("The order is someone else's")]
    NotOrderOwner,
    #[msg("Only an ask can join the auction as a seller")]
    BidToAuction,
    #[msg("Only the worst order can be put out, and only after those that wait to be claimed")]
    NotWorstOrder,
    #[msg("One update cancels and collects at most 64 orders, and places at most 24")]
    TooManyOrders,
    #[msg("An update's new orders may trade at once on one side only")]
    TradesBothWays,

    // Providers
    #[msg("The deposit is below the market's minimum")]
    DepositTooSmall = 120,
    #[msg("The vote is outside the market's range, c_min to c_max")]
    VoteOutOfRange,
    #[msg("A floor may have at most three significant digits")]
    FloorTooPrecise,
    #[msg("A joining provider's floor cannot be above the spot price")]
    FloorAboveSpot,
    #[msg("A frozen provider cannot top up")]
    ProviderFrozen,
    #[msg("This owner is not a provider in this market")]
    NotAProvider,
    #[msg("The market is at its limit of 32,000 providers")]
    RosterFull,
    #[msg("An exit must be for more than 0 and at most 100 percent")]
    InvalidPortion,
    #[msg("This pool is by invitation, and its creator has not invited this owner")]
    NotInvited,
    #[msg("This pool is open to anyone, so it takes no invitations")]
    PoolIsOpen,
    #[msg("The spot price is below the least given")]
    SpotBelowBound,
    #[msg("The spot price is above the most given")]
    SpotAboveBound,

    // Claiming and closing
    #[msg("There is nothing to claim")]
    NothingToClaim = 140,
    #[msg("The market is not over: its auction has not finished")]
    NotSettled,
    #[msg("The market still owes providers or orders; deliver their claims first")]
    ClaimsOutstanding,
}

macro_rules! catalogue {
    (from_engine: [$($rule:ident),+], from_program: [$($check:ident),+]) => {
        impl From<Refusal> for LastcallError {
            fn from(refusal: Refusal) -> Self {
                match refusal {
                    $(Refusal::$rule => Self::$rule,)+
                }
            }
        }

        impl LastcallError {
            pub const ALL: &[Self] = &[$(Self::$rule,)+ $(Self::$check,)+];
        }
    };
}

catalogue! {
    from_engine: [
        ZeroLotSize, InvalidEpoch, RetrievalPassed, InvalidExpiry, ExponentOutOfRange, StepBelowOne,
        FeeTooHigh, InvalidMinimumDeposit, CrankDue, TradingClosed, NoBoundaryLeft, CashLimit, TokenLimit,
        ZeroLots, ZeroCash, NothingFilled, ProceedsRoundToZero, TooFewLots, CashAboveBound,
        CashBelowBound, ZeroPrice, BidBelowReserve, GoodTillPassed, PostOnlyWouldTrade, NotFullyFilled,
        BookFull, OrderNotFound, OrderNotResting, NotOrderOwner, DepositTooSmall, VoteOutOfRange,
        FloorTooPrecise, FloorAboveSpot, ProviderFrozen, NotAProvider, RosterFull, InvalidPortion,
        NothingToClaim, NotSettled, ClaimsOutstanding, BidToAuction, NotWorstOrder, NotInvited, PoolIsOpen,
        SpotBelowBound, SpotAboveBound, TooManyOrders, TradesBothWays
    ],
    from_program: [
        InvalidName, SameMint, TransferFeeMint, TransferHookMint, ClosableMint, PermanentDelegateMint,
        PausableMint, NonTransferableMint, FrozenByDefaultMint, UnknownMintExtension,
        UnknownFormatVersion, WrongTable, WrongVault, WrongMint, WrongTokenProgram, WrongProvider,
        WrongCreator, VaultAsWallet, WrongDestination, AddressRetired
    ]
}

impl LastcallError {
    pub fn from_number(number: u32) -> Option<Self> {
        Self::ALL.iter().copied().find(|&error| u32::from(error) == number)
    }
}

/// Makes an error out of line, which keeps the paths that succeed short.
#[cold]
#[inline(never)]
pub(crate) fn fail(error: LastcallError) -> Error {
    error.into()
}

/// Turns the engine's refusal into the program's error.
#[cold]
#[inline(never)]
pub(crate) fn refuse(refusal: Refusal) -> Error {
    fail(refusal.into())
}

/// Like `require!`, through [`fail`].
#[inline(always)]
pub(crate) fn check(condition: bool, error: LastcallError) -> Result<()> {
    if condition { Ok(()) } else { Err(fail(error)) }
}
