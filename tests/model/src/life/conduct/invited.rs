//! Who may provide, and when a request takes effect.

use lastcall_engine::{Phase, Price, Refusal, SpotBounds};

use crate::life::rate;
use crate::sim::{Action, Outcome, Sim, Step};

pub(super) fn check(before: &Sim, step: Step, result: &Result<Outcome, Refusal>, after: &Sim) {
    let (old, new) = (&before.market.state, &after.market.state);
    let is_invited = old.params.is_invited();
    let has_row = |sim: &Sim, who| sim.market.row_of(&sim.owner(who)).is_ok();
    let mut is_request = false;
    if let Step::By(who, action) = step {
        let is_in_boundary = (Phase::TakingExits as u8..=Phase::Rebuilding as u8).contains(&old.phase);
        assert!(!is_in_boundary || result.is_err(), "something came between a request and its effect");
        match (action, result) {
            (Action::Deposit(_), Ok(_)) => {
                assert!(!is_invited || has_row(before, who), "a stranger provides")
            }
            (Action::Deposit(_), Err(Refusal::NotInvited)) => assert!(is_invited && !has_row(before, who)),
            (Action::Invite, Ok(_)) => assert!(is_invited && has_row(after, who) && old == new),
            (Action::Within(_, bounds), _) => request_keeps_its_bounds(before, &bounds, result),
            _ => {}
        }
        is_request = result.is_ok() && action.is_request();
    }
    if !is_invited {
        return assert!(!is_request || old == new, "a request took effect before its boundary");
    }
    assert_eq!(new.boundaries_run, old.boundaries_run + u64::from(is_request), "one boundary per request");
    assert!(
        !is_request || (new.phase(), new.clock) == (Phase::TakingExits, before.now),
        "it is not due at once"
    );
    assert!(*result != Err(Refusal::NoBoundaryLeft), "a request was refused before retrieval");
    if old.phase() != Phase::Settled {
        let owners = |sim: &Sim| sim.market.positions().map(|(_, it)| sim.who(&it.owner)).collect::<Vec<_>>();
        let mut invited = owners(before);
        if let (Step::By(who, Action::Invite), Ok(_)) = (step, result) {
            invited.extend((!invited.contains(&who)).then_some(who));
        }
        assert_eq!(owners(after), invited, "an invitation was lost, or made up");
    }
}

fn request_keeps_its_bounds(sim: &Sim, bounds: &SpotBounds, result: &Result<Outcome, Refusal>) {
    let Some(spot) = sim.market.state.spot().map(rate) else { return assert!(result.is_err()) };
    let (low, high) = (spot * (1.0 - 1e-12) - 1e-9, spot * (1.0 + 1e-12) + 1e-9);
    let least = bounds.least.0 as f64;
    let most = if bounds.most == Price::MAX { f64::INFINITY } else { bounds.most.0 as f64 };
    let is_right = match result {
        Ok(_) => least <= high && low <= most,
        Err(Refusal::SpotBelowBound) => low < least,
        Err(Refusal::SpotAboveBound) => high > most,
        Err(_) => true,
    };
    assert!(is_right, "spot is {spot}, and {bounds:?} gave {result:?}");
}
