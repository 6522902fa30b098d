//! The pricing rule, with no chain.

use box_office::limits::MAX_SEATS;
use box_office::sales::pricing::{PERIODS, period_at, period_start};
use lastcall_client::sales::EventSeed;
use lastcall_model::real::Real;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use super::*;

fn cases(kind: &str) -> Vec<Value> {
    let table: Value = serde_json::from_str(include_str!("../../inputs/sale.json")).unwrap();
    let cases = idl::items(&table[kind]).to_vec();
    assert!(!cases.is_empty());
    cases
}

fn number(text: &Value) -> u64 {
    text.as_str().unwrap().parse().unwrap()
}

#[test]
fn it_gives_the_prices_that_both_clients_are_held_to() {
    for case in cases("prices") {
        let [list, lowest, highest] = ["list", "lowest", "highest"].map(|name| Price(number(&case[name])));
        let terms = SaleTerms { seats: Lots(number(&case["seats"])), list, lowest, highest };
        let rung = |pair: &Value| Rung { lots: Lots(number(&pair[0])), price: Price(number(&pair[1])) };
        let found = terms.rungs(case["period"].as_u64().unwrap() as u8, Lots(number(&case["unsold"])));
        assert_eq!(
            Vec::from_iter(found),
            Vec::from_iter(idl::items(&case["rungs"]).iter().map(rung)),
            "{case}"
        );
    }
}

#[test]
fn an_events_addresses_are_those_that_both_clients_are_held_to() {
    for case in cases("addresses") {
        let [exchange, organiser, mint] = ["exchange", "organiser", "mint"]
            .map(|name| case[name].as_str().unwrap().parse::<Pubkey>().unwrap());
        let (name, place) = (case["name"].as_str().unwrap(), case["number"].as_u64().unwrap() as u32);
        let seed = EventSeed::new(&exchange, organiser, name, place);
        assert_eq!((seed.mint().address, seed.market_id), (mint, number(&case["market_id"])));
    }
}

#[test]
fn each_price_is_the_least_with_three_digits_that_is_not_below_the_formula() {
    let dice = &mut ChaCha8Rng::seed_from_u64(12);
    let real = |number: u64| number.to_string().parse::<Real>().unwrap();
    for _ in 0..400 {
        let most = MAX_SEATS >> dice.random_range(0..23);
        let seats = dice.random_range(1..=most);
        let (unsold, period) =
            (dice.random_range(seats.div_ceil(1_000)..=seats), dice.random_range(0..PERIODS));
        let list =
            1 + (dice.random::<u64>() >> dice.random_range(54..64)) * 10u64.pow(dice.random_range(0..3));
        let terms =
            SaleTerms { seats: Lots(seats), list: Price(list), lowest: Price(1), highest: Price::MAX };
        let (mut left, mut last) = (unsold, Price::ZERO);
        for (place, Rung { lots, price }) in terms.rungs(period, Lots(unsold)).enumerate() {
            assert_eq!(lots.0, left.min(1 << place));
            // Multiplied out, so that an exact tie is judged exactly.
            let plan = real(seats) * real(300 - 8 * u64::from(period)) * real(2);
            let stock = real(2 * left - (lots.0 - 1)) * real(300);
            let covers = |price: u64| {
                real(price) * stock.clone() * stock.clone() >= real(list) * plan.clone() * plan.clone()
            };
            let step = |price: u64| 10u64.pow((price.to_string().len() as u32).saturating_sub(3));
            let below = price.0 - step(price.0 - 1);
            assert!(
                price.0 % step(price.0) == 0 && covers(price.0) && !covers(below),
                "{terms:?} {period} {left}"
            );
            assert!(price >= last);
            (left, last) = (left - lots.0, price);
        }
        assert_eq!(left, 0);
    }
}

#[test]
fn the_default_limits_are_sixty_percent_and_threefold() {
    let limits = |list| {
        let terms = SaleTerms::new(Lots(1), Price(list));
        assert_eq!(terms.check(), Ok(()));
        (terms.lowest.0, terms.highest.0)
    };
    assert_eq!([50 * USD, 1, 7].map(limits), [(30 * USD, 150 * USD), (1, 3), (5, 21)]);
    assert_eq!(limits(u64::MAX).1, u64::MAX);
}

#[test]
fn thirty_periods_share_any_span_from_its_first_second_to_its_last() {
    for span in [1, 7, 29, 30, 31, 36_000, 36_001, MAX_LIFE] {
        let at = |seconds: i64| period_at(-5, span - 5, seconds - 5);
        assert_eq!((at(-9), at(0), period_start(-5, span - 5, PERIODS)), (0, 0, span - 5));
        assert_eq!(at(span + 9), at(span - 1));
        for period in 1..PERIODS {
            let start = period_start(-5, span - 5, period) + 5;
            assert!(at(start - 1) < period && (start == span || at(start) >= period), "{span} {period}");
        }
    }
}
