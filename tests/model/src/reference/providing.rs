//! Invitations, deposits, and the requests that wait for a boundary.

use std::ops::RangeInclusive;

use super::action::{Outcome, Refusal, Request, Who, require};
use super::boundary::Average;
use super::market::Market;
use super::params::WHOLE_BPS;
use super::pool::{Exit, Holdings, Provider};
use super::ties::Decision;
use crate::real::Real;

impl Market {
    pub(super) fn deposit(
        &mut self,
        who: Who,
        lots: u64,
        cash_bounds: RangeInclusive<u64>,
        vote: Option<u64>,
        floor: u64,
    ) -> Result<Outcome, Refusal> {
        let (min_cash, max_cash) = cash_bounds.into_inner();
        require(!self.params.is_invited() || self.invited.contains(&who), Refusal::NotInvited)?;
        require(lots >= self.params.min_deposit, Refusal::BelowMinimumDeposit)?;
        let cash = if self.pool.providers.is_empty() {
            require(max_cash > 0, Refusal::ZeroAmount)?;
            require(min_cash <= max_cash, Refusal::BoundFailed)?;
            self.pool.spot = Real::from(max_cash) / (self.pool.exponent() * lots);
            self.average = Average::default();
            Real::from(max_cash)
        } else {
            let cash = self.pool.ratio() * lots;
            // The bounds apply to what is paid, which is rounded up.
            let is_enough = min_cash == 0 || self.over(&cash, min_cash - 1);
            require(is_enough && !self.over(&cash, max_cash), Refusal::BoundFailed)?;
            cash
        };
        if !self.pool.providers.contains_key(&who) {
            self.join(who, vote.unwrap_or(self.pool.c), floor)?;
        }
        let deposit = Holdings { cash, tokens: lots.into() };
        let provider = self.provider(who)?;
        require(!provider.frozen, Refusal::Frozen)?;
        provider.holdings.add(&deposit);
        self.wallet(who).subtract(&deposit);
        self.wake();
        Ok(Outcome { lots, cash: deposit.cash, order: None })
    }

    pub(super) fn invite(&mut self, who: Who) -> Result<(), Refusal> {
        require(self.params.is_invited(), Refusal::PoolIsOpen)?;
        self.invited.insert(who);
        Ok(())
    }

    pub(super) fn request(&mut self, who: Who, request: Request) -> Result<(), Refusal> {
        match request {
            Request::Vote { c } => {
                self.check_vote(c)?;
                self.requester(who)?.vote = c;
            }
            Request::Floor(floor) => {
                check_floor(floor.price)?;
                self.requester(who)?.new_floor = Some(floor);
            }
            Request::Exit(exit @ (Exit::Remove { bps } | Exit::Liquidate { bps, .. })) => {
                require((1..=WHOLE_BPS).contains(&bps), Refusal::ExitOutOfRange)?;
                self.requester(who)?.exit = Some(exit);
            }
        }
        Ok(())
    }

    pub(super) fn check_spot(&self, least: Option<u64>, most: Option<u64>) -> Result<(), Refusal> {
        let against = |bound| self.judge.compare(Decision::SpotBound, &self.pool.spot, bound);
        let is_within =
            least.is_none_or(|least| against(least).is_ge()) && most.is_none_or(|most| against(most).is_le());
        require(is_within, Refusal::SpotOutOfBounds)
    }

    pub(super) fn provider(&mut self, who: Who) -> Result<&mut Provider, Refusal> {
        self.pool.providers.get_mut(&who).ok_or(Refusal::NotAProvider)
    }

    fn join(&mut self, who: Who, vote: u64, floor: u64) -> Result<(), Refusal> {
        self.check_vote(vote)?;
        check_floor(floor)?;
        require(
            self.judge.compare(Decision::Floor, &self.pool.spot, floor).is_ge(),
            Refusal::FloorAboveSpot,
        )?;
        self.pool.providers.insert(who, Provider { vote, floor, ..Provider::default() });
        Ok(())
    }

    fn requester(&mut self, who: Who) -> Result<&mut Provider, Refusal> {
        let has_boundary = self.params.is_invited() || self.now < self.params.latest_boundary(u64::MAX);
        require(has_boundary, Refusal::NoBoundaryLeft)?;
        self.provider(who)
    }

    fn check_vote(&self, c: u64) -> Result<(), Refusal> {
        require((self.params.c_min..=self.params.c_max).contains(&c), Refusal::VoteOutOfRange)
    }
}

fn check_floor(price: u64) -> Result<(), Refusal> {
    require(price.to_string().trim_end_matches('0').len() <= 3, Refusal::FloorOffGrid)
}
