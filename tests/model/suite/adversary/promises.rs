//! In invited and fixed pools the search breaks no promise, even where it stages the spot that a client reads.

use lastcall_engine::PoolKind::{Fixed, Invited};
use lastcall_engine::{ExitKind, ExitRequest, Exponent, Lots, PoolKind, Price};
use lastcall_model::adversary::{Act, Means, Provider, ROUNDING, SEQUENCES, Setting, UNIT, in_units};

use super::settings::*;
use super::{assert_each, assert_finds_no_breach, assert_keeps_promises};
use crate::seeds;

/// The search must also take three quarters of `most`. A loose promise or a weak search would hide faults.
fn assert_loses_up_to(most: f64, setting: &Setting) {
    assert_each(assert_keeps_promises(setting), |lost| (0.75 * most..=most).contains(&in_units(lost.loss)));
}

fn assert_staging_takes_up_to(most: f64, setting: impl Fn(PoolKind) -> Setting) {
    for pool in [Fixed, Invited] {
        assert_loses_up_to(most, &setting(pool).read_late());
    }
}

/// What it costs to have `tickets` join the pool at `spot`, when they are worth 50.
fn cost_of_joining(tickets: f64, spot: f64) -> f64 {
    tickets * (spot.sqrt() - 50f64.sqrt()).powi(2)
}

/// What it costs a provider of 400 tickets at 50 to buy down to `spot`, and sell everything there.
fn cost_of_selling_at(spot: f64) -> f64 {
    40_000.0 * (1.0 - (spot / 50.0).sqrt())
}

/// What it costs a provider of 400 tickets at 50 to freeze at `floor`, and thaw at `spot`.
fn cost_of_thawing(floor: f64, spot: f64) -> f64 {
    let tickets = 400.0 * (50.0 / floor).sqrt();
    cost_of_joining(tickets, spot) - cost_of_joining(tickets, floor)
}

#[test]
fn a_deposit_lands_within_5_percent_of_a_named_price() {
    let most = cost_of_joining(100.0, 0.95 * 50.0);
    assert_staging_takes_up_to(most, |pool| joining(pool).naming_the_price());
    // The fees that staging pays to the user's 400 tickets would cover so small a loss.
    assert_staging_takes_up_to(most, |pool| Setting { fee_bps: 0, ..topping_up(pool).naming_the_price() });
}

#[test]
fn a_first_deposit_keeps_its_promise_if_a_stranger_gets_in_first() {
    let first = Setting::new(Fixed, &[(0, 0)], Act::Deposit(Lots(400)));
    assert_keeps_promises(&first);
    assert_each(assert_keeps_promises(&first.naming_the_price().read_late()), |lost| {
        in_units(lost.loss) <= cost_of_joining(400.0, 0.95 * 50.0)
    });
}

/// At a staged spot of 3 atoms these tickets need one atom of cash, as they do at every lower spot.
#[test]
fn a_deposit_is_bounded_only_to_a_whole_atom_of_cash() {
    let mut setting = Setting::new(Fixed, &[(0, 0), (2, 0)], Act::Deposit(Lots(2)));
    setting.providers.push(Provider { tickets: 2, floor: Price(48_100_000) });
    let setting = Setting { c: Exponent(150_069_587), fee_bps: 0, read_at: 7_973, epochs: 5, ..setting };

    let report = assert_finds_no_breach(&setting, 71_000_031, 2 * SEQUENCES);
    // The search must get far under a spot of one atom, where joining would cost only 88.
    assert_each(vec![report.greatest_loss], |lost| in_units(lost.loss) > 98.0);
}

/// The user's entry price is stale and it has no floor, so only the named price can protect it.
#[test]
fn a_liquidation_gets_90_percent_of_a_named_price() {
    let setting = |pool| liquidating_after_a_doubling(pool, 0).naming_the_price();
    assert_staging_takes_up_to(cost_of_selling_at(0.9 * 50.0), setting);
}

#[test]
fn with_no_price_a_liquidation_gets_90_percent_of_the_entry_price_or_a_higher_floor() {
    assert_staging_takes_up_to(cost_of_selling_at(0.9 * 50.0), liquidating);
    assert_staging_takes_up_to(cost_of_selling_at(0.9 * 25.0), |pool| liquidating_after_a_doubling(pool, 0));

    // The user freezes at 45, and a bid takes its tickets at 90% of that.
    let most = cost_of_selling_at(45.0) + 400.0 * (50f64 / 45.0).sqrt() * 4.5;
    let beside_another = |pool| {
        let mut setting = liquidating_after_a_doubling(pool, 45);
        setting.providers.push(Provider { tickets: 100, floor: Price::ZERO });
        setting
    };
    assert_staging_takes_up_to(most, beside_another);
}

#[test]
fn a_liquidation_of_half_keeps_its_promise_beside_another_provider() {
    let half = Act::Exit(ExitKind::Liquidate, ExitRequest::WHOLE / 2);
    for pool in [Fixed, Invited] {
        let setting = Setting::new(pool, &[(400, 0), (400, 30)], half).read_late();
        assert_keeps_promises(&setting);
        assert_keeps_promises(&setting.naming_the_price());
    }
}

#[test]
fn a_frozen_lowering_waits_for_80_percent_of_a_named_price() {
    assert_staging_takes_up_to(cost_of_thawing(45.0, 0.8 * 50.0), |pool| lowering(pool).naming_the_price());
    assert_staging_takes_up_to(cost_of_joining(400.0, 0.8 * 50.0), |pool| {
        lowering_frozen(pool).naming_the_price()
    });
}

#[test]
fn with_no_price_a_frozen_lowering_waits_for_80_percent_of_the_old_floor() {
    assert_staging_takes_up_to(cost_of_thawing(45.0, 0.8 * 45.0), lowering);
    assert_staging_takes_up_to(cost_of_thawing(5.0, 0.8 * 5.0), lowering_a_low_floor);
}

#[test]
fn a_lowering_that_is_signed_while_active_loses_nothing() {
    for pool in [Fixed, Invited] {
        assert_each(assert_keeps_promises(&lowering(pool)), |lost| lost.loss <= ROUNDING);
    }
}

#[test]
fn a_vote_in_an_invited_pool_lands_within_1_percent_of_the_spot_seen() {
    assert_each(assert_keeps_promises(&voting(Invited)), |lost| lost.loss >= 0.75 * lost.allowed_loss);
}

#[test]
fn idle_providers_never_fall_under_their_curves() {
    for pool in [Fixed, Invited] {
        assert_keeps_promises(&idle_for_nine_epochs(pool, Means::AMPLE));
        assert_keeps_promises(&Setting::new(pool, &[(400, 45), (400, 0), (7, 50), (30, 20)], Act::Nothing));
    }
    assert_keeps_promises(&Setting { act: Act::Nothing, ..lowering_frozen(Fixed) });
}

#[test]
fn raising_a_floor_and_removing_need_no_bound() {
    let acts = [Act::Floor(Price(60 * UNIT)), Act::Exit(ExitKind::Remove, ExitRequest::WHOLE / 2)];
    for (pool, act) in [Fixed, Invited].into_iter().flat_map(|pool| acts.map(|act| (pool, act))) {
        assert_keeps_promises(&Setting::new(pool, &[(400, 20), (100, 0)], act).read_late());
    }
}

/// `./run fuzz` searches as many of these as it is asked to.
#[test]
fn random_settings_keep_their_promises() {
    for seed in seeds(8) {
        assert_finds_no_breach(&Setting::random(seed), seed, SEQUENCES);
    }
}
