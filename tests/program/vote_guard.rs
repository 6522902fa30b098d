//! A vote moves the price at a known moment. The step and the guard keep that from paying an outsider.

use crate::support::*;

const POOL_VALUE: i128 = 100_000 * USD as i128;

/// The most that selling just before the boundary and buying back just after it gains.
fn best_round_trip(chain: &Chain, terms: Terms) -> i128 {
    let gains = [10, 50, 100, 300, 1_000, 2_000].map(|lots| {
        let mut market = reopen(chain, terms);
        market.must("ann", seed(1_000, 50_000 * USD));
        market.must("ann", vote(1_250_000_000));
        market.set_clock(EPOCH - 1);
        market.must("fan", sell(lots));
        market.advance_to(EPOCH);
        assert_eq!(market.fills("fan", buy(lots)).lots, Lots(lots));
        market.gain("fan").cash
    });
    gains.into_iter().max().unwrap()
}

#[test]
fn a_sudden_change_of_weight_does_not_pay_arbitrageurs() {
    let chain = Chain::start();
    let step = Some(1_100_000_000);
    let unguarded = best_round_trip(&chain, PLAIN_TERMS);
    let stepped = best_round_trip(&chain, Terms { c_step: step, ..PLAIN_TERMS });
    let guarded = best_round_trip(&chain, Terms { c_step: step, guard: true, ..PLAIN_TERMS });
    assert!(unguarded > POOL_VALUE / 20, "the attack gains only {unguarded} where nothing stops it");
    assert!(stepped < unguarded / 2 && guarded < POOL_VALUE / 1_000, "it gains {stepped} and {guarded}");
}

#[test]
fn the_step_and_the_guard_only_delay_a_vote() {
    let mut market = pool(Terms { c_step: Some(1_100_000_000), guard: true, ..PLAIN_TERMS });
    market.must("ann", vote(1_250_000_000));
    let path = [1, 2, 3, 4].map(|boundary| {
        market.advance_to(boundary * EPOCH);
        market.engine().state.curve.c.0
    });
    assert_eq!(path, [1_100_000_000, 1_210_000_000, 1_250_000_000, 1_250_000_000]);
}
