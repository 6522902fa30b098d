//! Arithmetic, limits, and the rules that the app's forms apply before a market exists.

use lastcall_engine::defaults::bounded_trade;
use lastcall_engine::limits::{BILLION, CLEARING_WINDOW, MAX_CASH, MAX_CRANK_BUDGET, MAX_FEE_BPS};
use lastcall_engine::math::{Fixed, Scaled};
use lastcall_engine::{Cash, DepositRequest, Exponent, Fill, Lots, Price, Refusal, Terms, Trade};
use lastcall_model::life::Dice;
use lastcall_model::sim::{Action, CREATOR, Sim};
use serde_json::{Value, json};

use super::{check_file, nearest, number, numbers};
use crate::fixture::TERMS;

#[test]
fn numbers_are_as_committed() {
    let dice = &mut Dice::new(0);
    let mut cases = |count, case: fn(&mut Dice) -> Value| (0..count).map(|_| case(dice)).collect();
    let limits =
        json!({ "feeBps": MAX_FEE_BPS, "clearingWindow": CLEARING_WINDOW, "crankBudget": MAX_CRANK_BUDGET });
    let sections = [
        ("limits", vec![limits]),
        ("products", cases(24, product)),
        ("roundings", cases(48, rounding)),
        ("slippages", cases(16, slippage)),
        ("floors", cases(32, floor)),
        ("openings", cases(24, opening)),
    ];
    check_file("numbers.json", &sections);
}

/// Two rates, their product and their quotient, and then the product as a `Fixed`.
fn product(dice: &mut Dice) -> Value {
    let mut rate =
        || Scaled { digits: dice.between(1 << 63, u64::MAX), shift: dice.between(0, 120) as i64 - 110 };
    let (left, right) = (rate(), rate());
    let rates =
        [left, right, left * right, left / right].map(|it| json!([number(it.digits), number(it.shift)]));
    json!([rates, number((left * right).fixed().bits())])
}

/// An amount at or just past the distance from a whole number at which it snaps, what it snaps to, and its ceiling.
fn rounding(dice: &mut Dice) -> Value {
    let whole = if dice.one_in(8) { u64::MAX } else { dice.magnitude(0, 1 << 30) };
    let is_above = dice.one_in(2);
    let at =
        |distance: u64| Fixed { whole, fraction: if is_above { distance } else { distance.wrapping_neg() } };
    let snaps = |distance| at(distance).snapped().fraction == 0;
    let furthest =
        (0..63).rev().fold(0, |found, bit| if snaps(found | 1 << bit) { found | 1 << bit } else { found });
    let amount = at(furthest + dice.between(0, 1));
    json!([number(amount.bits()), number(amount.snapped().bits()), number(amount.ceil())])
}

/// A quote's cash, the slippage, and the bounds of a purchase and of a sale.
fn slippage(dice: &mut Dice) -> Value {
    let quote = Fill { cash: Cash(dice.magnitude(1, MAX_CASH.0)), ..Fill::default() };
    let bps = dice.magnitude(1, 10_000);
    match [Trade::buy, Trade::sell].map(|trade| bounded_trade(trade(Lots::ONE), &quote, bps as u16)) {
        [Trade::Buy(buy), Trade::Sell(sell)] => numbers([quote.cash.0, bps, buy.max_cash.0, sell.min_cash.0]),
        other => panic!("a bound changed the kind of trade: {other:?}"),
    }
}

/// A price, and whether it has too many digits to be a floor.
fn floor(dice: &mut Dice) -> Value {
    let floor = Price(dice.magnitude(30, 9_999) * 10u64.pow(dice.between(0, 14) as u32));
    let request = DepositRequest { floor, ..DepositRequest::new(Lots::ONE, MAX_CASH) };
    let refusal = Sim::new(&TERMS).act(0, Action::Deposit(request)).err();
    json!([number(floor.0), refusal == Some(Refusal::FloorTooPrecise)])
}

/// A new pool at `c` = 1: what its first lot costs, and where its only provider's vote then takes spot.
fn opening(dice: &mut Dice) -> Value {
    let (lots, price) = (dice.magnitude(1, 5_000), dice.magnitude(1, 10_000_000_000));
    let any_fee = dice.magnitude(1, MAX_FEE_BPS.into()) as u16;
    let (c_min, c, c_max) = (Exponent(BILLION / 10), Exponent(BILLION), Exponent(BILLION * 10));
    let terms = Terms { c, c_min, c_max, fee_bps: dice.pick(&[0, 30, any_fee]), ..TERMS };
    let mut sim = Sim::invited(&terms);
    sim.act(CREATOR, Action::Deposit(DepositRequest::new(Lots(lots), Cash(lots * price)))).unwrap();
    let first = sim.market.quote(&Trade::buy(Lots::ONE), sim.now).ok();
    let vote = dice.magnitude(c_min.0, c_max.0);
    sim.act(CREATOR, Action::Vote(Exponent(vote))).unwrap();
    sim.crank();
    json!({
        "lots": number(lots),
        "price": number(price),
        "feeBps": number(terms.fee_bps),
        "firstPrice": first.map(|fill| number(fill.cash.0)),
        "vote": number(vote),
        "spotAfterVote": number(nearest(sim.market.state.pool.point.spot.fixed())),
    })
}
