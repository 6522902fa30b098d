//! What a market accepts at creation, and the most that it holds.

use lastcall_engine::limits::*;
use lastcall_engine::*;
use lastcall_model::sim::{Action, START, Sim};

use crate::fixture::*;

#[test]
fn terms_are_accepted_up_to_each_limit_and_refused_by_name_past_it() {
    type Change = fn(&mut Terms, i64);
    let changes: [(Change, Refusal); 13] = [
        (|terms, past| terms.lot_size = Tokens(1 - past as u64), Refusal::ZeroLotSize),
        (|terms, past| terms.epoch = 1 - past, Refusal::InvalidEpoch),
        (|terms, past| terms.epoch = 3_153_600_000 + past, Refusal::InvalidEpoch),
        (|terms, past| terms.retrieval = START + 1 - past, Refusal::RetrievalPassed),
        (|terms, past| terms.expiry = terms.retrieval + 1 - past, Refusal::InvalidExpiry),
        (|terms, past| terms.expiry = START + MAX_LIFE + past, Refusal::InvalidExpiry),
        (|terms, past| terms.c_min.0 -= past as u64, Refusal::ExponentOutOfRange),
        (|terms, past| terms.c_max.0 += past as u64, Refusal::ExponentOutOfRange),
        (|terms, past| terms.c.0 = terms.c_max.0 + past as u64, Refusal::ExponentOutOfRange),
        (|terms, past| terms.c_step = Some(BILLION - past as u64), Refusal::StepBelowOne),
        (|terms, past| terms.fee_bps = MAX_FEE_BPS + past as u16, Refusal::FeeTooHigh),
        (|terms, past| terms.min_deposit = Lots(1 - past as u64), Refusal::InvalidMinimumDeposit),
        (|terms, past| terms.min_deposit = MAX_LOTS + Lots(past as u64), Refusal::InvalidMinimumDeposit),
    ];
    for (change, refusal) in changes {
        for (past, expected) in [(0, None), (1, Some(refusal))] {
            let mut terms = TERMS;
            change(&mut terms, past);
            assert_eq!(State::new(&terms, START).err(), expected, "{terms:?}");
        }
    }
}

#[test]
fn a_full_market_refuses_more_and_still_pays_everyone() {
    let terms = Terms { lot_size: Tokens(BILLION), fee_bps: 30, ..TERMS };
    let mut sim = pool(terms, MAX_LOTS.0 - 1, MAX_CASH.0 - 7);
    sim.rest(order(Side::Sell, 1, u64::MAX));
    sim.rest(order(Side::Buy, 1, 7));
    assert_eq!(sim.refusal(TRADER, Action::Place(order(Side::Buy, 1, 1))), Refusal::CashLimit);
    assert_eq!(sim.refusal(TRADER, trade(Side::Buy, 1, None)), Refusal::CashLimit);
    assert_eq!(sim.refusal(1, joining(1, 0)), Refusal::CashLimit);
    assert_eq!(sim.refusal(TRADER, Action::Place(order(Side::Sell, 1, u64::MAX))), Refusal::TokenLimit);
    assert_eq!(sim.refusal(TRADER, trade(Side::Sell, 1, None)), Refusal::TokenLimit);

    sim.must(0, exit(ExitKind::Liquidate, WHOLE / 2));
    sim.must(0, Action::Vote(MIN_EXPONENT));
    sim.wind_up();
    assert!(sim.vaults.cash < Cash(10_000) && sim.vaults.tokens < Tokens(5), "{:?}", sim.vaults);
}

#[test]
fn amounts_too_large_for_a_word_are_refused_and_never_wrap() {
    let mut sim = Sim::new(&Terms { lot_size: Tokens(u64::MAX / 3), ..TERMS });
    assert_eq!(sim.refusal(MAKER, Action::Place(order(Side::Buy, 2, 1 << 63))), Refusal::CashLimit);
    assert_eq!(sim.refusal(MAKER, Action::Place(order(Side::Buy, MAX_LOTS.0 + 1, 1))), Refusal::TokenLimit);
    assert_eq!(sim.refusal(MAKER, Action::Place(order(Side::Sell, 4, 1))), Refusal::TokenLimit);
    sim.rest(order(Side::Sell, 3, u64::MAX));
    assert_eq!(sim.refusal(TRADER, trade(Side::Buy, 3, None)), Refusal::CashLimit);

    let mut steep = pool(Terms { c: MIN_EXPONENT, ..TERMS }, 1000, 1000);
    assert_eq!(steep.refusal(TRADER, trade(Side::Buy, 999, None)), Refusal::CashLimit);
}

#[test]
fn a_full_book_refuses_new_orders_and_drops_none() {
    let mut sim = Sim::new(&TERMS);
    sim.market.bids = largest_book();
    let bids: Vec<_> = (1..=MAX_ORDERS as u64).map(|price| sim.rest(order(Side::Buy, 1, price))).collect();

    assert_eq!(sim.refusal(TRADER, Action::Place(order(Side::Buy, 1, 500_000))), Refusal::BookFull);
    sim.rest(order(Side::Sell, 1, 500_000));
    assert_eq!(sim.must(TRADER, Action::Place(order(Side::Buy, 1, 500_000))).fill.lots, Lots::ONE);
    sim.must(MAKER, Action::Cancel(bids[0], Assets::Both));
    sim.rest(order(Side::Buy, 1, 1));
    assert_eq!(sim.market.queue(Side::Buy).best_first().len(), MAX_ORDERS);
}

#[test]
fn a_roster_with_no_spare_row_refuses_newcomers_but_not_top_ups() {
    let mut sim = pool(TERMS, 10, 1000);
    sim.market.roster = TableBytes::copy_of(&sim.market.roster.bytes()[..Roster::size(1)]);
    assert_eq!(sim.clone().act(1, joining(1, 0)), Err(Refusal::RosterFull));
    sim.clone().wind_up();
    sim.must(0, joining(1, 0));
}

#[test]
fn tables_keep_exactly_one_spare_row() {
    let mut sim = pool(TERMS, 10, 1000);
    sim.must(1, joining(10, 50));
    sim.must(2, joining(10, 50));
    sim.must(2, floor(60));
    sim.must(2, floor(70));
    sim.rest(order(Side::Buy, 1, 5));
    let market = &sim.market;
    assert_eq!(market.roster.bytes().len(), size_of::<Slots>() + 4 * size_of::<Position>());
    assert_eq!(market.ladder.bytes().len(), size_of::<LadderHead>() + 4 * size_of::<Level>());
    assert_eq!(market.bids.bytes().len(), size_of::<BookHead>() + 2 * (size_of::<Order>() + 4));
}

#[test]
fn tables_count_the_rows_that_keep_a_market_open() {
    let words = |table: &TableBytes| -> Vec<u64> {
        table.bytes().chunks_exact(8).map(bytemuck::pod_read_unaligned).collect()
    };
    let mut sim = pool(TERMS, 10, 1000);
    sim.must(1, joining(10, 0));
    for _ in 0..3 {
        sim.rest(order(Side::Buy, 1, 5));
    }
    assert_eq!(Roster::open(bytemuck::cast_slice_mut(&mut words(&sim.market.roster))).occupied(), 2);
    assert_eq!(Book::open(Side::Buy, bytemuck::cast_slice_mut(&mut words(&sim.market.bids))).occupied(), 3);
}

#[test]
fn the_curve_gives_no_more_than_the_providers_have_even_if_it_says_otherwise() {
    let mut sim = pool(TERMS, 100, 10_000);
    // No history is known to leave the pool short, so the test does.
    sim.market.state.pooled = Amounts { cash: Cash(150), tokens: Tokens(3) };
    assert_eq!(sim.clone().buy(10).lots, Lots(3));
    assert_eq!(sim.sell(10).lots, Lots(1));
}
