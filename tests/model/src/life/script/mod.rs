//! Chooses each next step from the market's state. Most steps are sensible, and some are meant to be refused.

mod actions;
mod episodes;

use lastcall_engine::limits::MAX_CRANK_BUDGET;
use lastcall_engine::{Assets, Phase, Price};

use super::{Dice, Scale, Setting};
use crate::sim::{Action, START, Sim, Step};

pub(super) struct Script {
    setting: Setting,
    dice: Dice,
    /// Steps already decided on, last first.
    planned: Vec<Step>,
    /// Whether an episode is still to fill the books for the auction.
    ends_in_auction: bool,
}

impl Script {
    pub fn new(setting: Setting, mut dice: Dice) -> Self {
        let guests = (1..setting.people).filter(|_| setting.invited && !dice.one_in(3));
        let planned = guests.map(|who| Step::By(who, Action::Invite)).collect();
        Self { ends_in_auction: dice.one_in(3), setting, dice, planned }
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
        let epochs = (state.params.retrieval - state.params.start) / self.setting.terms.epoch;
        let steps_per_wait = (self.setting.steps / (epochs as u64 + 1) / 2).max(2);
        if self.dice.one_in(if sim.has_work() { 3 } else { steps_per_wait }) {
            let time = self.time(sim);
            let is_last = (sim.now + 1..=time).contains(&state.params.retrieval);
            if is_last && std::mem::take(&mut self.ends_in_auction) {
                self.plan_auction(sim);
                return self.planned.pop();
            }
            return Some(Step::WaitUntil(time));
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

    /// The next boundary or retrieval. An invited pool's life keeps the same pace, though nothing is then due.
    fn deadline(&self, sim: &Sim) -> i64 {
        let (state, epoch) = (&sim.market.state, self.setting.terms.epoch);
        let next_epoch = sim.now + epoch - (sim.now - START) % epoch;
        if self.setting.invited { next_epoch.min(state.params.retrieval) } else { state.next_deadline }
    }

    /// Favours the seconds around each deadline.
    fn time(&mut self, sim: &Sim) -> i64 {
        let (deadline, dice) = (self.deadline(sim), &mut self.dice);
        let (params, around) = (self.setting.terms, dice.pick(&[-1, 0, 0, 1]));
        let time = match dice.between(0, 99) {
            _ if sim.now >= params.retrieval => params.expiry + around,
            0..=44 => sim.now + dice.between(1, params.epoch as u64) as i64 / 2,
            45..=90 => deadline + around,
            91..=96 => deadline + dice.between(1, 3 * params.epoch as u64) as i64,
            97..=98 => params.retrieval + around,
            _ => params.expiry + around,
        };
        time.max(sim.now)
    }
}

pub(super) fn crank_budget(dice: &mut Dice) -> u32 {
    let any = dice.magnitude(1, MAX_CRANK_BUDGET.into()) as u32;
    dice.pick(&[0, any, any, MAX_CRANK_BUDGET, u32::MAX])
}

/// Rounds down to three significant digits.
pub(crate) fn on_grid(price: u64) -> Price {
    let grid = 10u64.pow(price.max(1).ilog10().saturating_sub(2));
    Price(price - price % grid)
}
