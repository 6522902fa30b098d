//! Runs a what-if file on the compiled program, and tells what happened.

mod actor;
mod fills;
mod json;
mod observer;
mod phrases;
mod report;
mod sales;
mod story;

use std::collections::HashSet;

use lastcall_engine::OwnedMarket;

use crate::chain::{Chain, GENESIS_TIME, Outcome, TokenProgram};
use crate::market::{Gain, LocalMarket};
use crate::whatif::{Event, Parameters, WhatIf};
use actor::Actor;
pub use json::to_json;
use observer::Observer;
pub use report::*;
pub use story::to_story;

/// Creates a market with mints and wallets of its own, lives its life, pays everyone out and closes it.
/// Refused steps are in the report. An error is a fault of the program's, which no file should find.
pub fn run(chain: &mut Chain, what_if: &WhatIf) -> Outcome<Report> {
    run_season(chain, what_if).map(|season| season.report)
}

/// As [`run`], with the prices that a sale asked.
pub fn run_season(chain: &mut Chain, what_if: &WhatIf) -> Outcome<Season> {
    let mut market = create(chain, &what_if.market)?;
    let mut actor = Actor::default();
    let mut observer = Observer::new(&market, what_if);
    let (mut steps, mut best_asks) = (Vec::new(), Vec::new());
    let mut time = 0;
    for step in &what_if.steps {
        let (outcome, effects) = match &step.event {
            Event::Wait { until } => {
                time = *until;
                market.wait_until(time.into())?;
                let mut effects = observer.after_wait(&market, time);
                if actor.sales.reprice(&mut market)? {
                    let now = finish_work(&mut market)?;
                    observer.after_reprice(&market, now, time, &mut effects);
                }
                (Ok(None), effects)
            }
            Event::Act { who, action } => {
                let outcome = actor.perform(&mut market, who, action);
                let now = finish_work(&mut market)?;
                let owner = market.person(who).owner.to_bytes();
                let effects = observer.after_action(&market, now, time, (owner, action), &outcome);
                (outcome, effects)
            }
        };
        steps.push(StepReport { time, outcome, effects, pool: observer.pool() });
        best_asks.push(observer.best_ask().filter(|_| !actor.sales.is_empty()));
    }

    time = time.max(what_if.market.retrieval);
    market.wait_until(time.into())?;
    let ending = observer.after_wait(&market, time);
    market.pay_out()?;
    actor.sales.close(&mut market)?;
    market.close()?;
    let (wallets, timeline) = (wallets(&mut market, what_if), observer.into_timeline());
    Ok(Season { report: Report { steps, ending, wallets, timeline }, best_asks })
}

fn create(chain: &mut Chain, market: &Parameters) -> Outcome<LocalMarket> {
    chain.set_time(GENESIS_TIME);
    let cash_mint = chain.new_mint(TokenProgram::Token, market.cash_decimals);
    let token_mint = chain.new_mint(TokenProgram::Token, market.token_decimals);
    let create = if market.is_invited() { LocalMarket::create_invited } else { LocalMarket::create };
    create(chain, cash_mint, token_mint, market.terms(GENESIS_TIME))
}

/// A step can leave orders to wake or, in an invited pool, a boundary to run. Returns the market after that.
fn finish_work(market: &mut LocalMarket) -> Outcome<OwnedMarket> {
    let engine = market.snapshot().engine;
    if !engine.has_work(market.chain.now()) {
        return Ok(engine);
    }
    market.crank_fully()?;
    Ok(market.snapshot().engine)
}

fn wallets(market: &mut LocalMarket, what_if: &WhatIf) -> Vec<Wallet> {
    let mut seen = HashSet::new();
    let mut wallets = Vec::new();
    for step in &what_if.steps {
        if let Event::Act { who, .. } = &step.event
            && seen.insert(who)
        {
            let Gain { cash, tokens } = market.gain(who);
            wallets.push(Wallet { name: who.clone(), cash, tokens });
        }
    }
    wallets
}
