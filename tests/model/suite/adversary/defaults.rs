//! The exact bounds that `lastcall_engine::defaults` gives a provider, at the edges that no search reaches.

use lastcall_engine::defaults::*;
use lastcall_engine::limits::{BILLION, MAX_EXPONENT, MIN_EXPONENT};
use lastcall_engine::*;
use lastcall_model::sim::{Action, Sim};

use crate::fixture::{Shorthand, TERMS, WHOLE, pool};

const ONE: Exponent = Exponent(BILLION);
const TWO: Exponent = Exponent(2 * BILLION);

fn amounts(tokens: u64, cash: u64) -> Amounts {
    Amounts { cash: Cash(cash), tokens: Tokens(tokens) }
}

fn state_at(spot: u64) -> State {
    pool(TERMS, 128, 128 * spot).market.state
}

fn empty(terms: Terms) -> State {
    Sim::new(&terms).market.state
}

fn standing(floor: u64, frozen: bool) -> Standing {
    Standing { floor: Price(floor), frozen, ..pool(TERMS, 1, 1).standing(0).unwrap() }
}

/// The least and the most cash for 100 lots at a named price, where nothing else bounds them.
fn cash_range(state: &State, price: u64) -> (u64, u64) {
    let request = deposit_at(state, DepositRequest::new(Lots(100), Cash::MAX), Price(price));
    (request.min_cash.0, request.max_cash.0)
}

#[test]
fn an_entry_price_is_per_lot_and_allows_for_c() {
    let entry = |terms, tokens, cash| entry_price(&empty(terms), amounts(tokens, cash));
    assert_eq!(entry(TERMS, 400, 20_000), Some(Price(50)));
    assert_eq!(entry(Terms { c: TWO, ..TERMS }, 400, 20_000), Some(Price(25)));
    assert_eq!(entry(Terms { c: MIN_EXPONENT, ..TERMS }, 400, 200), Some(Price(50)));
    assert_eq!(entry(Terms { lot_size: Tokens(BILLION), ..TERMS }, 400 * BILLION, 20_000), Some(Price(50)));
}

#[test]
fn an_entry_price_rounds_down_saturates_and_needs_a_deposit() {
    let entry = |c, tokens, cash| entry_price(&empty(Terms { c, ..TERMS }), amounts(tokens, cash));
    assert_eq!(entry(ONE, 400, 799), Some(Price(1)));
    assert_eq!(entry(ONE, 400, 399), Some(Price::ZERO));
    assert_eq!(entry(MIN_EXPONENT, 1, u64::MAX), Some(Price::MAX));
    assert_eq!(entry(MAX_EXPONENT, u64::MAX, u64::MAX), Some(Price::ZERO));
    assert_eq!(entry(ONE, 0, 0), None);
}

#[test]
fn a_vote_does_not_move_an_entry_price() {
    let mut sim = pool(TERMS, 400, 20_000);
    sim.must(0, Action::Vote(TWO));
    sim.next_boundary();
    assert_eq!(sim.market.state.curve.c, TWO);
    assert_eq!(entry_price(&sim.market.state, amounts(400, 20_000)), Some(Price(50)));
}

#[test]
fn an_unnamed_price_is_the_higher_of_floor_and_entry_price() {
    let provider = standing(45, false);
    assert_eq!(unnamed_price(&provider, Some(Price(50))), Price(50));
    assert_eq!(unnamed_price(&provider, Some(Price(25))), Price(45));
    assert_eq!(unnamed_price(&provider, None), Price(45));
}

#[test]
fn a_liquidation_is_bounded_by_the_higher_of_spot_and_the_price() {
    let min_spot =
        |state, price| exit_request_at(&state, ExitKind::Liquidate, WHOLE, Price(price)).min_spot.0;
    assert_eq!(min_spot(state_at(100), 1_000), 900);
    assert_eq!(min_spot(state_at(2_000), 1_000), 1_800);
    assert_eq!(min_spot(empty(TERMS), 1_000), 900);
    assert_eq!(min_spot(state_at(100), u64::MAX), 16_602_069_666_338_596_453);
    // 90% of one atom rounds down to no bound at all.
    assert_eq!(min_spot(state_at(1), 1), 0);
}

#[test]
fn a_removal_has_no_bound() {
    let removal = ExitRequest { kind: ExitKind::Remove, portion: 7, min_spot: Price::ZERO };
    assert_eq!(exit_request_at(&state_at(100), ExitKind::Remove, 7, Price(1_000)), removal);
}

#[test]
fn only_a_lower_floor_is_bounded() {
    for (floor, frozen) in [(100, true), (100, false), (101, true), (101, false)] {
        let request = floor_request_at(&standing(100, frozen), Price(floor), Some(Price(1_000)));
        assert_eq!(request, FloorRequest { floor: Price(floor), min_spot: Price::ZERO });
    }
}

#[test]
fn a_lowering_waits_for_80_percent_of_the_price_and_an_active_one_for_its_old_floor_too() {
    let min_spots = |price: Option<u64>| {
        [true, false]
            .map(|frozen| floor_request_at(&standing(100, frozen), Price(99), price.map(Price)).min_spot.0)
    };
    assert_eq!(min_spots(None), [80, 100]);
    assert_eq!(min_spots(Some(50)), [40, 100]);
    assert_eq!(min_spots(Some(1_000)), [800, 800]);
    assert_eq!(min_spots(Some(1)), [0, 100]);
    assert_eq!(min_spots(Some(u64::MAX)), [u64::MAX / 5 * 4; 2]);
}

#[test]
fn the_cash_at_a_price_allows_for_c_and_rounds_up() {
    assert_eq!(cash_at_price(TWO, Lots(400), Price(50)), Some(Cash(40_000)));
    assert_eq!(cash_at_price(MIN_EXPONENT, Lots(100), Price(1)), Some(Cash(1)));
    assert_eq!(cash_at_price(MIN_EXPONENT, Lots(101), Price(1)), Some(Cash(2)));
}

#[test]
fn there_is_no_cash_at_a_price_that_overflows() {
    assert_eq!(cash_at_price(ONE, Lots(1), Price::MAX), Some(Cash::MAX));
    assert_eq!(cash_at_price(ONE, Lots(2), Price::MAX), None);
    assert_eq!(cash_at_price(MAX_EXPONENT, Lots(u64::MAX), Price::MAX), None);
}

#[test]
fn a_deposit_is_held_to_5_percent_of_the_price_whatever_spot_is() {
    assert_eq!(cash_range(&state_at(7), 50), (4_750, 5_250));
    assert_eq!(cash_range(&state_at(7), 1), (95, 105));
    assert_eq!(cash_range(&pool(Terms { c: TWO, ..TERMS }, 1, 7).market.state, 50), (9_500, 10_500));
    let large_lots = Terms { lot_size: Tokens(BILLION), ..TERMS };
    assert_eq!(cash_range(&pool(large_lots, 1, 7).market.state, 50), (4_750, 5_250));
}

#[test]
fn a_deposit_keeps_tighter_bounds_its_vote_and_its_floor() {
    let (min_cash, max_cash) = (Cash(4_999), Cash(5_001));
    let request = DepositRequest { lots: Lots(100), min_cash, max_cash, vote: Some(TWO), floor: Price(45) };
    assert_eq!(deposit_at(&state_at(50), request, Price(50)), request);
}

#[test]
fn the_market_takes_a_deposit_exactly_when_spot_is_near_its_price() {
    let beyond = [(949, Refusal::CashBelowBound), (1_051, Refusal::CashAboveBound)];
    let deposit = |spot: u64, price| {
        let mut sim = pool(TERMS, 128, 128 * spot);
        let state = sim.market.state;
        let request = bounded_deposit(&state, Lots(100), SLIPPAGE_BPS).expect("a ratio");
        let refusal = sim.act(1, Action::Deposit(deposit_at(&state, request, price))).err();
        assert_eq!(is_spot_near(&state, price), refusal.is_none(), "at {spot}");
        refusal
    };
    for spot in [950, 1_000, 1_050] {
        assert_eq!(deposit(spot, Price(1_000)), None);
    }
    for (spot, refusal) in beyond {
        assert_eq!(deposit(spot, Price(1_000)), Some(refusal));
    }
    assert_eq!(deposit(1, Price(1)), None);
    assert_eq!(deposit(2, Price(1)), Some(Refusal::CashAboveBound));
    assert_eq!(deposit(1_000, Price::MAX), Some(Refusal::CashBelowBound));
}

#[test]
fn an_empty_market_is_near_no_price() {
    assert!(!is_spot_near(&empty(TERMS), Price(1)));
}

#[test]
fn a_first_deposit_opens_the_pool_at_its_price_and_meets_a_floor_there() {
    let mut sim = Sim::new(&Terms { c: Exponent(333_333_333), ..TERMS });
    let request = DepositRequest { floor: Price(50), ..DepositRequest::new(Lots(100), Cash::MAX) };
    let request = deposit_at(&sim.market.state, request, Price(50));
    assert_eq!(sim.must(0, Action::Deposit(request)).transfers.paid.cash, Cash(1_667));
    assert!(is_spot_near(&sim.market.state, Price(50)));
}

#[test]
fn a_first_deposit_that_is_short_of_cash_for_its_price_is_refused() {
    let mut sim = Sim::new(&TERMS);
    let request = deposit_at(&sim.market.state, DepositRequest::new(Lots(100), Cash(4_749)), Price(50));
    assert_eq!(sim.refusal(0, Action::Deposit(request)), Refusal::CashBelowBound);
}
