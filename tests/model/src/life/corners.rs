//! The situations that random lives must reach for their checks to mean much.

use std::collections::BTreeSet;

use lastcall_engine::limits::{BILLION, MAX_CASH, MAX_EXPONENT, MAX_LOTS, MIN_EXPONENT};
use lastcall_engine::math::Fixed;
use lastcall_engine::{Phase, Refusal, Trade};

use super::{float, rate};
use crate::sim::{Action, Outcome, Sim, Step};

macro_rules! corners {
    ($($name:ident),+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Corner { $($name),+ }

        impl Corner {
            pub const ALL: &[Self] = &[$(Self::$name),+];
        }
    };
}

corners!(
    NoDecimals,
    NineDecimals,
    LowestExponent,
    HighestExponent,
    FewCashAtoms,
    FewLots,
    NearCashLimit,
    NearLotLimit,
    LowestSpot,
    SeveralFloorsInOneTrade,
    SoldOut,
    AllFrozen,
    TinyPoolBesideFrozen,
    WakingLeftToCrank,
    Liquidation,
    MissedBoundary,
    AuctionSale,
    ExpiryInMidBoundary,
    ExpiryInMidAuction,
    ExpiryBeforeAuction,
    RoundTrip,
    RoundTripOverFloor,
    JoinAndLeave
);

/// Those about sizes count only if a lot has just traded with the curve there.
pub(super) fn note(
    before: &Sim,
    step: Step,
    result: &Result<Outcome, Refusal>,
    after: &Sim,
    corners: &mut BTreeSet<Corner>,
) {
    use Corner::*;
    let (old, state, params) = (&before.market.state, &after.market.state, &after.market.state.params);
    let (pool, is_open) = (&state.pool, state.phase() == Phase::Open);
    let traded = result.is_ok_and(|outcome| outcome.fill.lots > outcome.fill.book_lots);
    let is_purchase = matches!(step, Step::By(_, Action::Trade(Trade::Buy(_))));
    let has_frozen = after.market.levels().len() > pool.active_levels as usize;
    let pooled_lots = params.whole_lots(state.pooled.tokens).0;
    let sold_out =
        is_purchase && *result == Err(Refusal::NothingFilled) && state.providers > 0 && pooled_lots <= 1;
    let cranked_after_expiry = matches!(step, Step::Crank(_)) && after.now >= params.expiry;
    let in_phases = |first: Phase, last: Phase| (first as u8..=last as u8).contains(&old.phase);
    let was_tiny =
        !old.pool.liquidity.is_zero() && float(old.pool.reserves.lots) * 100.0 < pooled_lots as f64;
    let seen = [
        (NoDecimals, traded && params.lot_size.0 == 1),
        (NineDecimals, traded && params.lot_size.0 == BILLION),
        (LowestExponent, traded && state.curve.c == MIN_EXPONENT),
        (HighestExponent, traded && state.curve.c == MAX_EXPONENT),
        (FewCashAtoms, traded && pool.reserves.cash.whole < 10),
        (FewLots, traded && pool.reserves.lots.whole < 10),
        (NearCashLimit, traded && pool.reserves.cash.whole > MAX_CASH.0 / 10 * 9),
        (NearLotLimit, traded && pool.reserves.lots.whole > MAX_LOTS.0 / 10 * 9),
        (LowestSpot, traded && rate(pool.point.spot) < 1.1e-6),
        (SeveralFloorsInOneTrade, traded && pool.active_levels.abs_diff(old.pool.active_levels) > 2),
        (SoldOut, sold_out),
        (AllFrozen, is_open && has_frozen && pool.liquidity == Fixed::ZERO),
        (TinyPoolBesideFrozen, traded && was_tiny && pool.active_levels > old.pool.active_levels),
        (WakingLeftToCrank, matches!(step, Step::By(..)) && result.is_ok() && state.phase() == Phase::Waking),
        (Liquidation, !state.boundary.sold.is_zero()),
        (MissedBoundary, state.boundaries_run > old.boundaries_run && state.clock > old.next_deadline),
        (AuctionSale, !state.auction.sold.is_zero()),
        (ExpiryInMidBoundary, cranked_after_expiry && in_phases(Phase::TakingExits, Phase::Rebuilding)),
        (
            ExpiryInMidAuction,
            cranked_after_expiry
                && old.auction.was_held == 1
                && in_phases(Phase::GatheringStock, Phase::Selling),
        ),
        (ExpiryBeforeAuction, state.phase() == Phase::Settled && state.auction.was_held == 0),
    ];
    corners.extend(seen.into_iter().filter(|(_, is_seen)| *is_seen).map(|(corner, _)| corner));
}
