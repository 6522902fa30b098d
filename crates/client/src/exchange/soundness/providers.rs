//! What the ladder and the roster must satisfy together with their market.

use std::collections::{BTreeMap, BTreeSet};

use lastcall_engine::{
    Cash, Holdings, LadderHead, Level, OwnedMarket, Phase, Position, Price, Status, math::Fixed,
};

use super::{is_roughly_within, state::is_on_curve, tables::split};

/// Whether the roster has the market's providers.
pub fn fits_roster(market: &OwnedMarket) -> bool {
    let (state, providing) = (&market.state, providing(market).count());
    // Counting the votes gives each liquidator its share of the sale.
    let awaits_share = |row: u32| match state.phase() {
        Phase::TakingExits | Phase::Liquidating => true,
        Phase::CountingVotes => row >= state.cursor,
        _ => false,
    };
    let liquidating = market.positions().fold(Fixed::ZERO, |sum, (_, position)| sum + position.liquidating);
    let is_counted = match state.phase() {
        // The market's count falls only when the pass has ended.
        Phase::GatheringStock => providing <= state.providers as usize,
        _ => providing == state.providers as usize,
    };
    is_counted
        && liquidating <= state.boundary.offered
        && market.positions().all(|(row, position)| position.liquidating.is_zero() || awaits_share(row))
}

/// Whether the ladder has the market's pool, and the roster's floors.
pub fn fits_ladder(market: &OwnedMarket) -> bool {
    let (pool, levels) = (&market.state.pool, market.levels());
    let Some((active, frozen)) = levels.split_at_checked(pool.active_levels as usize) else { return false };
    let has_its_point = |level: &Level| {
        if level.floor.is_zero() {
            return level.point == Default::default();
        }
        let floor = Fixed::from_whole(level.floor.0);
        is_on_curve(&level.point, &market.state.curve)
            && is_roughly_within(floor, level.point.spot.fixed())
            && is_roughly_within(level.point.spot.fixed(), floor)
    };
    active.iter().fold(Fixed::ZERO, |sum, level| sum + level.liquidity) == pool.liquidity
        && frozen.iter().all(|level| !level.floor.is_zero())
        && levels.iter().all(has_its_point)
        && has_a_level_for_each_floor(market)
        && has_room_for_every_floor(market)
}

/// Whether the pool can pay what its providers hold and have earned. If not, the crank would trade a lot at a time.
pub fn are_covered(market: &OwnedMarket) -> bool {
    let state = &market.state;
    let due =
        providing(market).fold(Holdings::ZERO, |sum, (row, position)| sum + due_to(market, row, position));
    let (Cash(cash), lots) = (state.pooled.cash, state.params.whole_lots(state.pooled.tokens));
    is_roughly_within(due.cash, Fixed::from_whole(cash))
        && is_roughly_within(due.lots, Fixed::from_whole(lots.0))
}

/// What the pool owes one provider. A row that a rebuild has yet to reach has been credited its fees already, and
/// still stands where the old curve had it.
fn due_to(market: &OwnedMarket, row: u32, position: &Position) -> Holdings {
    if is_on_the_ladder(market, row) {
        market.state.pooled_for(market.levels(), position)
    } else {
        market.state.boundary.old_point.holdings(position.liquidity) + position.surplus
    }
}

fn providing(market: &OwnedMarket) -> impl Iterator<Item = (u32, &Position)> {
    market.positions().filter(|(_, position)| position.is(Status::Providing))
}

/// Whether the ladder counts this row. A rebuild clears the ladder, and puts each row back as it comes to it.
fn is_on_the_ladder(market: &OwnedMarket, row: u32) -> bool {
    market.state.phase() != Phase::Rebuilding || row < market.state.cursor
}

fn has_a_level_for_each_floor(market: &OwnedMarket) -> bool {
    let mut floors: BTreeMap<Price, (u32, Fixed)> = BTreeMap::new();
    for (_, position) in providing(market).filter(|(row, _)| is_on_the_ladder(market, *row)) {
        let (providers, liquidity) = floors.entry(position.floor).or_default();
        (*providers, *liquidity) = (*providers + 1, *liquidity + position.liquidity);
    }
    let fits = |level: &Level| {
        let (providers, liquidity) = floors.remove(&level.floor).unwrap_or_default();
        // These two passes take providers out of a ladder that is about to go, and leave its sums as they were.
        match market.state.phase() {
            Phase::GatheringStock => providers <= level.providers && liquidity <= level.liquidity,
            Phase::CountingVotes => providers == level.providers && liquidity <= level.liquidity,
            _ => providers > 0 && providers == level.providers && liquidity == level.liquidity,
        }
    };
    market.levels().iter().all(fits) && floors.is_empty()
}

fn has_room_for_every_floor(market: &OwnedMarket) -> bool {
    let Some((head, rows)) = split::<LadderHead, Level>(&market.ladder) else { return false };
    let waiting = || providing(market).filter(|(_, position)| position.floor_waits != 0);
    let floors: BTreeSet<Price> = providing(market)
        .map(|(_, position)| position.floor)
        .chain(waiting().map(|(_, position)| position.next_floor))
        .collect();
    let counted = head.waiting_floors as usize;
    floors.len() < rows.len() && (waiting().count()..=market.state.providers as usize).contains(&counted)
}
