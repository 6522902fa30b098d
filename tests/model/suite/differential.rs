//! The engine and the naive reference, side by side through random lives.

use std::collections::{BTreeMap, BTreeSet};

use lastcall_engine::{Phase, Refusal, Side};
use lastcall_model::life::{Corner, Life, Scale, float, rate};
use lastcall_model::reference::{self, Decision, Margins};
use lastcall_model::shadow;
use lastcall_model::sim::{Action, Outcome, Sim, Step};

use crate::seeds;

/// Amounts agree to this part of the market's size, and a closer call than this may go either way.
const ROUNDING: f64 = 1e-9;

/// Rules that agreement would say nothing about if no life met them.
const COMPARED_CORNERS: [Corner; 13] = {
    use Corner::*;
    [
        ExitTakesAll,
        InvitedVote,
        InvitedLiquidation,
        UninvitedDeposit,
        SpotBelowBound,
        SpotAboveBound,
        AskSoldAtNextBid,
        AskSoldAtUniformPrice,
        AskPartlySold,
        AskUnsold,
        FilledAskSellsTheRest,
        LapsedAskLeftOut,
        LapsedCleared,
    ]
};

type Agreement = Result<(), String>;

fn same<T: PartialEq + std::fmt::Debug>(what: &str, engine: T, naive: T) -> Agreement {
    if engine == naive { Ok(()) } else { Err(format!("{what}: {engine:?}, and the reference has {naive:?}")) }
}

fn close(what: &str, engine: f64, naive: f64, atoms: f64) -> Agreement {
    if (engine - naive).abs() <= atoms + ROUNDING * naive.abs() { Ok(()) } else { same(what, engine, naive) }
}

/// The call that was too close, if there was one. The rules settle exact ties with floors and whole numbers,
/// so those excuse nothing. In an exact tie of cash, the engine's rounding favours the pool.
fn excuse(margins: &Margins) -> Option<Decision> {
    let settled = [Decision::Floor, Decision::WholeLots, Decision::WholeAtoms, Decision::LeftByExit];
    let near = margins.relative.filter(|margin| margin.size < ROUNDING).map(|margin| margin.decision);
    near.or(margins.exact_ties.iter().copied().find(|decision| !settled.contains(decision)))
}

fn same_answer(naive: &mut reference::Market, step: Step, engine: Result<Outcome, Refusal>) -> Agreement {
    let Some(action) = shadow::action(step) else { return Ok(()) };
    if matches!(engine, Err(Refusal::CashLimit | Refusal::TokenLimit)) {
        return Ok(());
    }
    match (step, engine, naive.apply(action)) {
        (_, Err(_), Err(_)) => Ok(()),
        // The engine lets a lapsed order be cancelled until it is pruned.
        (Step::By(_, Action::Cancel(..)), Ok(_), Err(reference::Refusal::NotResting)) => Ok(()),
        (Step::By(_, Action::Deposit(_)), Ok(engine), Ok(naive)) => {
            close("cash deposited", engine.transfers.paid.cash.0 as f64 - 0.5, naive.cash.to_f64(), 0.5)
        }
        (_, Ok(engine), Ok(naive)) => {
            same("lots", engine.fill.lots.0, naive.lots)?;
            close("cash", engine.fill.cash.0 as f64, naive.cash.to_f64(), 1.0)
        }
        (_, engine, naive) => Err(format!("the engine gave {engine:?}, and the reference {naive:?}")),
    }
}

fn same_market(sim: &Sim, naive: &reference::Market) -> Agreement {
    let state = &sim.market.state;
    same("c", state.curve.c.0, naive.c())?;
    same("providers", state.providers as usize, naive.providers().len())?;
    close("spot", state.spot().map_or(0.0, rate), naive.spot().map_or(0.0, |spot| spot.to_f64()), 0.0)?;
    for (&who, provider) in naive.providers() {
        let standing = sim.standing(who).map_err(|refusal| format!("{who}: {refusal:?}"))?;
        let rules = (provider.frozen, provider.floor, provider.new_floor.is_some(), provider.exit.is_some());
        let engine =
            (standing.frozen, standing.floor.0, standing.next_floor.is_some(), standing.exit.is_some());
        same("frozen, floor, and what waits", engine, rules)?;
        close("a provider's lots", float(standing.lots), provider.holdings.tokens.to_f64(), ROUNDING)?;
        close("a provider's cash", standing.cash.0 as f64 + 0.5, provider.holdings.cash.to_f64(), 0.51)?;
        close("risk", rate(standing.risk), provider.risk.to_f64(), 1e-15 * sim.vaults.cash.0 as f64)?;
        same("no risk at all", standing.risk.is_zero(), provider.risk.is_zero())?;
    }
    let resting = [Side::Buy, Side::Sell].into_iter().flat_map(|side| sim.market.queue(side).best_first());
    let live = resting.filter(|(_, order)| state.phase() != Phase::Settled && !order.has_expired(sim.now));
    let orders: BTreeMap<_, _> = live.map(|(_, order)| (order.id - 1, order.lots.0)).collect();
    same("orders", orders, naive.orders().iter().map(|order| (order.id, order.lots)).collect())
}

fn same_wallets(sim: &Sim, naive: &mut reference::Market, roundings: f64, most_cash: f64) -> Agreement {
    let lot = sim.market.state.params.lot_size.0 as f64;
    for (who, wallet) in naive.final_wallets() {
        let net = sim.wallet(who);
        close("a wallet's cash", net.cash as f64, wallet.cash.to_f64(), roundings + ROUNDING * most_cash)?;
        close(
            "a wallet's lots",
            net.tokens as f64 / lot,
            wallet.tokens.to_f64(),
            (0.999_999 / lot).max(1e-8),
        )?;
    }
    Ok(())
}

/// The steps compared, and the close call that ended the comparison early. A life that is compared to its end
/// adds its corners.
fn compare(seed: u64, corners: &mut BTreeSet<Corner>) -> (u64, Option<Decision>) {
    let mut life = Life::new(seed, Scale::LotByLot).probing_one_in(u64::MAX);
    let mut naive =
        reference::Market::new(shadow::params(life.terms(), life.sim.market.state.params.is_invited()));
    let (mut steps, mut roundings, mut most_cash) = (0, 2.0, 0.0f64);
    while let Some((step, result)) = life.step() {
        steps += u64::from(shadow::action(step).is_some());
        roundings += f64::from(result.is_ok_and(|outcome| !outcome.transfers.paid.is_zero()));
        most_cash = most_cash.max(life.sim.vaults.cash.0 as f64);
        let mut agreement = same_answer(&mut naive, step, result);
        if agreement.is_ok() && life.sim.has_work() {
            continue;
        }
        agreement = agreement.and_then(|()| same_market(&life.sim, &naive));
        if let Err(difference) = agreement {
            let margins = naive.margins();
            return (steps, Some(excuse(&margins).unwrap_or_else(|| panic!("{difference}; {margins:?}"))));
        }
        naive.forget_margins();
    }
    same_wallets(&life.sim, &mut naive, roundings, most_cash).unwrap();
    corners.append(&mut life.corners);
    (steps, None)
}

#[test]
fn the_engine_agrees_with_the_reference_but_for_rare_ties() {
    let (mut steps, mut excuses, mut corners) = (0, Vec::new(), BTreeSet::new());
    for seed in seeds(150) {
        let (compared, excuse) = compare(seed, &mut corners);
        steps += compared;
        excuses.extend(excuse.map(|decision| (seed, decision)));
    }
    println!("{steps} steps compared, {} excused: {excuses:?}", excuses.len());
    assert!(excuses.len() as u64 <= 1 + steps / 1000, "too many steps were excused");
    let missed: Vec<_> = COMPARED_CORNERS.iter().filter(|corner| !corners.contains(corner)).collect();
    assert!(missed.is_empty(), "no life was compared through {missed:?}");
}
