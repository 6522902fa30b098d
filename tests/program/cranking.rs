//! The crank: open to anyone, harmless when idle, and the same however its work is cut.

use crate::support::*;

#[test]
fn with_nothing_due_it_succeeds_without_a_signer_and_changes_nothing() {
    let mut market = pool(PLAIN_TERMS);
    let crank = market.keys.crank(MAX_CRANK_BUDGET);
    assert!(crank.accounts.iter().all(|meta| !meta.is_signer));
    let before = accounts_of(&market.chain, &crank);
    assert_eq!(market.must("fan", CRANK).returned(), Some(false));
    assert_eq!(accounts_of(&market.chain, &crank), before);
}

#[test]
fn in_front_of_a_trade_it_spares_a_small_market_a_keeper() {
    let mut market = pool(PLAIN_TERMS);
    market.must("ann", vote(2 * BILLION));
    market.set_clock(EPOCH);
    market.refuses("fan", buy(1), Error::CrankDue);
    let instructions = [Action::Crank(400_000), buy(1)].map(|action| market.instruction("fan", action));
    let fill: Fill = market.chain.send(&instructions).unwrap().returned().unwrap();
    assert_eq!(fill.cash.0 / USD, 25);
}

#[test]
fn missed_boundaries_merge_into_one() {
    let mut market = pool(Terms { c_step: Some(1_100_000_000), ..PLAIN_TERMS });
    market.must("ann", vote(2 * BILLION));
    market.advance_to(5 * EPOCH + 7);
    let state = market.engine().state;
    assert_eq!((state.boundaries_run, state.curve.c), (1, Exponent(1_100_000_000)));
    assert_eq!(state.next_boundary(), Some(market.start + 6 * EPOCH));
}

#[test]
fn every_budget_advances_and_ends_in_the_same_bytes() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    live(&mut market);
    market.must("ann", exit(ExitKind::Liquidate, 400_000_000));
    let start = market.engine();
    let ends = [0, 1, 5_000, u32::MAX].map(|budget| {
        market.store(&start);
        market.set_clock(RETRIEVAL);
        loop {
            let before = market.engine();
            let has_more: bool = market.must("fan", Action::Crank(budget)).returned().unwrap();
            assert!(market.engine() != before, "a crank of {budget} made no progress");
            if !has_more {
                return market.engine();
            }
        }
    });
    assert_eq!(ends[0].state.phase(), Phase::Settled);
    assert!(ends.iter().all(|end| *end == ends[0]));
}
