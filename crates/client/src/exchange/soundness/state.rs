//! What a Market account must satisfy by itself.

use lastcall_engine::{
    Average, Boundary, Curve, Params, Phase, Point, State, Terms,
    limits::{MAX_CASH, MAX_LOTS},
    math::{Fixed, Scaled},
};

use super::{LARGEST_SHIFT, SLACK_BITS, is_number, is_rate, is_roughly_within};
use crate::soundness::is_time;

/// No vote's logarithm reaches `2^7`.
const VOTE_LOG_BITS: i64 = 7;

pub fn is_sound(state: &State) -> bool {
    has_valid_terms(state)
        && has_valid_progress(state)
        && has_valid_ledgers(state)
        && has_valid_pool(state)
        && is_valid_average(&state.average)
        && is_valid_boundary(&state.boundary, &state.params)
}

/// Whether the point is where the curve has it.
pub(super) fn is_on_curve(point: &Point, curve: &Curve) -> bool {
    let is_near = |a: Scaled, b: Scaled| a.max(b) - a.min(b) <= a.shifted(-i64::from(SLACK_BITS));
    [point.cash_rate, point.lot_rate, point.spot].into_iter().all(is_rate) && {
        let expected = curve.at_lot_rate(point.lot_rate);
        is_near(expected.cash_rate, point.cash_rate) && is_near(expected.spot, point.spot)
    }
}

/// Whether the engine would create a market with these terms, and derive the same fee and curve from them.
fn has_valid_terms(state: &State) -> bool {
    let (params, c) = (&state.params, state.curve.c);
    let terms = Terms {
        lot_size: params.lot_size,
        epoch: params.epoch,
        retrieval: params.retrieval,
        expiry: params.expiry,
        c: params.first_c,
        c_min: params.c_min,
        c_max: params.c_max,
        c_step: Some(params.c_step).filter(|step| *step != 0),
        guard: params.is_guarded(),
        fee_bps: params.fee_bps,
        reserve_price: params.reserve_price,
        auction: params.auction_kind(),
        min_deposit: params.min_deposit,
    };
    is_time(params.start)
        && State::new(&terms, params.start).is_ok_and(|new| new.fee == state.fee)
        && (params.c_min..=params.c_max).contains(&c)
        && state.curve == Curve::new(c)
}

fn has_valid_progress(state: &State) -> bool {
    state.phase <= Phase::Selling as u8
        && (0..=state.params.retrieval).contains(&state.clock)
        && (state.params.start..=state.params.retrieval).contains(&state.next_deadline)
        && state.boundaries_run.max(state.last_order_id) < u64::MAX / 2
}

fn has_valid_ledgers(State { held, pooled, params, .. }: &State) -> bool {
    held.cash <= MAX_CASH
        && held.tokens.0 <= MAX_LOTS.0.saturating_mul(params.lot_size.0)
        && pooled.cash <= held.cash
        && pooled.tokens <= held.tokens
}

fn has_valid_pool(state: &State) -> bool {
    use Phase::{CountingVotes, Liquidating, Rebuilding, TakingExits};
    let (pool, phase) = (&state.pool, state.phase());
    let has_had_providers =
        state.providers > 0 || matches!(phase, TakingExits | Liquidating | CountingVotes | Rebuilding);
    if !is_on_curve(&pool.point, &state.curve) && (has_had_providers || pool.point != Point::default()) {
        return false;
    }
    // A rebuild sets the reserves when it ends.
    if pool.liquidity.is_zero() || phase == Rebuilding {
        return pool.reserves.is_zero();
    }
    let agree = |a: Fixed, b: Fixed| is_roughly_within(a, b) && is_roughly_within(b, a);
    let expected = pool.point.holdings(pool.liquidity);
    agree(expected.cash, pool.reserves.cash) && agree(expected.lots, pool.reserves.lots)
}

fn is_valid_average(&Average { since, until, sum }: &Average) -> bool {
    is_time(since)
        && is_time(until)
        && since <= until
        && sum.whole.unsigned_abs() <= until.abs_diff(since) * 2 * LARGEST_SHIFT.unsigned_abs()
}

fn is_valid_boundary(boundary: &Boundary, params: &Params) -> bool {
    let (ballot, Point { cash_rate, lot_rate, spot }) = (&boundary.ballot, boundary.old_point);
    let is_mean =
        |sum: Scaled, lots: Scaled| is_number(sum) && is_number(lots) && sum <= lots.shifted(VOTE_LOG_BITS);
    [boundary.average, cash_rate, lot_rate, spot].into_iter().all(|it| it == Scaled::ZERO || is_rate(it))
        && boundary.sold.0 <= boundary.offered.snapped().whole
        && boundary.proceeds <= MAX_CASH
        && is_mean(ballot.active_votes, ballot.active_lots)
        && is_mean(ballot.pull_up, ballot.all_lots)
        && is_mean(ballot.pull_down, ballot.all_lots)
        && (params.c_step == 0 || ballot.active_lots.is_zero() || !ballot.all_lots.is_zero())
}
