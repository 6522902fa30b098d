//! A market's state, its clock, and the one way in: `apply`.

use std::collections::{BTreeMap, BTreeSet};

use super::action::{Action, Outcome, Refusal, Side, Who, require};
use super::book::{Book, Order};
use super::boundary::Average;
use super::params::Params;
use super::pool::{Holdings, Pool, Provider};
use super::ties::{Judge, Margins};
use crate::real::Real;

/// Clones share one record of margins.
#[derive(Clone, Debug)]
pub struct Market {
    pub(super) params: Params,
    pub(super) now: u64,
    pub(super) pool: Pool,
    pub(super) book: Book,
    pub(super) invited: BTreeSet<Who>,
    pub(super) average: Average,
    /// Net changes, apart from what is still in a provider's `paid_out`.
    pub(super) wallets: BTreeMap<Who, Holdings>,
    pub(super) judge: Judge,
}

impl Market {
    pub fn new(params: Params) -> Self {
        Self {
            now: 0,
            pool: Pool { providers: BTreeMap::new(), c: params.c, spot: 0.into() },
            book: Book::default(),
            invited: params.inviter.into_iter().collect(),
            average: Average::default(),
            wallets: BTreeMap::new(),
            judge: Judge::default(),
            params,
        }
    }

    /// A refused action changes nothing but the margins.
    pub fn apply(&mut self, action: Action) -> Result<Outcome, Refusal> {
        let mut attempt = self.clone();
        let outcome = attempt.perform(action)?;
        *self = attempt;
        Ok(outcome)
    }

    pub fn params(&self) -> &Params {
        &self.params
    }

    pub fn now(&self) -> u64 {
        self.now
    }

    /// `None` without providers, and so from retrieval on.
    pub fn spot(&self) -> Option<Real> {
        (!self.pool.providers.is_empty()).then(|| self.pool.spot.clone())
    }

    /// In billionths.
    pub fn c(&self) -> u64 {
        self.pool.c
    }

    /// The sum of the active providers' holdings.
    pub fn reserves(&self) -> Holdings {
        self.pool.reserves()
    }

    pub fn providers(&self) -> &BTreeMap<Who, Provider> {
        &self.pool.providers
    }

    /// In ascending order.
    pub fn frozen(&self) -> Vec<Who> {
        self.pool.providers.iter().filter(|(_, provider)| provider.frozen).map(|(who, _)| *who).collect()
    }

    /// The live orders, oldest first.
    pub fn orders(&self) -> &[Order] {
        &self.book.orders
    }

    /// What the next lot would cost or fetch on the curve, fee included. `None` if the curve declines it.
    pub fn curve_price(&self, side: Side) -> Option<Real> {
        self.quote(side).map(|quote| quote.price)
    }

    /// How close the decisions since the start, or since `forget_margins`, came to a tie.
    pub fn margins(&self) -> Margins {
        self.judge.margins()
    }

    pub fn forget_margins(&mut self) {
        self.judge.forget();
    }

    /// Waits until retrieval if it is still ahead, and gives the net change of each wallet that was
    /// touched, before fractions of an atom are dealt out.
    pub fn final_wallets(&mut self) -> BTreeMap<Who, Holdings> {
        self.wait(self.now.max(self.params.retrieval));
        self.wallets.clone()
    }

    fn perform(&mut self, action: Action) -> Result<Outcome, Refusal> {
        let is_wait = matches!(action, Action::Wait { .. });
        require(is_wait || self.now < self.params.retrieval, Refusal::PastRetrieval)?;
        match action {
            Action::Trade { who, side, lots, bounds } => return self.trade(who, side, lots, bounds),
            Action::Spend { who, cash, bounds } => return self.spend(who, cash, bounds),
            Action::Place { who, side, lots, price, kind, good_till, to_auction } => {
                let id = self.book.next_id;
                return self.place(Order { id, who, side, price, lots, good_till, to_auction }, kind);
            }
            Action::Deposit { who, lots, min_cash, max_cash, vote, floor } => {
                return self.deposit(who, lots, min_cash..=max_cash, vote, floor);
            }
            Action::Cancel { who, order } => self.cancel(who, order)?,
            Action::Request { who, request, least_spot, most_spot } => {
                self.request(who, request)?;
                self.check_spot(least_spot, most_spot)?;
                if self.params.is_invited() {
                    self.run_boundary();
                }
            }
            Action::Stay { who } => self.provider(who)?.exit = None,
            Action::Invite { who } => self.invite(who)?,
            // Here an order is gone from the second at which it lapses.
            Action::ClearLapsed => {}
            Action::Wait { until } => {
                require(until >= self.now, Refusal::ClockRunsBack)?;
                self.wait(until);
            }
        }
        Ok(Outcome::default())
    }

    fn wait(&mut self, until: u64) {
        if until < self.params.expiry {
            let boundary = self.params.latest_boundary(until);
            if self.now < boundary {
                self.pass_time(boundary);
                self.run_boundary();
            }
            if self.now < self.params.retrieval && self.params.retrieval <= until {
                self.pass_time(self.params.retrieval);
                self.run_auction();
            }
        }
        self.pass_time(until);
        if until >= self.params.retrieval {
            self.book.orders.clear();
            for who in self.pool.providers.keys().copied().collect::<Vec<_>>() {
                self.end_position(who);
            }
        }
    }

    fn pass_time(&mut self, until: u64) {
        if let Some(spot) = self.spot() {
            self.average.record(spot, until - self.now);
        }
        self.now = until;
        self.book.drop_lapsed(until);
    }

    pub(super) fn wallet(&mut self, who: Who) -> &mut Holdings {
        self.wallets.entry(who).or_default()
    }

    pub(super) fn end_position(&mut self, who: Who) {
        let provider = self.pool.providers.remove(&who).expect("a provider");
        self.wallet(who).add(&provider.holdings);
        self.wallet(who).add(&provider.paid_out);
    }
}
