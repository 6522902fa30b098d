//! What a stranger's search finds with bounds left out or votes open, and that it finds nothing otherwise.

use lastcall_engine::PoolKind::{Fixed, Invited, Open};
use lastcall_engine::{ExitKind, ExitRequest, Exponent, Lots, PoolKind, Price};
use lastcall_model::adversary::{Act, Means, Outcome, ROUNDING, SEQUENCES, Setting, UNIT, in_units, search};

use crate::seeds;

const LOWER_TO_ZERO: Act = Act::Floor(Price::ZERO);
const DEPOSIT: Act = Act::Deposit(Lots(100));
const LIQUIDATE: Act = Act::Exit(ExitKind::Liquidate, ExitRequest::WHOLE);
const VOTE_FOR_A_TENTH_MORE: Act = Act::Vote(Exponent(909_090_909));

/// No tickets, and the cash to buy half of a pool of 400 and deposit them.
const HALF_THE_POOL: Means = Means { tickets: 0, cash: 61_000 * UNIT, ..Means::AMPLE };

fn lowering(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 45)], LOWER_TO_ZERO)
}

fn joining(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(0, 0), (400, 45)], DEPOSIT)
}

fn topping_up(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 0)], DEPOSIT)
}

fn liquidating(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 45)], LIQUIDATE)
}

fn voting(pool: PoolKind) -> Setting {
    Setting::new(pool, &[(400, 0)], VOTE_FOR_A_TENTH_MORE)
}

fn idle_for_nine_epochs(pool: PoolKind, stranger: Means) -> Setting {
    Setting { epochs: 9, stranger, ..Setting::new(pool, &[(400, 0)], Act::Nothing) }
}

fn with_70_tickets(setting: Setting) -> Setting {
    Setting { stranger: Means { tickets: 70, ..Means::AMPLE }, ..setting }
}

/// Every seed must break a promise, and reach a loss that `is_large`.
fn assert_finds(setting: &Setting, seed_count: u64, is_large: impl Fn(&Outcome) -> bool) {
    for seed in seeds(seed_count) {
        let found = search(setting, seed, SEQUENCES).greatest_loss;
        assert!(found.outcome.breaks_a_promise() && is_large(&found.outcome), "found too little:\n{found}");
    }
}

/// Returns each search's greatest loss.
fn assert_finds_nothing(setting: &Setting) -> Vec<Outcome> {
    let searched = |seed| {
        let report = search(setting, seed, SEQUENCES);
        if let Some(breach) = report.breach {
            panic!("a promise was broken:\n{breach}");
        }
        let found = report.greatest_loss;
        assert!(found.outcome.loss <= found.outcome.allowed_loss + ROUNDING, "{found}");
        let is_idle = matches!(setting.act, Act::Nothing);
        assert!(is_idle || report.acted > SEQUENCES / 20, "the act seldom took effect:\n{found}");
        found.outcome
    };
    seeds(1).map(searched).collect()
}

/// In both kinds of safe pool, whether or not the stranger moves before the user's client reads the market.
fn assert_is_safe(setting: impl Fn(PoolKind) -> Setting) {
    for setting in [Fixed, Invited].map(setting) {
        assert_finds_nothing(&setting);
        assert_finds_nothing(&setting.read_late());
    }
}

#[test]
fn an_unbounded_lowering_loses_nearly_every_ticket_and_some_cash() {
    let is_large =
        |lost: &Outcome| lost.tickets_lost >= 390.0 && in_units(lost.loss) > 50.0 * lost.tickets_lost;
    assert_finds(&lowering(Fixed).without_bounds(), 4, is_large);
}

#[test]
fn an_unbounded_deposit_loses_99_of_its_100_tickets_for_next_to_nothing() {
    let is_large = |lost: &Outcome| lost.tickets_lost >= 99.0 && in_units(lost.loss) >= 99.0 * 50.0 - 6.19;
    assert_finds(&joining(Fixed).without_bounds(), 4, is_large);
}

#[test]
fn an_unbounded_liquidation_sells_400_tickets_for_under_4006() {
    assert_finds(&liquidating(Fixed).without_bounds(), 4, |lost| in_units(lost.loss) >= 20_000.0 - 4_006.0);
}

#[test]
fn a_strangers_votes_take_a_tenth_of_an_open_pool_in_nine_epochs() {
    assert_finds(&idle_for_nine_epochs(Open, HALF_THE_POOL), 4, |lost| lost.loss >= 0.099 * lost.stake);
}

#[test]
fn every_other_bound_is_needed_too() {
    let shared_liquidation = Setting::new(Invited, &[(400, 0), (400, 0)], LIQUIDATE);
    for setting in [
        Setting::frozen(Fixed, LOWER_TO_ZERO),
        Setting::frozen(Invited, LOWER_TO_ZERO),
        topping_up(Invited),
        voting(Invited),
        shared_liquidation,
    ] {
        assert_finds(&setting.without_bounds(), 1, |lost| {
            lost.loss > 5.0 * lost.allowed_loss.max(UNIT as f64)
        });
    }
}

#[test]
fn idle_providers_never_fall_under_their_curves() {
    for pool in [Fixed, Invited] {
        assert_finds_nothing(&idle_for_nine_epochs(pool, Means::AMPLE));
        assert_finds_nothing(&Setting::new(pool, &[(400, 45), (400, 0), (7, 50), (30, 20)], Act::Nothing));
    }
    assert_finds_nothing(&Setting::frozen(Fixed, Act::Nothing));
}

#[test]
fn a_default_lowering_keeps_its_promise() {
    assert_is_safe(lowering);
    assert_is_safe(|pool| Setting::frozen(pool, LOWER_TO_ZERO));
}

/// Going by the pool's tokens alone, the client would sign a bound that lets the stranger take over half.
#[test]
fn a_cheap_crash_before_the_client_reads_spot_is_doubted() {
    for lost in assert_finds_nothing(&with_70_tickets(lowering(Fixed)).read_late()) {
        assert!(lost.loss < 0.1 * lost.stake, "{lost:?}");
    }
}

#[test]
fn a_default_deposit_keeps_its_promise() {
    assert_is_safe(joining);
    assert_is_safe(topping_up);
    assert_finds_nothing(&Setting::new(Fixed, &[(0, 0)], Act::Deposit(Lots(400))));
}

#[test]
fn a_default_liquidation_keeps_its_promise() {
    let half = Act::Exit(ExitKind::Liquidate, ExitRequest::WHOLE / 2);
    assert_is_safe(liquidating);
    assert_is_safe(|pool| Setting::new(pool, &[(400, 0), (400, 30)], half));
}

#[test]
fn a_default_vote_in_an_invited_pool_keeps_its_promise() {
    assert_finds_nothing(&voting(Invited).read_late());
}

#[test]
fn raising_a_floor_and_removing_need_no_bound() {
    let acts = [Act::Floor(Price(60 * UNIT)), Act::Exit(ExitKind::Remove, ExitRequest::WHOLE / 2)];
    for (pool, act) in [Fixed, Invited].into_iter().flat_map(|pool| acts.map(|act| (pool, act))) {
        assert_finds_nothing(&Setting::new(pool, &[(400, 20), (100, 0)], act).read_late());
    }
}

/// A promise that allowed far more than can be taken, or a search too weak to take it, would hide faults.
#[test]
fn the_search_takes_most_of_what_the_bounds_allow() {
    for setting in [liquidating(Fixed), Setting::frozen(Fixed, LOWER_TO_ZERO), voting(Invited)] {
        for lost in assert_finds_nothing(&setting) {
            assert!(lost.loss >= 0.75 * lost.allowed_loss, "{lost:?} in {setting:?}");
        }
    }
}

#[test]
#[ignore = "measures the figures in docs/adversary.md"]
fn figures() {
    let outsider = |stranger| Setting { stranger: Means { provides: false, ..stranger }, ..voting(Open) };
    let invitee = Means { is_invited: true, ..HALF_THE_POOL };
    let unsafe_pools = [
        ("Open: votes, 61,000 in cash", idle_for_nine_epochs(Open, HALF_THE_POOL)),
        ("Open: votes", idle_for_nine_epochs(Open, Means::AMPLE)),
        ("Open: around a vote, 20,100 in cash", outsider(Means { cash: 20_100 * UNIT, ..HALF_THE_POOL })),
        ("Open: around a vote", outsider(Means::AMPLE)),
        ("Invited: an invitee's votes, 61,000 in cash", idle_for_nine_epochs(Invited, invitee)),
    ];
    let print = |name: &str, setting: &Setting, breaks_a_promise: bool| {
        let reports: Vec<_> = seeds(2).map(|seed| search(setting, seed, 2 * SEQUENCES)).collect();
        assert!(reports.iter().all(|report| report.breach.is_some() == breaks_a_promise), "{name}");
        let losses = reports.iter().map(|report| &report.greatest_loss);
        let found = losses.max_by(|a, b| a.outcome.loss.total_cmp(&b.outcome.loss)).expect("a seed");
        println!("## {name}, of {:.0}\n{found}\n", in_units(found.outcome.stake));
    };
    for (name, setting) in unsafe_pools {
        print(name, &setting, true);
    }
    print(
        "Fixed: active lowering, read late, 70 tickets",
        &with_70_tickets(lowering(Fixed)).read_late(),
        false,
    );
    for (name, setting) in [
        ("Fixed: active lowering", lowering(Fixed)),
        ("Fixed: frozen lowering", Setting::frozen(Fixed, LOWER_TO_ZERO)),
        ("Fixed: deposit", joining(Fixed)),
        ("Fixed: liquidation", liquidating(Fixed)),
        ("Invited: active lowering", lowering(Invited)),
        ("Invited: frozen lowering", Setting::frozen(Invited, LOWER_TO_ZERO)),
        ("Invited: deposit", topping_up(Invited)),
        ("Invited: liquidation", liquidating(Invited)),
        ("Invited: vote", voting(Invited)),
    ] {
        print(name, &setting, false);
        print(&format!("{name}, read late"), &setting.read_late(), false);
    }
}
