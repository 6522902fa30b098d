//! The situations that random lives must reach for their checks to mean much.

use std::collections::BTreeSet;

use lastcall_engine::limits::{BILLION, MAX_CASH, MAX_EXPONENT, MAX_LOTS, MIN_EXPONENT};
use lastcall_engine::math::Fixed;
use lastcall_engine::{AuctionKind, ExitRequest, Phase, Refusal, Side, Status, Trade};

use super::{float, rate};
use crate::sim::{Action, CREATOR, Outcome, Sim, Step};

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
    JoinAndLeave,
    ExitTakesAll,
    SaleStoppedByMinSpot,
    InvitedVote,
    InvitedLiquidation,
    RequestHoldsUpTrade,
    UninvitedDeposit,
    InviteeDeposits,
    SpotBelowBound,
    SpotAboveBound,
    AskSoldAtNextBid,
    AskSoldAtUniformPrice,
    AskPartlySold,
    AskUnsold,
    FilledAskSellsTheRest,
    LapsedAskLeftOut,
    AuctionAskCancelled,
    AskSoldAfterExpiry,
    LapsedCleared,
    WorstPutOut,
    EndedPutOut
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
    keep(seen, corners);
    note_providing(before, step, result, after, corners);
    note_orders(before, step, after, corners);
}

fn keep<const N: usize>(seen: [(Corner, bool); N], corners: &mut BTreeSet<Corner>) {
    corners.extend(seen.into_iter().filter(|(_, is_seen)| *is_seen).map(|(corner, _)| corner));
}

fn note_providing(
    before: &Sim,
    step: Step,
    result: &Result<Outcome, Refusal>,
    after: &Sim,
    corners: &mut BTreeSet<Corner>,
) {
    use Corner::*;
    let (old, state) = (&before.market.state, &after.market.state);
    let (is_invited, refusal) = (state.params.is_invited(), result.err());
    let mut positions = before.market.positions().zip(after.market.positions());
    let took_all = after.now < state.params.retrieval
        && matches!(step, Step::Crank(_))
        && positions.any(|((_, old), (_, new))| {
            (1..ExitRequest::WHOLE).contains(&old.exit_portion) && new.is(Status::Departed)
        });
    let held_up = matches!(step, Step::By(_, Action::Trade(_))) && refusal == Some(Refusal::CrankDue);
    let guest_deposits =
        matches!(step, Step::By(who, Action::Deposit(_)) if who != CREATOR) && result.is_ok();
    let seen = [
        (ExitTakesAll, took_all),
        (InvitedVote, is_invited && state.curve.c != old.curve.c),
        (InvitedLiquidation, is_invited && !state.boundary.sold.is_zero()),
        (RequestHoldsUpTrade, is_invited && held_up && old.phase() == Phase::TakingExits),
        (UninvitedDeposit, refusal == Some(Refusal::NotInvited)),
        (InviteeDeposits, is_invited && guest_deposits),
        (SpotBelowBound, refusal == Some(Refusal::SpotBelowBound)),
        (SpotAboveBound, refusal == Some(Refusal::SpotAboveBound)),
    ];
    keep(seen, corners);
}

fn note_orders(before: &Sim, step: Step, after: &Sim, corners: &mut BTreeSet<Corner>) {
    use Corner::*;
    let (old, state, params) = (&before.market.state, &after.market.state, &after.market.state.params);
    let cleared = matches!(step, Step::By(_, Action::ClearLapsed(..))) && before.market != after.market;
    keep([(LapsedCleared, cleared)], corners);
    // A crank that also ran a boundary may have woken the ask instead.
    let is_auction = matches!(step, Step::Crank(_))
        && state.auction.was_held == 1
        && state.boundaries_run == old.boundaries_run;
    let has_ended = is_auction && old.phase() != Phase::Settled && state.phase() == Phase::Settled;
    for (row, ask) in before.market.queue(Side::Sell).best_first().filter(|(_, ask)| ask.is_to_auction()) {
        let now = after.market.queue(Side::Sell).all().find(|(other, _)| *other == row).map(|(_, ask)| ask);
        let (sold, rests) =
            now.map_or((false, false), |now| (is_auction && now.filled > ask.filled, now.is_resting()));
        let has_lapsed = ask.has_expired(params.retrieval);
        let seen = [
            (AskSoldAtNextBid, sold && params.auction_kind() == AuctionKind::NextBid),
            (AskSoldAtUniformPrice, sold && params.auction_kind() == AuctionKind::Uniform),
            (AskPartlySold, has_ended && sold && rests),
            (AskUnsold, has_ended && !sold && !has_lapsed),
            (FilledAskSellsTheRest, sold && ask.filled > 0),
            (LapsedAskLeftOut, is_auction && has_lapsed && !rests),
            (AuctionAskCancelled, matches!(step, Step::By(_, Action::Cancel(..))) && !rests),
            (AskSoldAfterExpiry, sold && after.now >= params.expiry),
        ];
        keep(seen, corners);
    }
}
