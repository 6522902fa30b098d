//! The reference on the rules that no scenario reaches, against results that can be worked out on paper.

use lastcall_model::real::Real;
use lastcall_model::reference::{
    Action, Auction, BILLION, Bounds, Decision, Exit, Market, NewFloor, OrderKind, Params, Refusal, Request,
    Side, Who,
};

const TRADER: Who = 1000;
const MAKER: Who = 1001;

/// No fee and c = 1, so that `x · y` is constant.
fn params() -> Params {
    Params {
        lot: 1,
        epoch: 100,
        retrieval: 1000,
        expiry: 1100,
        c: BILLION,
        c_min: BILLION / 100,
        c_max: 100 * BILLION,
        c_step: None,
        guard: false,
        fee_bps: 0,
        reserve_price: 1,
        auction: Auction::NextBid,
        min_deposit: 1,
        inviter: None,
    }
}

fn market(params: Params, actions: impl IntoIterator<Item = Action>) -> Market {
    let mut market = Market::new(params);
    for action in actions {
        market.apply(action).unwrap_or_else(|refusal| panic!("{action:?}: {refusal:?}"));
    }
    market
}

fn deposit(who: Who, lots: u64, max_cash: u64, floor: u64) -> Action {
    Action::Deposit { who, lots, min_cash: 0, max_cash, vote: None, floor }
}

fn trade(side: Side, lots: u64) -> Action {
    Action::Trade { who: TRADER, side, lots, bounds: Bounds::default() }
}

fn order(side: Side, lots: u64, price: u64, kind: OrderKind) -> Action {
    Action::Place { who: MAKER, side, lots, price, kind, good_till: None, to_auction: false }
}

fn bid_until(good_till: u64, price: u64) -> Action {
    let good_till = Some(good_till);
    Action::Place {
        who: MAKER,
        side: Side::Buy,
        lots: 1,
        price,
        kind: OrderKind::Limit,
        good_till,
        to_auction: false,
    }
}

fn request(who: Who, request: Request) -> Action {
    Action::Request { who, request, least_spot: None, most_spot: None }
}

fn remove(who: Who, bps: u16) -> Action {
    request(who, Request::Exit(Exit::Remove { bps }))
}

fn floor(who: Who, price: u64, min_spot: Option<u64>) -> Action {
    request(who, Request::Floor(NewFloor { price, min_spot }))
}

fn wait(until: u64) -> Action {
    Action::Wait { until }
}

#[track_caller]
fn assert_equals(got: &Real, expected: impl Into<Real>) {
    let expected = expected.into();
    assert!((got - &expected).abs().to_f64() < 1e-40, "{got} is not {expected}");
}

#[test]
fn an_order_wins_a_tie_with_the_curve_and_the_tie_is_recorded() {
    // The next lot costs 300 · 4/3 − 300 = 100.
    let mut market = market(params(), [deposit(0, 4, 300, 0), order(Side::Sell, 1, 100, OrderKind::Limit)]);
    assert_equals(&market.apply(trade(Side::Buy, 1)).unwrap().cash, 100);
    assert!(market.orders().is_empty());
    assert_equals(&market.spot().unwrap(), 75);
    assert!(market.margins().exact_ties.contains(&Decision::CurveOrOrder));
}

#[test]
fn margins_give_the_nearest_miss_even_of_a_refused_action() {
    let mut market = market(params(), [deposit(0, 4, 301, 0)]);
    let spend = Action::Spend { who: TRADER, cash: 100, bounds: Bounds::default() };
    assert_eq!(market.apply(spend).unwrap_err(), Refusal::NothingFilled);
    let (cash, relative) = (market.margins().cash_atoms.unwrap(), market.margins().relative.unwrap());
    assert_eq!(cash.decision, Decision::Total);
    assert!((cash.size - 1.0 / 3.0).abs() < 1e-12 && (relative.size - 1.0 / 301.0).abs() < 1e-12);
    market.forget_margins();
    assert!(market.margins().relative.is_none());
}

#[test]
fn a_lot_that_ends_on_a_floor_leaves_its_providers_active_from_either_side() {
    // Two lots and 200 of cash: selling two more takes spot from 100 to 25.
    let mut market = market(params(), [deposit(0, 1, 100, 0), deposit(1, 1, 100, 25), trade(Side::Sell, 2)]);
    assert!(market.frozen().is_empty());
    market.apply(trade(Side::Sell, 1)).unwrap();
    assert_eq!(market.frozen(), [1]);
    market.apply(trade(Side::Buy, 1)).unwrap();
    assert!(market.frozen().is_empty());
    assert_equals(&market.providers()[&1].risk, 50);
}

#[test]
fn a_provider_frozen_where_it_joined_has_no_risk_at_all() {
    let market = market(params(), [deposit(0, 3, 300, 0), deposit(1, 7, 700, 100), trade(Side::Sell, 1)]);
    assert_eq!(market.frozen(), [1]);
    assert!(market.providers()[&1].risk.is_zero());
}

#[test]
fn one_lot_crosses_256_floors_and_no_more() {
    let with_floors = |count: u64| {
        // They share the last lot, so that one more moves the price a long way.
        let joins = (0..=count).map(|who| deposit(who as Who, 1, 1, 0));
        let floors = (1..=count).map(|who| floor(who as Who, 66_000 - 100 * who, None));
        market(params(), joins.chain([trade(Side::Buy, count)]).chain(floors).chain([wait(100)]))
    };
    let mut market = with_floors(256);
    market.apply(trade(Side::Sell, 1)).unwrap();
    assert_eq!(market.frozen().len(), 256);
    market.apply(trade(Side::Buy, 1)).unwrap();
    assert_equals(&market.spot().unwrap(), 257 * 257);
    assert_eq!(with_floors(257).apply(trade(Side::Sell, 1)).unwrap_err(), Refusal::NothingFilled);
}

#[test]
fn the_curve_keeps_a_millionth_of_a_lot() {
    // The pool holds one lot, and `dust` hundred-millionths of another.
    let with_dust = |dust: u64| {
        let pool = deposit(0, 100_000_000 + dust, 10_000_000_000, 0);
        market(params(), [pool, remove(0, 9999), wait(100), remove(0, 9999), wait(200)])
    };
    assert!(with_dust(100).curve_price(Side::Buy).is_some());
    assert!(with_dust(99).curve_price(Side::Buy).is_none());
}

#[test]
fn spot_stays_at_or_above_a_millionth_of_an_atom() {
    // Spot is 4 / y², so the curve stops at 2,000 lots.
    let mut market = market(params(), [deposit(0, 1, 4, 0)]);
    assert_eq!(market.apply(trade(Side::Sell, 5000)).unwrap().lots, 1999);
}

#[test]
fn a_sale_for_less_than_an_atom_is_refused_and_changes_nothing() {
    let mut market = market(params(), [deposit(0, 10, 10, 0)]);
    assert_eq!(market.apply(trade(Side::Sell, 1)).unwrap_err(), Refusal::ProceedsRoundToZero);
    assert_equals(&market.spot().unwrap(), 1);
    assert_equals(&market.apply(trade(Side::Sell, 10)).unwrap().cash, 5);
}

#[test]
fn bounds_on_the_totals_refuse_but_a_limit_shortens() {
    // The lots cost 100, 200 and 600.
    let buy = |bounds| {
        let action = Action::Trade { who: TRADER, side: Side::Buy, lots: 3, bounds };
        market(params(), [deposit(0, 4, 300, 0)]).apply(action).map(|outcome| outcome.lots)
    };
    let limited = Bounds { limit: Some(200), ..Bounds::default() };
    assert_eq!(buy(Bounds { min_lots: 2, min_cash: Some(300), max_cash: Some(300), ..limited }), Ok(2));
    assert_eq!(buy(Bounds { min_lots: 3, ..limited }), Err(Refusal::BoundFailed));
    assert_eq!(buy(Bounds { max_cash: Some(299), ..limited }), Err(Refusal::BoundFailed));
    assert_eq!(buy(Bounds { min_cash: Some(301), ..limited }), Err(Refusal::BoundFailed));
}

#[test]
fn post_only_never_trades_and_fill_or_kill_never_rests() {
    let bid = |lots, price, kind| {
        let outcome = market(params(), [deposit(0, 4, 300, 0)]).apply(order(Side::Buy, lots, price, kind))?;
        Ok((outcome.lots, outcome.order))
    };
    assert_eq!(bid(1, 99, OrderKind::PostOnly), Ok((0, Some(0))));
    assert_eq!(bid(1, 100, OrderKind::PostOnly), Err(Refusal::WouldTrade));
    assert_eq!(bid(2, 200, OrderKind::FillOrKill), Ok((2, None)));
    assert_eq!(bid(3, 200, OrderKind::FillOrKill), Err(Refusal::NotFilledWhole));
    assert_eq!(bid(3, 200, OrderKind::Limit), Ok((2, Some(0))));
}

#[test]
fn an_order_is_live_through_its_last_second() {
    let mut market = market(params(), [bid_until(50, 7), wait(50)]);
    assert_eq!(market.orders().len(), 1);
    market.apply(wait(51)).unwrap();
    assert!(market.orders().is_empty());
    assert_eq!(market.apply(bid_until(50, 7)).unwrap_err(), Refusal::GoodTillPassed);
}

#[test]
fn a_late_boundary_or_auction_judges_good_till_at_its_own_date() {
    let lots_won = |actions: &[Action]| {
        let wallets = market(params(), actions.iter().copied()).final_wallets();
        wallets.get(&MAKER).map_or(0, |wallet| wallet.tokens.to_i128())
    };
    let (pool, halve_spot) = (deposit(0, 100, 10_000, 0), request(0, Request::Vote { c: 2 * BILLION }));
    assert_eq!(lots_won(&[pool, halve_spot, bid_until(100, 60), wait(150)]), 1);
    assert_eq!(lots_won(&[pool, halve_spot, bid_until(99, 60), wait(150)]), 0);
    assert_eq!(lots_won(&[pool, bid_until(1000, 60), wait(1099)]), 1);
    assert_eq!(lots_won(&[pool, bid_until(999, 60), wait(1099)]), 0);
    assert_eq!(lots_won(&[pool, bid_until(2000, 60), wait(1100)]), 0);
}

#[test]
fn only_the_fraction_of_an_atom_that_a_leaver_is_owed_goes_to_auction() {
    // Provider 1 leaves with 2/3 of a lot, which is 6 atoms and 2/3 of one. Provider 0 keeps 4/3 of a lot.
    let leave = remove(1, 10_000);
    let actions = [deposit(0, 2, 200, 0), deposit(1, 1, 100, 0), trade(Side::Buy, 1), leave, wait(100)];
    let mut market = market(Params { lot: 10, ..params() }, actions);
    market.apply(deposit(2, 1, 1000, 0)).unwrap();
    market.apply(order(Side::Buy, 9, 5, OrderKind::Limit)).unwrap();
    let wallets = market.final_wallets();
    // Of the two lots sold, provider 0 gives its all. The other 2/3 come from a riskless stock of 1 + 1/15.
    assert_equals(&wallets[&MAKER].tokens, 2);
    assert_equals(&wallets[&0].tokens, -2);
    assert_equals(&wallets[&1].tokens, Real::ratio(-1, 3) - Real::ratio(2, 3) / 16);
}

#[test]
fn a_floor_waits_for_the_boundary_that_meets_its_min_spot() {
    let floor = floor(0, 500, Some(300));
    let mut market = market(params(), [deposit(0, 4, 300, 0), floor, wait(100), trade(Side::Buy, 2)]);
    assert!(market.frozen().is_empty());
    market.apply(wait(200)).unwrap();
    assert_eq!(market.frozen(), [0]);
}

#[test]
fn a_request_is_accepted_on_its_bounds_and_refused_past_them() {
    let c_after = |least_spot, most_spot| {
        let mut market = market(Params { inviter: Some(0), ..params() }, [deposit(0, 4, 300, 0)]);
        let request = Request::Vote { c: 2 * BILLION };
        market.apply(Action::Request { who: 0, request, least_spot, most_spot }).map(|_| market.c())
    };
    assert_eq!(c_after(Some(75), Some(75)), Ok(2 * BILLION));
    assert_eq!(c_after(Some(76), None), Err(Refusal::SpotOutOfBounds));
    assert_eq!(c_after(None, Some(74)), Err(Refusal::SpotOutOfBounds));
}
