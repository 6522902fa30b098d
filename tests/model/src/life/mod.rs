//! Random lives of a market, from creation to the last claim, with every property checked after every step.
//!
//! A seed fixes a life. A broken property panics, and prints the seed, the terms and the steps so far.

mod audit;
mod conduct;
mod corners;
mod dice;
mod probes;
mod script;
mod setting;
mod venue;

use std::collections::BTreeSet;

use audit::Dust;
pub use corners::Corner;
pub use dice::Dice;
use lastcall_engine::math::{Fixed, Scaled};
use lastcall_engine::{Owner, Refusal, Terms};
use script::Script;
pub(crate) use script::on_grid;
use setting::Setting;
pub use setting::{CAST, Scale};
pub use venue::{Venue, live_on};

use crate::sim::{Outcome, Sim, Step};

pub struct Life {
    pub sim: Sim,
    /// The corners that it has reached so far.
    pub corners: BTreeSet<Corner>,
    seed: u64,
    terms: Terms,
    script: Script,
    history: Vec<Step>,
    dust: Dust,
    /// Probes roll their own dice, so that how often they run does not change the life.
    probe_dice: Dice,
    steps_per_probe: u64,
}

impl Life {
    pub fn new(seed: u64, scale: Scale) -> Self {
        let mut dice = Dice::new(seed);
        let setting = Setting::roll(&mut dice, scale);
        Self {
            sim: Sim::with_addresses(&setting.terms, setting.invited, &[]),
            corners: BTreeSet::new(),
            seed,
            terms: setting.terms,
            script: Script::new(setting, dice),
            history: Vec::new(),
            dust: Dust::default(),
            probe_dice: Dice::new(!seed),
            steps_per_probe: 1,
        }
    }

    /// Probes play on copies of the market, and cost far more than a step. This runs them after about one
    /// step in `steps`, instead of after each.
    pub fn probing_one_in(mut self, steps: u64) -> Self {
        self.steps_per_probe = steps;
        self
    }

    fn with_addresses(mut self, addresses: &[Owner]) -> Self {
        self.sim = Sim::with_addresses(&self.terms, self.sim.market.state.params.is_invited(), addresses);
        self
    }

    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// Takes and checks the next step. `None` once everyone is paid and the market can close.
    pub fn step(&mut self) -> Option<(Step, Result<Outcome, Refusal>)> {
        let Some(step) = self.script.next(&self.sim) else {
            assert_eq!(self.sim.market.check_closable(), Ok(()));
            self.dust.check_leftovers(&self.sim);
            return None;
        };
        self.history.push(step);
        let before = self.sim.clone();
        let result = self.sim.perform(step);
        conduct::check(&before, step, &result, &self.sim);
        corners::note(&before, step, &result, &self.sim, &mut self.corners);
        if result.is_ok() {
            self.dust.allow_for(&before, &self.sim);
            audit::check(&self.sim, &self.dust);
            if self.probe_dice.one_in(self.steps_per_probe) {
                probes::run(&self.sim, self.dust, &mut self.probe_dice, &mut self.corners);
            }
        }
        Some((step, result))
    }

    /// Lives to the end, and returns the number of steps.
    pub fn finish(&mut self) -> u64 {
        while self.step().is_some() {}
        self.history.len() as u64
    }
}

impl Drop for Life {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{:?}", self.terms);
            for (index, step) in self.history.iter().enumerate() {
                eprintln!("{index:4} {step:?}");
            }
            eprintln!("in the life with seed {}, after the step above", self.seed);
        }
    }
}

/// Floats choose inputs and measure tolerances. They never hold an amount that is paid.
pub fn float(value: Fixed) -> f64 {
    value.whole as f64 + value.fraction as f64 / 2f64.powi(64)
}

pub fn rate(value: Scaled) -> f64 {
    value.digits as f64 * 2f64.powi(value.shift as i32)
}
