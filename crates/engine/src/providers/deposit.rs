//! Joining the pool, and topping up.

use super::requests::check_floor;
use crate::curve::{Holdings, Point};
use crate::encoding::{Decode, Encode};
use crate::math::{Fixed, Scaled};
use crate::refusal::{Refusal, Result, require};
use crate::state::{Average, Exchange, State};
use crate::tables::{Ladder, Level, Position, Roster, Status};
use crate::units::{Amounts, Cash, Exponent, Lots, Owner, Price};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
pub struct DepositRequest {
    pub lots: Lots,
    pub min_cash: Cash,
    /// A deposit into a market without providers sets the ratio, and takes all of this.
    pub max_cash: Cash,
    /// Today's `c` if left out. A top-up ignores it.
    pub vote: Option<Exponent>,
    /// A top-up ignores it.
    pub floor: Price,
}

impl DepositRequest {
    /// With no lower bound, vote or floor. Clients fill in a lower bound before they send it.
    pub const fn new(lots: Lots, max_cash: Cash) -> Self {
        Self { lots, min_cash: Cash::ZERO, max_cash, vote: None, floor: Price::ZERO }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Deposited {
    pub row: u32,
    pub paid: Amounts,
}

impl State {
    /// The cash that goes with `lots` at the pool's ratio, if the market has providers.
    pub fn deposit_cash(&self, lots: Lots) -> Option<Cash> {
        let cash = || Cash((Scaled::from_whole(lots.0) * self.pool.point.ratio()).fixed().ceil());
        (self.providers > 0).then(cash)
    }

    /// What a deposit pays, and the point at which it enters.
    fn price_deposit(&self, request: &DepositRequest) -> Result<(Amounts, Point)> {
        require(request.lots >= self.params.min_deposit, Refusal::DepositTooSmall)?;
        let cash = self.deposit_cash(request.lots).unwrap_or(request.max_cash);
        require(!cash.is_zero(), Refusal::ZeroCash)?;
        require(cash <= request.max_cash, Refusal::CashAboveBound)?;
        require(cash >= request.min_cash, Refusal::CashBelowBound)?;
        let paid = self.admit(cash, request.lots)?;
        let first = || self.curve.at_ratio(Scaled::ratio(cash.0, request.lots.0));
        Ok((paid, if self.providers == 0 { first() } else { self.pool.point }))
    }

    /// Whether a new provider with this floor would be active. The ladder has the last word, since spot can
    /// lie within rounding of a floor that was just crossed.
    fn would_be_active(&self, levels: &[Level], point: &Point, floor: Price) -> bool {
        let (active, frozen) = levels.split_at(self.pool.active_levels as usize);
        active.last().is_some_and(|level| floor <= level.floor)
            || (frozen.first().is_none_or(|level| floor < level.floor) && point.meets(floor))
    }
}

impl Exchange<'_> {
    /// Joins the pool, or tops up. `row` is the one that `owner` has already, if any.
    pub fn deposit(
        &mut self,
        roster: &mut Roster,
        row: Option<u32>,
        owner: &Owner,
        request: &DepositRequest,
        now: i64,
    ) -> Result<Deposited> {
        if let Some(row) = row.filter(|&row| roster.providing(row).is_ok()) {
            return self.top_up(roster, row, request, now);
        }
        let now = self.prepare(now)?;
        let state = &mut *self.state;
        require(row.is_some() || !state.params.is_invited(), Refusal::NotInvited)?;
        let (paid, point) = state.price_deposit(request)?;
        let vote = request.vote.unwrap_or(state.curve.c);
        state.params.check_vote(vote)?;
        check_floor(request.floor)?;
        require(state.would_be_active(self.ladder.levels(), &point, request.floor), Refusal::FloorAboveSpot)?;
        require(row.is_some() || !roster.is_full(), Refusal::RosterFull)?;

        if state.providers == 0 {
            state.pool.point = point;
            state.average = Average::starting(now);
        }
        state.providers += 1;
        let place = Ladder::place_of(self.ladder.levels(), request.floor);
        if self.ladder.enrol(place, request.floor, &state.curve) {
            state.pool.active_levels += 1;
        }
        let row = row.unwrap_or_else(|| roster.add(owner));
        let position = &mut roster.rows[row as usize];
        position.status = Status::Providing as u8;
        position.floor = request.floor;
        position.mark = state.level_growth(self.ladder.levels(), place);
        position.set_vote(vote);
        // A newcomer who votes for today's `c` has asked for no change.
        position.vote_waits = u8::from(vote != state.curve.c);
        self.fund(position, place, paid, request.lots, now);
        Ok(Deposited { row, paid })
    }

    /// Adds to an active position.
    pub fn top_up(
        &mut self,
        roster: &mut Roster,
        row: u32,
        request: &DepositRequest,
        now: i64,
    ) -> Result<Deposited> {
        let now = self.prepare(now)?;
        let position = roster.providing(row)?;
        let place = Ladder::place_of(self.ladder.levels(), position.floor);
        require(self.state.is_active(place), Refusal::ProviderFrozen)?;
        let (paid, _) = self.state.price_deposit(request)?;

        self.state.catch_up(self.ladder.levels(), position);
        self.fund(position, place, paid, request.lots, now);
        Ok(Deposited { row, paid })
    }

    fn fund(&mut self, position: &mut Position, place: usize, paid: Amounts, lots: Lots, now: i64) {
        let state = &mut *self.state;
        let funds = Holdings { cash: Fixed::from_whole(paid.cash.0), lots: Fixed::from_whole(lots.0) };
        let liquidity = state.pool.point.fit(&funds);
        position.liquidity += liquidity;
        self.ladder.levels_mut()[place].liquidity += liquidity;
        // The lots go in exactly, since a purchase of nearly all of them would magnify any rounding.
        let lots = state.pool.reserves.lots + funds.lots;
        state.pool.set_liquidity(state.pool.liquidity + liquidity);
        state.pool.reserves.lots = lots;
        state.held += paid;
        state.pooled += paid;
        state.clock = now;
        self.wake_some();
    }
}
