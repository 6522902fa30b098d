//! Chooses each next step from the market's state. Most steps are sensible, and some are meant to be refused.

mod actions;

use lastcall_engine::limits::MAX_CRANK_BUDGET;
use lastcall_engine::{
    Assets, Cash, DepositRequest, FloorRequest, Lots, OrderRequest, Phase, Price, Side, Trade,
};

use super::{Dice, Scale, Setting};
use crate::sim::{Action, Sim, Step};

pub(super) struct Script {
    setting: Setting,
    dice: Dice,
    /// Steps already decided on, last first.
    planned: Vec<Step>,
}

impl Script {
    pub fn new(setting: Setting, dice: Dice) -> Self {
        Self { setting, dice, planned: Vec::new() }
    }

    pub fn next(&mut self, sim: &Sim) -> Option<Step> {
        let state = &sim.market.state;
        if sim.has_work() && (self.is_small() || !self.dice.one_in(5)) {
            return Some(Step::Crank(crank_budget(&mut self.dice)));
        }
        if state.phase() == Phase::Settled && !self.dice.one_in(8) {
            let assets = self.assets();
            return self.dice.pick_any(sim.claims(assets).into_iter());
        }
        match self.planned.pop() {
            Some(Step::WaitUntil(time)) => return Some(Step::WaitUntil(time.max(sim.now))),
            Some(step) => return Some(step),
            None => {}
        }
        let epochs = (state.params.retrieval - state.params.start) / state.params.epoch;
        let steps_per_wait = (self.setting.steps / (epochs as u64 + 1) / 2).max(2);
        if self.dice.one_in(if sim.has_work() { 3 } else { steps_per_wait }) {
            return Some(Step::WaitUntil(self.time(sim)));
        }
        if self.dice.one_in(40) {
            self.plan_episode(sim);
        }
        let (who, action) = self.action(sim);
        Some(Step::By(who, action))
    }

    fn is_small(&self) -> bool {
        self.setting.scale == Scale::LotByLot
    }

    fn assets(&mut self) -> Assets {
        self.dice.pick(&[Assets::Both, Assets::Both, Assets::Cash, Assets::Tokens])
    }

    /// Favours the seconds around each deadline.
    fn time(&mut self, sim: &Sim) -> i64 {
        let (state, dice) = (&sim.market.state, &mut self.dice);
        let (params, around) = (state.params, dice.pick(&[-1, 0, 0, 1]));
        let time = match dice.between(0, 99) {
            _ if sim.now >= params.retrieval => params.expiry + around,
            0..=44 => sim.now + dice.between(1, params.epoch as u64) as i64 / 2,
            45..=90 => state.next_deadline + around,
            91..=96 => state.next_deadline + dice.between(1, 3 * params.epoch as u64) as i64,
            97..=98 => params.retrieval + around,
            _ => params.expiry + around,
        };
        time.max(sim.now)
    }

    /// Several steps that reach a corner which single steps seldom do.
    fn plan_episode(&mut self, sim: &Sim) {
        let (spot, people) = (self.spot(sim), self.setting.people);
        let boundary = Step::WaitUntil(sim.market.state.next_deadline);
        let floor = |price| Action::SetFloor(FloorRequest { floor: on_grid(price), min_spot: Price::ZERO });
        let mut steps = Vec::new();
        match self.dice.between(0, 3) {
            // Bids above the price that the first deposit will set, so that it wakes them all at once.
            _ if sim.market.state.providers == 0 => {
                steps = self.many_bids(spot * 4.0);
                let first = DepositRequest::new(Lots(self.setting.lots), Cash(self.setting.cash));
                steps.push(Step::By(0, Action::Deposit(first)));
            }
            // Everyone freezes. Then a newcomer may open a tiny pool beside them.
            0 | 1 => {
                for (_, position) in sim.market.positions() {
                    steps.push(Step::By(sim.who(&position.owner), floor(self.dice.near(spot * 2.0))));
                }
                steps.push(boundary);
                let tiny = DepositRequest::new(sim.market.state.params.min_deposit, Cash::MAX);
                steps.extend(self.dice.one_in(2).then_some(Step::By(people - 1, Action::Deposit(tiny))));
                steps.push(Step::By(0, Action::Trade(Trade::buy(Lots::ONE))));
            }
            // A ladder of floors, and a sale down through it.
            2 => {
                for who in 0..people {
                    let floor = on_grid((spot * self.dice.between(50, 100) as f64 / 100.0) as u64);
                    let request = DepositRequest::new(self.deposit_lots(), Cash::MAX);
                    steps.push(Step::By(who, Action::Deposit(DepositRequest { floor, ..request })));
                }
                steps.push(Step::By(0, Action::Trade(Trade::sell(self.trade_lots(sim)))));
            }
            // Many bids, and a vote that wakes them all at once.
            _ => {
                steps = self.many_bids(spot);
                steps
                    .extend([Step::By(self.provider(sim), Action::Vote(self.setting.terms.c_max)), boundary]);
            }
        }
        self.planned.extend(steps.into_iter().rev());
    }

    fn many_bids(&mut self, highest: f64) -> Vec<Step> {
        let count = self.dice.between(5, if self.is_small() { 10 } else { 50 });
        let bid = |_| {
            let price = Price((highest * self.dice.between(80, 100) as f64 / 100.0) as u64);
            let bid = OrderRequest::limit(Side::Buy, Lots::ONE, price);
            Step::By(self.dice.below(self.setting.people), Action::Place(bid))
        };
        (0..count).map(bid).collect()
    }
}

pub(super) fn crank_budget(dice: &mut Dice) -> u32 {
    let any = dice.magnitude(1, MAX_CRANK_BUDGET.into()) as u32;
    dice.pick(&[0, any, any, MAX_CRANK_BUDGET, u32::MAX])
}

/// Rounds down to three significant digits.
fn on_grid(price: u64) -> Price {
    let grid = 10u64.pow(price.max(1).ilog10().saturating_sub(2));
    Price(price - price % grid)
}
