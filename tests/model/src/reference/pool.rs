//! The providers, each with its own cash and tokens. The reserves are just the sum over the active ones.

use std::collections::BTreeMap;

use super::action::Who;
use super::params::BILLION;
use crate::real::Real;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Holdings {
    pub cash: Real,
    /// In lots.
    pub tokens: Real,
}

impl Holdings {
    pub(super) fn add(&mut self, other: &Holdings) {
        self.cash += &other.cash;
        self.tokens += &other.tokens;
    }

    pub(super) fn subtract(&mut self, other: &Holdings) {
        self.cash -= &other.cash;
        self.tokens -= &other.tokens;
    }

    pub(super) fn times(&self, factor: &Real) -> Holdings {
        Holdings { cash: &self.cash * factor, tokens: &self.tokens * factor }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct NewFloor {
    pub price: u64,
    pub min_spot: Option<u64>,
}

#[derive(Clone, Copy, Debug)]
pub enum Exit {
    Remove { bps: u16 },
    Liquidate { bps: u16, min_spot: Option<u64> },
}

#[derive(Clone, Debug, Default)]
pub struct Provider {
    pub holdings: Holdings,
    /// Fees, surplus and partial exits: its own for good, and out of the pool.
    pub paid_out: Holdings,
    /// The paper's `r`.
    pub risk: Real,
    pub floor: u64,
    pub frozen: bool,
    /// Only a boundary reads it, so a new vote need not wait anywhere else.
    pub vote: u64,
    pub new_floor: Option<NewFloor>,
    pub exit: Option<Exit>,
}

impl Provider {
    /// Puts back what fits `ratio`, and pays out the rest.
    pub(super) fn thaw(&mut self, ratio: &Real) {
        let tokens = (&self.holdings.cash / ratio).min(self.holdings.tokens.clone());
        let fitted = Holdings { cash: &tokens * ratio, tokens };
        self.paid_out.add(&self.holdings);
        self.paid_out.subtract(&fitted);
        self.holdings = fitted;
        self.frozen = false;
    }
}

#[derive(Clone, Debug)]
pub(super) struct Pool {
    pub providers: BTreeMap<Who, Provider>,
    /// In billionths.
    pub c: u64,
    /// Stands while all are frozen, and means nothing without providers.
    pub spot: Real,
}

impl Pool {
    pub fn exponent(&self) -> Real {
        Real::ratio(self.c, BILLION)
    }

    /// Cash per lot held: `x / y`.
    pub fn ratio(&self) -> Real {
        &self.spot * self.exponent()
    }

    pub fn active(&self) -> impl Iterator<Item = &Provider> {
        self.providers.values().filter(|provider| !provider.frozen)
    }

    pub fn frozen(&self) -> impl Iterator<Item = &Provider> {
        self.providers.values().filter(|provider| provider.frozen)
    }

    pub fn nobody_active(&self) -> bool {
        self.active().next().is_none()
    }

    pub fn reserves(&self) -> Holdings {
        Holdings {
            cash: self.active().map(|provider| &provider.holdings.cash).sum(),
            tokens: self.active().map(|provider| &provider.holdings.tokens).sum(),
        }
    }
}
