//! What a provider may ask for, and what it is told.

use lastcall_engine::{
    Assets, Cash, DepositRequest, ExitKind, ExitRequest, Exponent, FloorRequest, Lots, Price, Refusal, Side,
    Terms,
};
use lastcall_model::life::float;
use lastcall_model::sim::{Action, Sim};

use crate::fixture::*;

#[test]
fn a_wrong_deposit_or_request_is_refused_by_name() {
    let terms = Terms { min_deposit: Lots(2), c_max: TERMS.c, ..TERMS };
    let no_cash = Action::Deposit(DepositRequest::new(Lots(2), Cash::ZERO));
    assert_eq!(Sim::new(&terms).refusal(0, no_cash), Refusal::ZeroCash);
    let mut sim = pool(terms, 2, 200_000);
    for (who, action, refusal) in [
        (0, joining(1, 0), Refusal::DepositTooSmall),
        (1, joining(2, 1001), Refusal::FloorTooPrecise),
        (0, floor(12_340_000), Refusal::FloorTooPrecise),
        (0, Action::Vote(Exponent(TERMS.c.0 + 1)), Refusal::VoteOutOfRange),
        (0, exit(ExitKind::Remove, 0), Refusal::InvalidPortion),
        (0, exit(ExitKind::Remove, WHOLE + 1), Refusal::InvalidPortion),
        (0, Action::Claim(Assets::Both), Refusal::NothingToClaim),
        (1, Action::Stay, Refusal::NotAProvider),
    ] {
        assert_eq!(sim.refusal(who, action), refusal);
    }
    sim.must(0, floor(123_000_000));
    sim.next_boundary();
    assert_eq!(sim.refusal(0, joining(2, 0)), Refusal::ProviderFrozen);
}

#[test]
fn a_standing_shows_what_waits_until_the_boundary_takes_it() {
    let mut sim = pool(TERMS, 100, 10_000);
    let next_floor = FloorRequest { floor: Price(5), min_spot: Price(6) };
    let waiting = |sim: &Sim| sim.standing(0).map(|it| (it.vote_waits, it.next_floor, it.exit)).unwrap();
    for kind in [ExitKind::Remove, ExitKind::Liquidate] {
        let exit = ExitRequest { kind, portion: WHOLE / 10, min_spot: Price(7) };
        for action in [Action::Vote(TERMS.c), Action::SetFloor(next_floor), Action::RequestExit(exit)] {
            sim.must(0, action);
        }
        assert_eq!(waiting(&sim), (true, Some(next_floor), Some(exit)));
        sim.next_boundary();
        assert_eq!(waiting(&sim), (false, None, None));
    }
}

#[test]
fn fees_are_claimable_at_once_and_stay_on_the_record() {
    let mut sim = pool(Terms { fee_bps: 100, ..TERMS }, 30, 300_300);
    sim.must(1, joining(10, 0));
    // The reserves go from 400,400 to 800,800 of cash.
    sim.buy(20);
    assert_eq!(sim.refusal(0, Action::Claim(Assets::Tokens)), Refusal::NothingToClaim);
    assert_eq!(sim.must(0, Action::Claim(Assets::Cash)).transfers.received.cash, Cash(3003));
    sim.sell(10);
    let standing = sim.standing(0).unwrap();
    assert_eq!((standing.claimable.cash, float(standing.lots)), (Cash(2002), 22.5));
    assert!((5004..=5005).contains(&standing.fees.0) && standing.providing && !standing.finished);
}

#[test]
fn a_leaver_keeps_its_row_until_its_fraction_of_a_ticket_is_auctioned() {
    let mut sim = pool(TERMS, 5, 500);
    sim.must(1, joining(5, 0));
    sim.buy(1);
    sim.must(1, exit(ExitKind::Remove, WHOLE));
    sim.next_boundary();
    assert_eq!(sim.must(1, Action::Claim(Assets::Both)).transfers.received.tokens.0, 4);
    assert!(sim.standing(1).is_ok_and(|it| !it.providing && !it.finished));

    sim.rest(order(Side::Buy, 9, 40));
    sim.wait(1000);
    assert!(sim.standing(1).is_ok_and(|it| it.finished && (20..=21).contains(&it.claimable.cash.0)));
}

#[test]
fn every_token_comes_back_after_many_changes_of_the_curve() {
    let mut sim = pool(Terms { epoch: 1, ..TERMS }, 3_000_000_000, 777_777_777_777);
    sim.must(1, joining(7, 0));
    sim.must(2, joining(999_999_937, 2));
    for round in 0..400 {
        sim.must(0, Action::Vote(Exponent(10_000_000 + round * 7_654_321_987 % 99_000_000_000)));
        sim.must(2, floor(if round % 3 == 0 { 1_000_000 } else { 0 }));
        sim.next_boundary();
    }
    sim.wind_up();
    assert_eq!([0, 1, 2].map(|who| sim.wallet(who).tokens), [0; 3]);
}

#[test]
fn a_thaw_frees_a_surplus_of_either_asset() {
    // Frozen with 128 lots and 8,192 of cash, it thaws where a lot goes with 256, or with 16. Powers of two
    // leave no rounding in the other asset.
    for (new_floor, surplus) in [(256, (0, 96)), (16, (6144, 0))] {
        let mut sim = pool(TERMS, 128, 8192);
        sim.must(1, joining(128, 64));
        sim.sell(384);
        sim.must(1, floor(new_floor));
        sim.next_boundary();
        assert!(sim.standing(1).unwrap().claimable.is_zero());
        sim.buy(460);
        let claimable = sim.standing(1).unwrap().claimable;
        assert_eq!((claimable.cash.0, claimable.tokens.0), surplus);
    }
}

#[test]
fn a_floor_leaves_the_ladder_with_its_last_provider() {
    let mut sim = pool(TERMS, 10, 1000);
    for (who, floor) in [(1, 10), (2, 20), (3, 30)] {
        sim.must(who, joining(10, floor));
    }
    sim.must(2, exit(ExitKind::Remove, WHOLE));
    sim.next_boundary();
    assert_eq!(sim.market.levels().iter().map(|level| level.floor.0).collect::<Vec<_>>(), [0, 10, 30]);
}
