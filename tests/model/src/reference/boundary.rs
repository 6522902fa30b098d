//! The five steps of a boundary.

use super::action::{Outcome, Side, Who};
use super::market::Market;
use super::params::{BILLION, WHOLE_BPS};
use super::pool::{Exit, Holdings};
use super::ties::Decision;
use crate::real::Real;

/// Each spot price of the epoch, with the seconds for which it stood.
#[derive(Clone, Debug, Default)]
pub(super) struct Average(Vec<(Real, Real)>);

impl Average {
    pub fn record(&mut self, spot: Real, seconds: u64) {
        if seconds > 0 {
            self.0.push((spot, seconds.into()));
        }
    }
}

/// Of pairs of a value and its weight. `None` if there are none.
fn geometric_mean(terms: impl Iterator<Item = (Real, Real)>) -> Option<Real> {
    let (mut logs, mut weights) = (Real::default(), Real::default());
    for (value, weight) in terms {
        logs += value.ln() * &weight;
        weights += weight;
    }
    (!weights.is_zero()).then(|| (logs / weights).exp())
}

struct Liquidator {
    who: Who,
    tokens: Real,
    min_spot: Option<u64>,
}

fn hold_between(value: Real, one_end: &Real, other_end: &Real) -> Real {
    value.clamp(one_end.min(other_end).clone(), one_end.max(other_end).clone())
}

impl Market {
    pub(super) fn run_boundary(&mut self) {
        let Average(prices) = std::mem::take(&mut self.average);
        // Only the guard reads the average.
        let is_guarded = self.params.guard && !self.params.is_invited();
        let average = if is_guarded { geometric_mean(prices.into_iter()) } else { None };
        let liquidators = self.take_out_exits();
        self.sell_for(liquidators, average.as_ref());
        self.count_votes(average.as_ref());
        self.apply_floors();
        self.wake();
    }

    fn spot_reaches(&self, min_spot: Option<u64>) -> bool {
        min_spot.is_none_or(|least| self.judge.compare(Decision::MinSpot, &self.pool.spot, least).is_ge())
    }

    /// Returns what each liquidator puts up for sale.
    fn take_out_exits(&mut self) -> Vec<Liquidator> {
        let mut liquidators = Vec::new();
        for (who, mut provider) in self.pool.providers.clone() {
            let Some(exit) = provider.exit.take() else { continue };
            let (Exit::Remove { bps: asked } | Exit::Liquidate { bps: asked, .. }) = exit;
            let left = &provider.holdings.tokens * Real::ratio(WHOLE_BPS - asked, WHOLE_BPS);
            let is_dust = self.judge.compare(Decision::LeftByExit, &left, self.params.min_deposit).is_lt();
            let bps = if is_dust { WHOLE_BPS } else { asked };
            let kept = Real::ratio(WHOLE_BPS - bps, WHOLE_BPS);
            let mut leaving = provider.holdings.times(&Real::ratio(bps, WHOLE_BPS));
            provider.holdings = provider.holdings.times(&kept);
            provider.risk *= kept;
            if let Exit::Liquidate { min_spot, .. } = exit
                && self.spot_reaches(min_spot)
            {
                liquidators.push(Liquidator { who, tokens: std::mem::take(&mut leaving.tokens), min_spot });
            }
            self.wallet(who).add(&leaving);
            self.pool.providers.insert(who, provider);
            if bps == WHOLE_BPS {
                self.end_position(who);
            }
        }
        liquidators
    }

    fn sell_for(&mut self, liquidators: Vec<Liquidator>, average: Option<&Real>) {
        if liquidators.is_empty() {
            return;
        }
        let tokens: Real = liquidators.iter().map(|liquidator| &liquidator.tokens).sum();
        let lots = self.judge.whole(Decision::WholeLots, &tokens).to_i128() as u64;
        let min_spots = liquidators.iter().filter_map(|liquidator| liquidator.min_spot).map(Real::from);
        let limit = min_spots.chain(average.map(|average| average / 2)).max();
        let before = self.clone();
        let mut sold = self.fill(Side::Sell, lots, limit, None);
        // Like any sale, it is not made if its proceeds round to zero.
        if sold.lots > 0 && self.under(&sold.cash, 1) {
            (*self, sold) = (before, Outcome::default());
        }
        let to_share = Holdings { cash: sold.cash, tokens: &tokens - sold.lots };
        for Liquidator { who, tokens: put_in, .. } in liquidators {
            self.wallet(who).add(&to_share.times(&(put_in / &tokens)));
        }
    }

    /// Works in billionths.
    fn count_votes(&mut self, average: Option<&Real>) {
        let votes = self.pool.active().map(|active| (active.vote.into(), active.holdings.tokens.clone()));
        let Some(mut want) = geometric_mean(votes) else { return };
        let old = Real::from(self.pool.c);
        if let Some(step) = self.params.c_step.filter(|_| !self.params.is_invited()) {
            let step = Real::ratio(step, BILLION);
            want = hold_between(want, &self.carried_toward(&old / &step), &self.carried_toward(&old * &step));
        }
        let new = match average {
            Some(average) => hold_between(&want * &self.pool.spot / average, &old, &want),
            None => want,
        };
        self.pool.c = self.judge.nearest(Decision::RoundC, &new).to_i128() as u64;
        self.pool.spot *= old / self.pool.c;
    }

    /// How far all providers' votes, frozen ones too, carry `c` toward `furthest`.
    fn carried_toward(&self, furthest: Real) -> Real {
        let old = Real::from(self.pool.c);
        let votes = self.pool.providers.values().map(|provider| {
            (hold_between(provider.vote.into(), &old, &furthest), provider.holdings.tokens.clone())
        });
        geometric_mean(votes).expect("someone is active")
    }

    fn apply_floors(&mut self) {
        let ratio = self.pool.ratio();
        for (who, mut provider) in self.pool.providers.clone() {
            if let Some(floor) = provider.new_floor.take_if(|floor| self.spot_reaches(floor.min_spot)) {
                provider.floor = floor.price;
            }
            if self.judge.compare(Decision::Floor, &self.pool.spot, provider.floor).is_lt() {
                provider.frozen = true;
            } else if provider.frozen {
                provider.thaw(&ratio);
            }
            self.pool.providers.insert(who, provider);
        }
    }
}
