//! Invited pools, and the bounds on a request.

use lastcall_engine::limits::BILLION;
use lastcall_engine::*;
use lastcall_model::sim::{Action, CREATOR, START, Sim, Who};

use crate::fixture::*;

const GUEST: Who = 1;
const HALVE_SPOT: Exponent = Exponent(2 * BILLION);

/// The creator has 100 lots at a spot of 100.
fn invited_pool(terms: Terms) -> Sim {
    let mut sim = Sim::invited(&terms);
    sim.must(CREATOR, Action::Deposit(DepositRequest::new(Lots(100), Cash(10_000))));
    sim
}

fn changes() -> [Change; 3] {
    [
        Change::Vote(HALVE_SPOT),
        Change::Floor(FloorRequest { floor: Price(500), min_spot: Price::ZERO }),
        Change::Exit(ExitRequest { kind: ExitKind::Remove, portion: WHOLE / 2, min_spot: Price::ZERO }),
    ]
}

#[test]
fn a_market_knows_its_kind_of_pool() {
    let fixed = Terms { c_min: TERMS.c, c_max: TERMS.c, ..TERMS };
    let sims = [Sim::new(&TERMS), Sim::new(&fixed), Sim::invited(&TERMS), Sim::invited(&fixed)];
    let kinds = sims.map(|sim| sim.market.state.params.pool_kind());
    assert_eq!(kinds, [PoolKind::Open, PoolKind::Fixed, PoolKind::Invited, PoolKind::Invited]);
}

#[test]
fn only_the_invited_deposit_and_anyone_trades() {
    let first = Action::Deposit(DepositRequest::new(Lots(1), Cash(1)));
    assert_eq!(Sim::invited(&TERMS).refusal(GUEST, first), Refusal::NotInvited);
    let mut sim = invited_pool(TERMS);
    assert_eq!(sim.refusal(GUEST, joining(10, 0)), Refusal::NotInvited);
    assert_eq!(sim.buy(50).cash, Cash(10_001));
    sim.must(GUEST, Action::Invite);
    assert_eq!(sim.refusal(TRADER, joining(10, 0)), Refusal::NotInvited);
    assert_eq!(sim.must(GUEST, joining(10, 0)).transfers.paid.tokens, Tokens(10));
}

#[test]
fn an_invitation_is_no_position_and_a_second_changes_nothing() {
    let mut sim = invited_pool(TERMS);
    sim.must(GUEST, Action::Invite);
    assert!(sim.standing(GUEST).is_ok_and(|it| !it.providing && !it.finished));
    for change in changes() {
        assert_eq!(sim.refusal(GUEST, Action::Within(change, SpotBounds::ANY)), Refusal::NotAProvider);
    }
    assert_eq!(sim.refusal(GUEST, Action::Claim(Assets::Both)), Refusal::NothingToClaim);
    let before = sim.market.clone();
    sim.must(GUEST, Action::Invite);
    sim.must(CREATOR, Action::Invite);
    assert!(sim.market == before && before.state.providers == 1);
}

#[test]
fn an_invitation_outlasts_an_exit_and_does_not_keep_the_market_open() {
    let mut sim = invited_pool(TERMS);
    sim.must(GUEST, Action::Invite);
    for _ in 0..2 {
        sim.must(GUEST, joining(10, 0));
        sim.must(GUEST, exit(ExitKind::Remove, WHOLE));
        sim.crank();
        assert_eq!(sim.must(GUEST, Action::Claim(Assets::Both)).transfers.received.tokens, Tokens(10));
    }
    sim.must(GUEST + 1, Action::Invite);
    sim.wait(1000);
    assert_eq!(sim.market.check_closable(), Err(Refusal::ClaimsOutstanding));
    sim.wind_up();
}

#[test]
fn a_wrong_invitation_is_refused_by_name() {
    assert_eq!(pool(TERMS, 1, 1).refusal(GUEST, Action::Invite), Refusal::PoolIsOpen);
    let mut sim = invited_pool(TERMS);
    let mut full = sim.clone();
    full.market.roster = TableBytes::copy_of(&sim.market.roster.bytes()[..Roster::size(1)]);
    assert_eq!(full.act(GUEST, Action::Invite), Err(Refusal::RosterFull));
    sim.now = START + 1000;
    assert_eq!(sim.refusal(GUEST, Action::Invite), Refusal::TradingClosed);
}

#[test]
fn nothing_comes_between_a_request_and_its_effect() {
    for change in changes() {
        let mut sim = invited_pool(TERMS);
        let ask = sim.rest(order(Side::Sell, 1, 900));
        sim.must(CREATOR, Action::Within(change, SpotBounds::ANY));
        while sim.market.state.phase() != Phase::Waking {
            for (who, action) in [
                (TRADER, trade(Side::Buy, 1, None)),
                (TRADER, Action::Place(order(Side::Buy, 1, 60))),
                (MAKER, Action::Cancel(ask, Assets::Both)),
                (CREATOR, joining(1, 0)),
                (CREATOR, Action::Vote(TERMS.c)),
                (CREATOR, Action::Stay),
                (GUEST, Action::Invite),
            ] {
                assert_eq!(sim.refusal(who, action), Refusal::CrankDue, "{action:?} after {change:?}");
            }
            sim.market.crank(1, sim.now);
        }
        sim.crank();
        let standing = sim.standing(CREATOR).unwrap();
        let effects = [sim.market.state.curve.c == HALVE_SPOT, standing.frozen, standing.lots.whole == 50];
        assert_eq!(effects, changes().map(|other| other == change));
    }
}

#[test]
fn a_vote_lands_whole_whatever_step_and_guard_the_terms_name() {
    let mut sim = invited_pool(Terms { c_step: Some(BILLION), guard: true, epoch: 0, ..TERMS });
    // A guard would count this fall as the vote's work, already done.
    sim.wait(500);
    sim.sell(100);
    sim.must(CREATOR, Action::Vote(HALVE_SPOT));
    sim.crank();
    assert_close(sim.spot(), 12.5);
}

#[test]
fn neither_time_nor_a_deposit_brings_a_boundary() {
    let mut sim = invited_pool(TERMS);
    sim.must(GUEST, Action::Invite);
    let request = DepositRequest::new(Lots(100), Cash::MAX);
    sim.must(GUEST, Action::Deposit(DepositRequest { vote: Some(Exponent(4 * BILLION)), ..request }));
    sim.wait(999);
    assert_eq!((sim.market.state.boundaries_run, sim.market.state.curve.c), (0, TERMS.c));
    // The guest's vote counts at the first boundary that anyone brings, even in the last second.
    sim.must(CREATOR, floor(1));
    sim.crank();
    assert_eq!((sim.market.state.boundaries_run, sim.market.state.curve.c), (1, HALVE_SPOT));
    sim.now += 1;
    assert_eq!(sim.refusal(CREATOR, floor(2)), Refusal::TradingClosed);
}

#[test]
fn a_request_is_dated_its_own_second_however_late_the_crank() {
    for (good_till, lots_won) in [(50, 1), (49, 0)] {
        let mut sim = invited_pool(TERMS);
        sim.rest(until(good_till, order(Side::Buy, 1, 60)));
        sim.now = START + 50;
        sim.must(CREATOR, Action::Vote(HALVE_SPOT));
        sim.wait(2000);
        sim.wind_up();
        assert_eq!(sim.wallet(MAKER).tokens, lots_won);
    }
}

#[test]
fn a_floor_that_misses_its_min_spot_waits_for_a_later_request() {
    let mut sim = invited_pool(TERMS);
    sim.must(CREATOR, Action::SetFloor(FloorRequest { floor: Price(5), min_spot: Price(400) }));
    sim.crank();
    sim.buy(50);
    assert_eq!(sim.standing(CREATOR).unwrap().floor, Price::ZERO);
    sim.must(CREATOR, Action::Vote(TERMS.c));
    sim.crank();
    assert_eq!(sim.standing(CREATOR).unwrap().floor, Price(5));
}

#[test]
fn a_request_is_accepted_on_its_bounds_and_refused_past_them_in_any_pool() {
    for (sim, change) in
        [invited_pool(TERMS), pool(TERMS, 100, 10_000)].iter().flat_map(|sim| changes().map(|it| (sim, it)))
    {
        let within =
            |least, most| Action::Within(change, SpotBounds { least: Price(least), most: Price(most) });
        let mut sim = sim.clone();
        assert_eq!(sim.refusal(CREATOR, within(101, 200)), Refusal::SpotBelowBound);
        assert_eq!(sim.refusal(CREATOR, within(0, 99)), Refusal::SpotAboveBound);
        sim.clone().must(CREATOR, within(100, 100));
        // One lot takes spot to 102.03.
        sim.buy(1);
        assert_eq!(sim.refusal(CREATOR, within(99, 102)), Refusal::SpotAboveBound);
        sim.must(CREATOR, within(102, 103));
    }
}

#[test]
fn the_largest_price_is_no_bound_even_where_spot_is_above_it() {
    let mut sim = pool(Terms { c: limits::MIN_EXPONENT, ..TERMS }, 1, limits::MAX_CASH.0);
    let within = |most| Action::Within(changes()[0], SpotBounds { least: Price::ZERO, most: Price(most) });
    assert_eq!(sim.refusal(0, within(u64::MAX - 1)), Refusal::SpotAboveBound);
    sim.must(0, within(u64::MAX));
}
