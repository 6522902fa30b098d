//! Compares the market's accounts before and after each step, for the story and the chart.

use std::collections::BTreeSet;
use std::mem;
use std::rc::Rc;

use lastcall_engine::math::Fixed;
use lastcall_engine::{Lots, OwnedMarket, Owner, Phase, Side};

use super::{Boundary, Close, Effects, Moved, OrderFill, Pool, SPOT_EXTRA_DECIMALS};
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
        Self { parameters: &what_if.market, seen, seats: Vec::new(), frozen: Rc::default(), timeline }
    }

    pub fn into_timeline(self) -> Timeline {
        self.timeline
    }

    pub fn pool(&self) -> Option<Pool> {
        let spot = self.spot().filter(|_| !self.is_over())?;
        Some(Pool { spot, c: self.seen.state.curve.c.0, frozen: self.frozen.clone() })
    }

    pub fn after_action(
        &mut self,
        market: &LocalMarket,
        now: OwnedMarket,
        time: u32,
        action: &Action,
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
            (Action::Sell { .. } | Action::Ask { .. } | Action::AskToAuction { .. }, Some(price)) => {
                Cause::Sale { price }
            }
            _ => Cause::Step,
        };
        self.see(market, now, time, cause)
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

    fn see_boundary(&mut self, market: &LocalMarket, now: OwnedMarket, time: u32, merged: u32) -> Effects {
        let (c_before, c) = (self.seen.state.curve.c.0, now.state.curve.c.0);
        let effects = self.see(market, now, time, Cause::Boundary);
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

    fn see(&mut self, market: &LocalMarket, now: OwnedMarket, time: u32, cause: Cause) -> Effects {
        let mut effects = Effects { fills: order_fills(market, &self.seen, &now), ..Effects::default() };
        let (mut lots, mut frozen_lots) = (0.0, 0.0);
        for (row, position) in now.positions() {
            let standing = now.state.standing(now.levels(), position, market.start + i64::from(time));
            let seat = standing.ok().filter(|standing| standing.providing).map(|standing| {
                lots += approximate(standing.lots);
                frozen_lots += if standing.frozen { approximate(standing.lots) } else { 0.0 };
                Seat {
                    owner: position.owner,
                    floor: standing.floor.0,
                    is_frozen: standing.frozen,
                    line: None,
                }
            });
            self.update_seat(market, row as usize, seat, &mut effects);
        }
        let pool = now.state.spot().map(|spot| PoolState {
            spot: approximate(spot.fixed()) / self.cash_unit(),
            c: now.state.curve.c.0 as f64 / 10f64.powi(BILLIONTHS.into()),
            frozen_share: if lots > 0.0 { frozen_lots / lots } else { 0.0 },
        });
        self.timeline.moments.push(Moment { time, cause, pool });
        self.seen = now;
        effects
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

/// What the orders that rested `before` have traded since, best first.
fn order_fills(market: &LocalMarket, before: &OwnedMarket, after: &OwnedMarket) -> Vec<OrderFill> {
    let mut fills = Vec::new();
    for side in [Side::Buy, Side::Sell] {
        let mut rows = Vec::new();
        for (row, order) in after.queue(side).all() {
            rows.resize(row as usize, None);
            rows.push(Some(order));
        }
        for (row, old) in before.queue(side).best_first() {
            let new = rows.get(row as usize).copied().flatten();
            let Some(new) = new.filter(|new| new.id == old.id && new.filled > old.filled) else { continue };
            let lots = Lots((new.filled - old.filled).into());
            let owed = new.owed.cash - old.owed.cash;
            let cash = if side == Side::Buy { lots * old.price - owed } else { owed };
            let who = market.name_of(old.owner).unwrap_or_default().to_owned();
            fills.push(OrderFill {
                who,
                is_bid: side == Side::Buy,
                moved: Moved { lots: lots.0, cash: cash.0 },
            });
        }
    }
    fills
}

fn approximate(number: Fixed) -> f64 {
    number.bits() as f64 / 2f64.powi(64)
}
