//! At the real limits, what would pass one is refused, and nothing that is inside is dropped or stuck.

use crate::support::crowd::{NEARLY_FULL_BOOKS, NEARLY_FULL_ROSTER};
use crate::support::*;

#[test]
fn a_full_book_drops_no_order_refuses_new_ones_and_lets_them_cancel() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    NEARLY_FULL_BOOKS.enter(&mut market);
    for (side, worst, best) in [(Side::Buy, USD, 40 * USD), (Side::Sell, 900 * USD, 60 * USD)] {
        let place = |price| Action::Place(order(side, 1, price));
        let last = market.rests("fan", place(worst));
        assert_eq!(market.engine().queue(side).best_first().len(), MAX_ORDERS);
        market.refuses("ann", place(best), Error::BookFull);
        market.must("fan", cancel(last));
        market.rests("ann", place(best));
        assert_eq!(market.engine().queue(side).best_first().len(), MAX_ORDERS);
    }
    assert_eq!(market.gain("fan"), Gain::default());

    // An order that does not rest needs no row.
    market.must("fan", bid(1, 60 * USD));
    assert_eq!(market.gain("fan").tokens, 1);
    market.must("bob", seed(20_000, 1_000_000 * USD));
    market.advance_to(RETRIEVAL);
    assert_eq!(market.engine().state.auction.sold, Lots(20_000));
}

#[test]
fn a_full_roster_refuses_newcomers_until_someone_leaves() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    NEARLY_FULL_ROSTER.enter(&mut market);
    market.must("ann", join(10, 0));
    assert_eq!(market.engine().state.providers as usize, MAX_PROVIDERS);
    market.refuses("bob", join(10, 0), Error::RosterFull);

    market.must("ann", join(5, 0));
    market.must("ann", REMOVE);
    market.advance_to(EPOCH);
    market.must("ann", CLAIM);
    assert_eq!(market.gain("ann").tokens, 0);
    market.must("bob", join(10, 0));

    market.must("fan", buy(1_000));
    market.must("fan", bid(1_000_000, 10 * USD));
    println!("the auction of a full roster: {} CU", market.advance_to(RETRIEVAL));
    assert_eq!(market.engine().state.auction.sold, Lots(1_000_000));
    market.must("bob", CLAIM);
}

#[test]
fn a_market_at_its_limits_of_cash_and_lots_takes_no_more_and_pays_out() {
    for c in [MIN_EXPONENT, Exponent(BILLION), MAX_EXPONENT] {
        let terms =
            Terms { c, c_min: MIN_EXPONENT, c_max: MAX_EXPONENT, lot_size: Tokens(BILLION), ..PLAIN_TERMS };
        let mut market = LocalMarket::open(terms);
        market.must("ann", seed(MAX_LOTS.0 - 1, MAX_CASH.0 - 1_000 * USD));
        market.must("scalper", ask(1, u64::MAX));
        market.must("fan", bid(1_000, USD));
        assert_eq!(market.vaults(), amounts(MAX_CASH.0, MAX_LOTS.0 * BILLION));

        market.refuses("fan", bid(1, USD), Error::CashLimit);
        market.refuses("fan", buy(1), Error::CashLimit);
        market.refuses("bob", join(1, 0), Error::CashLimit);
        market.refuses("fan", sell(1), Error::TokenLimit);
        market.refuses("fan", ask(1, u64::MAX), Error::TokenLimit);

        market.must("ann", exit(ExitKind::Liquidate, ExitRequest::WHOLE / 2));
        market.must("ann", Action::Vote(if c == MIN_EXPONENT { MAX_EXPONENT } else { MIN_EXPONENT }));
        market.advance_to(EPOCH);
        market.wind_up();
        assert_eq!(total_gain(&mut market), Gain::default());
    }
}

#[test]
fn the_largest_arguments_meet_a_named_error_or_work_and_never_overflow() {
    let chain = Chain::start();
    let extremes = [0, 1, MAX_LOTS.0, MAX_LOTS.0 + 1, MAX_CASH.0, u64::MAX];
    for lot_size in [1, BILLION] {
        for (first, second) in extremes.into_iter().flat_map(|first| extremes.map(|second| (first, second))) {
            let mut market = reopen(&chain, Terms { lot_size: Tokens(lot_size), ..PLAIN_TERMS });
            market.must("ann", seed(100, 5_000 * USD));
            market.must("scalper", ask(3, u64::MAX));
            let limit = Some(Price(second));
            let actions = [
                Action::Trade(Trade::Spend(SpendRequest { cash: Cash(first), limit, min_lots: Lots::ZERO })),
                buy(first),
                sell(first),
                bid(first, second),
                ask(first, second),
                seed(first, second),
                floor(second),
                vote(second),
            ];
            for action in actions {
                // Running it checks that the program and the engine agree, and that neither panics.
                let _ = market.run("fan", action);
            }
            market.wind_up();
            assert_eq!(total_gain(&mut market), Gain::default());
        }
    }
}
