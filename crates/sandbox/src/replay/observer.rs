//! Compares the market's accounts before and after each step, for the story and the chart.

use std::collections::BTreeSet;
use std::mem;
use std::rc::Rc;

use lastcall_engine::math::Fixed;
use lastcall_engine::{OwnedMarket, Owner, Phase, Roster, Side};

use super::fills::order_fills;
use super::{Boundary, Close, Effects, Moved, Pool, SPOT_EXTRA_DECIMALS};
use crate::chart::{AuctionResult, Cause, Floor, Moment, PoolState, Timeline};
use crate::market::LocalMarket;
use crate::whatif::{Action, BILLIONTHS, Parameters, WhatIf};

/// A row of the roster, as it was last seen.
#[derive(Clone, Copy, PartialEq)]
struct Seat {
    owner: Owner,
    floor: u64,
    is_frozen: bool,
    /// Its line in the timeline's floors.
    line: Option<usize>,
}

pub(super) struct Observer<'a> {
    parameters: &'a Parameters,
    seen: OwnedMarket,
    seats: Vec<Option<Seat>>,
    frozen: Rc<BTreeSet<String>>,
    frozen_lots: f64,
    timeline: Timeline,
}

impl<'a> Observer<'a> {
    pub fn new(market: &LocalMarket, what_if: &'a WhatIf) -> Self {
        let timeline = Timeline {
            about: what_if.about.clone().unwrap_or_default(),
            moments: vec![Moment { time: 0, cause: Cause::Time, pool: None }],
            ..Timeline::default()
        };
        let seen = market.snapshot().engine;
        Self {
            parameters: &what_if.market,
            seen,
            seats: Vec::new(),
            frozen: Rc::default(),
            frozen_lots: 0.0,
            timeline,
        }
    }

    pub fn into_timeline(self) -> Timeline {
        self.timeline
    }

    pub fn pool(&self) -> Option<Pool> {
        let spot = self.spot().filter(|_| !self.is_over())?;
        Some(Pool { spot, c: self.seen.state.curve.c.0, frozen: self.frozen.clone() })
    }

    pub fn best_ask(&self) -> Option<u64> {
        self.seen.queue(Side::Sell).ranked(0).filter(|_| !self.is_over()).map(|ask| ask.price.0)
    }

    pub fn after_action(
        &mut self,
        market: &LocalMarket,
        now: OwnedMarket,
        time: u32,
        (owner, action): (Owner, &Action),
        outcome: &Result<Option<Moved>, String>,
    ) -> Effects {
        let Ok(moved) = outcome else { return Effects::default() };
        if now.state.boundaries_run > self.seen.state.boundaries_run {
            return self.see_boundary(market, now, time, 1);
        }
        let price = moved.filter(|moved| moved.lots > 0).map(|moved| self.average_price(moved));
        let cause = match (action, price) {
            (Action::Buy { .. } | Action::Spend { .. } | Action::Bid { .. }, Some(price)) => {
                Cause::Purchase { price }
            }
            (
                Action::Sell { .. } | Action::Ask { .. } | Action::AskToAuction { .. } | Action::Sale { .. },
                Some(price),
            ) => Cause::Sale { price },
            _ => Cause::Step,
        };
        self.see(market, now, time, cause, matches!(action, Action::Deposit { .. }).then_some(owner))
    }

    pub fn after_wait(&mut self, market: &LocalMarket, time: u32) -> Effects {
        let mut effects = Effects::default();
        if self.is_over() {
            return effects;
        }
        let (now, retrieval) = (market.snapshot().engine, self.parameters.retrieval);
        if now.state.boundaries_run > self.seen.state.boundaries_run {
            let date = time.min(retrieval - 1) / self.parameters.epoch * self.parameters.epoch;
            let mut after_boundary = now.clone();
            if time >= retrieval {
                // The same cranks ran the auction. The engine gives the state between the two.
                after_boundary = self.seen.clone();
                after_boundary.crank_fully(market.start + i64::from(date));
            }
            let first_due = (self.seen.state.next_deadline - market.start) as u32;
            let merged = (date - first_due) / self.parameters.epoch + 1;
            self.pass_time(date);
            effects = self.see_boundary(market, after_boundary, date, merged);
        }
        self.pass_time(time.min(retrieval));
        if time >= retrieval {
            effects.close = Some(self.close(market, now));
        }
        effects
    }

    /// Adds what a reprice did to the effects of the wait that made it due.
    pub fn after_reprice(
        &mut self,
        market: &LocalMarket,
        now: OwnedMarket,
        time: u32,
        effects: &mut Effects,
    ) {
        let Effects { fills, froze, thawed, .. } = self.see(market, now, time, Cause::Step, None);
        effects.fills.extend(fills);
        effects.froze.extend(froze);
        effects.thawed.extend(thawed);
    }

    fn see_boundary(&mut self, market: &LocalMarket, now: OwnedMarket, time: u32, merged: u32) -> Effects {
        let (c_before, c) = (self.seen.state.curve.c.0, now.state.curve.c.0);
        let effects = self.see(market, now, time, Cause::Boundary, None);
        Effects { boundary: Some(Boundary { time, merged, c_before, c, spot: self.spot() }), ..effects }
    }

    fn close(&mut self, market: &LocalMarket, now: OwnedMarket) -> Close {
        let last = self.timeline.moments.len() - 1;
        for line in self.seats.iter().flatten().filter_map(|seat| seat.line) {
            self.timeline.floors[line].to = last;
        }
        let before = mem::replace(&mut self.seen, now);
        let auction = self.seen.state.auction;
        if auction.was_held == 0 {
            return Close::Expired;
        }
        let sold = Moved { lots: auction.sold.0, cash: auction.revenue.0 };
        self.timeline.auction =
            Some(AuctionResult { lots: sold.lots, average_price: self.average_price(sold) });
        Close::Auction(order_fills(market, &before, &self.seen))
    }

    fn pass_time(&mut self, time: u32) {
        let pool = self.timeline.moments.last().and_then(|moment| moment.pool);
        self.timeline.moments.push(Moment { time, cause: Cause::Time, pool });
    }

    fn see(
        &mut self,
        market: &LocalMarket,
        now: OwnedMarket,
        time: u32,
        cause: Cause,
        depositor: Option<Owner>,
    ) -> Effects {
        let mut effects = Effects { fills: order_fills(market, &self.seen, &now), ..Effects::default() };
        // A step's cost must not grow with the roster. Only a boundary or a crossed floor changes who is frozen.
        let frozen_levels = |it: &OwnedMarket| it.levels().len() - it.state.pool.active_levels as usize;
        if cause == Cause::Boundary || frozen_levels(&now) != frozen_levels(&self.seen) {
            let seen = now.positions().map(|(row, _)| self.see_row(market, &now, row, time, &mut effects));
            self.frozen_lots = seen.sum();
        } else if let Some(row) = depositor.and_then(|owner| now.row_of(&owner).ok()) {
            self.see_row(market, &now, row, time, &mut effects);
        }
        let (lots, frozen_lots) =
            (approximate(now.state.pool.reserves.lots) + self.frozen_lots, self.frozen_lots);
        let pool = now.state.spot().map(|spot| PoolState {
            spot: approximate(spot.fixed()) / self.cash_unit(),
            c: now.state.curve.c.0 as f64 / 10f64.powi(BILLIONTHS.into()),
            frozen_share: if lots > 0.0 { frozen_lots / lots } else { 0.0 },
        });
        self.timeline.moments.push(Moment { time, cause, pool });
        self.seen = now;
        effects
    }

    /// Returns the lots that it has frozen.
    fn see_row(
        &mut self,
        market: &LocalMarket,
        now: &OwnedMarket,
        row: u32,
        time: u32,
        effects: &mut Effects,
    ) -> f64 {
        let position = &Roster::read(now.roster.bytes())[row as usize];
        let standing = now.state.standing(now.levels(), position, market.start + i64::from(time));
        let standing = standing.ok().filter(|standing| standing.providing);
        let seat = standing.map(|it| Seat {
            owner: position.owner,
            floor: it.floor.0,
            is_frozen: it.frozen,
            line: None,
        });
        self.update_seat(market, row as usize, seat, effects);
        standing.filter(|standing| standing.frozen).map_or(0.0, |standing| approximate(standing.lots))
    }

    /// No row is vacated before the replay's end, so each keeps its owner.
    fn update_seat(
        &mut self,
        market: &LocalMarket,
        row: usize,
        mut new: Option<Seat>,
        effects: &mut Effects,
    ) {
        self.seats.resize(self.seats.len().max(row + 1), None);
        let old = self.seats[row];
        let Some(Seat { owner, .. }) = new.or(old) else { return };
        let name = || market.name_of(owner).unwrap_or_default().to_owned();

        let is_frozen = |seat: Option<Seat>| seat.is_some_and(|seat| seat.is_frozen);
        if is_frozen(new) && !is_frozen(old) {
            effects.froze.push(name());
            Rc::make_mut(&mut self.frozen).insert(name());
        } else if is_frozen(old) && !is_frozen(new) {
            effects.thawed.extend(new.map(|_| name()));
            Rc::make_mut(&mut self.frozen).remove(&name());
        }
        effects.left.extend(new.is_none().then(name));

        let moment = self.timeline.moments.len();
        let kept_line =
            old.filter(|old| new.is_some_and(|new| new.floor == old.floor)).and_then(|old| old.line);
        if let Some(line) = old.and_then(|old| old.line) {
            self.timeline.floors[line].to = moment;
        }
        if let Some(seat) = new.as_mut().filter(|seat| seat.floor > 0) {
            seat.line = kept_line.or_else(|| {
                let price = seat.floor as f64 / self.cash_unit();
                self.timeline.floors.push(Floor { owner: name(), price, from: moment, to: moment });
                Some(self.timeline.floors.len() - 1)
            });
        }
        self.seats[row] = new;
    }

    fn is_over(&self) -> bool {
        self.seen.state.phase() == Phase::Settled
    }

    fn spot(&self) -> Option<i128> {
        let (spot, scale) = (self.seen.state.spot()?.fixed(), 10i128.pow(SPOT_EXTRA_DECIMALS.into()));
        Some(i128::from(spot.whole) * scale + ((i128::from(spot.fraction) * scale + (1 << 63)) >> 64))
    }

    fn average_price(&self, moved: Moved) -> f64 {
        moved.cash as f64 / moved.lots as f64 / self.cash_unit()
    }

    fn cash_unit(&self) -> f64 {
        10f64.powi(self.parameters.cash_decimals.into())
    }
}

fn approximate(number: Fixed) -> f64 {
    number.bits() as f64 / 2f64.powi(64)
}
