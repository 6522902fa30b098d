//! The large losses that the search must find. They show that it works, and what the bounds leave exposed.

use lastcall_engine::PoolKind::{Fixed, Invited, Open};
use lastcall_model::adversary::{Bounds, Outcome, Setting, UNIT, in_units};

use super::settings::*;
use super::{assert_each, assert_keeps_promises, breaches};

/// A false low takes a deposit's 100 tickets at most, so only a false high can take this much.
fn is_166_percent_of_the_deposit(lost: &Outcome) -> bool {
    in_units(lost.loss) >= 1.66 * 100.0 * 50.0
}

#[test]
fn an_unbounded_lowering_loses_nearly_every_ticket_and_some_cash() {
    let setting = Setting::new(Fixed, &[(400, 45)], LOWER_TO_ZERO).signing(Bounds::None);
    assert_each(breaches(&setting, 4), |lost| {
        lost.tickets_lost >= 390.0 && in_units(lost.loss) > 50.0 * lost.tickets_lost
    });
}

#[test]
fn an_unbounded_deposit_loses_99_of_its_100_tickets_for_next_to_nothing() {
    let setting = Setting::new(Fixed, &[(0, 0), (400, 45)], DEPOSIT).signing(Bounds::None);
    assert_each(breaches(&setting, 4), |lost| {
        lost.tickets_lost >= 99.0 && in_units(lost.loss) >= 99.0 * 50.0 - 6.19
    });
}

#[test]
fn an_unbounded_liquidation_sells_400_tickets_for_under_4006() {
    let setting = Setting::new(Fixed, &[(400, 45)], LIQUIDATE).signing(Bounds::None);
    assert_each(breaches(&setting, 4), |lost| in_units(lost.loss) >= 20_000.0 - 4_006.0);
}

#[test]
fn every_other_bound_is_needed_too() {
    let shared_liquidation = Setting::new(Invited, &[(400, 0), (400, 0)], LIQUIDATE);
    for setting in [
        lowering_frozen(Fixed),
        lowering_frozen(Invited),
        topping_up(Invited),
        voting(Invited),
        shared_liquidation,
    ] {
        assert_each(breaches(&setting.signing(Bounds::None), 1), |lost| {
            lost.loss > 5.0 * lost.allowed_loss.max(UNIT as f64)
        });
    }
}

#[test]
fn a_strangers_votes_take_a_tenth_of_an_open_pool_in_nine_epochs() {
    let setting = idle_for_nine_epochs(Open, HALF_THE_POOL);
    assert_each(breaches(&setting, 4), |lost| lost.loss >= 0.099 * lost.stake);
}

/// In the fixed pool no lot sells under half the average, so the false price must be held for a whole epoch.
#[test]
fn a_liquidation_that_is_bounded_by_a_staged_spot_loses_nine_tenths() {
    for pool in [Fixed, Invited] {
        let setting = liquidating(pool).read_late().signing(Bounds::FromSpot);
        assert_each(breaches(&setting, 1), |lost| lost.loss >= 0.9 * lost.stake);
    }
}

#[test]
fn a_lowering_that_is_bounded_by_a_staged_spot_loses_43_percent() {
    for pool in [Fixed, Invited] {
        let setting = lowering(pool).read_late().signing(Bounds::FromSpot);
        assert_each(breaches(&setting, 1), |lost| lost.loss >= 0.43 * lost.stake);
    }
}

#[test]
fn a_deposit_that_is_bounded_by_a_staged_spot_breaks_the_promise_of_a_named_price() {
    for setting in [joining(Fixed), topping_up(Invited)] {
        let setting = setting.read_late().naming_the_price().signing(Bounds::FromSpot);
        assert_each(breaches(&setting, 1), is_166_percent_of_the_deposit);
    }
}

#[test]
fn a_deposit_with_no_price_is_exposed_to_a_false_high() {
    for setting in [joining(Fixed), joining(Invited), topping_up(Fixed), topping_up(Invited)] {
        assert_each(assert_keeps_promises(&setting.read_late()), is_166_percent_of_the_deposit);
    }
}

/// A floor request has no upper bound, so the user thaws at 200 and buys all the way down.
#[test]
fn a_named_price_does_not_stop_a_thaw_at_a_false_high() {
    for pool in [Fixed, Invited] {
        let setting = lowering_frozen_far_above(pool).read_late().naming_the_price();
        assert_each(assert_keeps_promises(&setting), |lost| lost.loss >= 0.19 * lost.stake);
    }
}

#[test]
fn a_vote_is_exposed_to_a_staged_spot() {
    assert_each(assert_keeps_promises(&voting(Invited).read_late()), |lost| lost.loss >= 0.07 * lost.stake);
}
