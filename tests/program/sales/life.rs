//! A sale from its opening to its closing.

use box_office::limits::MAX_SEATS;
use box_office::sales::events::{Collected, Repriced, SaleClosed, SaleEnded, SaleOpened};
use lastcall_sandbox::chain::WALLET_LAMPORTS;

use super::*;

#[test]
fn a_whole_life_pays_the_organiser_all_and_returns_the_rent_under_each_token_program() {
    use TokenProgram::*;
    let chain = Chain::start();
    for programs in [[Token, Token], [Token, Token2022], [Token2022, Token], [Token2022, Token2022]] {
        let mut show = Show::planned(&chain, programs);
        let (SaleKeys { sale, market, organiser, .. }, terms) = (show.keys, at_fifty(40));
        let rows_before = show.market.chain.lamports(show.market.keys.asks);
        let opened = show.market.open_sale(ORGANISER, terms).unwrap();
        assert_eq!(opened.events::<SaleOpened>(), [SaleOpened { sale, market, organiser, terms }]);
        let rows = show.market.chain.lamports(show.market.keys.asks) - rows_before;
        show.assert_priced_for(0, 40);

        let first = show.market.fills("fan", buy(5)).cash;
        let repriced = show.reprice_in(3);
        assert_eq!(repriced.events::<Repriced>(), [Repriced { sale, period: 3, unsold: Lots(35) }]);
        show.assert_priced_for(3, 35);
        let collected = show.must(show.collect(Assets::Both));
        assert_eq!(collected.events::<Collected>(), [Collected { sale, paid: Amounts::of_cash(first) }]);
        show.assert_priced_for(3, 35);

        show.market.must("tour", bid(30, 20 * USD));
        show.market.advance_to(RETRIEVAL);
        let total = amounts(first.0 + 30 * USD, 5);
        let (cash_mint, token_mint) = (show.keys.cash_mint.address, show.keys.token_mint.address);
        let closed = SaleClosed { sale, collected: total, cash_mint, token_mint, lot_size: Tokens(1) };
        assert_eq!(show.must(show.close()).events::<SaleClosed>(), [closed]);
        assert_eq!(show.gain(), (total.cash.0.into(), -35));
        assert!(show.has_closed());
        // The rent of the book's rows is the market's, and goes to its creator.
        assert_eq!(show.market.chain.lamports(organiser), WALLET_LAMPORTS - rows);
        assert_eq!(show.market.chain.lamports(show.keeper), WALLET_LAMPORTS);
        show.market.wind_up();
    }
}

#[test]
fn it_is_repriced_once_in_a_period_from_that_periods_first_second_until_retrieval() {
    let mut show = Show::open(400);
    for (second, period) in [
        (0, None),
        (PERIOD - 1, None),
        (PERIOD, Some(1)),
        (PERIOD, None),
        (2 * PERIOD - 1, None),
        (RETRIEVAL - 1, Some(29)),
    ] {
        show.market.set_clock(second);
        match period {
            Some(period) => {
                show.must(show.reprice());
                show.assert_priced_for(period, 400);
            }
            None => show.refuses(show.reprice(), BoxOfficeError::AlreadyRepriced),
        }
    }
    show.market.set_clock(RETRIEVAL);
    show.refuses(show.reprice(), BoxOfficeError::SaleOver);
    show.refuses(show.end(), BoxOfficeError::SaleOver);
    show.refuses(show.close(), Error::CrankDue);
}

#[test]
fn its_periods_count_from_its_own_opening() {
    let mut show = Show::planned(&Chain::start(), [TokenProgram::Token; 2]);
    show.market.set_clock(RETRIEVAL - 300);
    let mut show = show.opened(at_fifty(100));
    show.market.set_clock(RETRIEVAL - 275);
    show.must(show.reprice());
    show.assert_priced_for(2, 100);
}

#[test]
fn ending_early_returns_the_tickets_and_lets_it_close_and_open_again() {
    let mut show = Show::open(40);
    let paid = show.market.fills("fan", buy(3)).cash.0.into();
    assert_eq!(show.must(show.end()).events::<SaleEnded>(), [SaleEnded { sale: show.keys.sale }]);
    assert_eq!((show.gain(), show.rungs()), ((paid, -3), vec![]));
    show.market.set_clock(PERIOD);
    show.refuses(show.reprice(), BoxOfficeError::SaleOver);
    show.must(show.close());
    assert!(show.has_closed());
    show.opened(at_fifty(7)).assert_priced_for(0, 7);
}

#[test]
fn if_nobody_reprices_or_runs_the_auction_the_tickets_come_back() {
    let mut show = Show::open(40);
    show.market.must("tour", bid(30, 20 * USD));
    show.market.advance_to(EXPIRY);
    show.must(show.close());
    assert_eq!(show.gain(), (0, 0));
}

#[test]
fn a_sold_out_sale_places_nothing() {
    let mut show = Show::open(6);
    let paid = show.market.fills("fan", buy(6)).cash.0.into();
    show.reprice_in(1);
    assert_eq!((show.sale().unsold, show.sale().rungs), (Lots::ZERO, vec![]));
    show.must(show.collect(Assets::Both));
    assert_eq!(show.gain(), (paid, -6));
}

#[test]
fn a_seat_is_a_lot_and_its_asks_trade_with_a_pool() {
    let mut chain = Chain::start();
    let (cash, tickets) = (chain.new_mint(TokenProgram::Token, 6), chain.new_mint(TokenProgram::Token, 3));
    let terms = Terms { lot_size: Tokens(2_000), ..PLAIN_TERMS };
    let mut market = LocalMarket::create(&chain, cash, tickets, terms).unwrap();
    market.must("ann", seed(100, 7_000 * USD));
    let mut show = Show::on(market).opened(at_fifty(100));
    let unsold = show.sale().unsold.0;
    assert!((80..95).contains(&unsold), "the pool at 70 buys the cheap rungs, and {unsold} are left");

    show.market.set_clock(EPOCH);
    show.refuses(show.reprice(), Error::CrankDue);
    show.market.advance_to(EPOCH);
    show.must(show.reprice());
    let unsold = i128::from(show.sale().unsold.0);
    show.must(show.end());
    assert_eq!(show.gain().1, 2_000 * (unsold - 100));
}

#[test]
fn a_frozen_account_holds_up_only_its_own_asset() {
    let mut show = Show::open(40);
    let paid = show.market.fills("fan", buy(3)).cash.0.into();
    let (vault, cash) = (show.market.keys.cash_vault, show.market.cash_mint);
    tokens::freeze(&mut show.market.chain, vault, cash);
    refusal_of(&mut show.market.chain, &show.keys.end(&show.organiser, Assets::Both));
    show.must(show.keys.end(&show.organiser, Assets::Tokens));
    assert_eq!(show.gain(), (0, -3));

    tokens::thaw(&mut show.market.chain, vault, cash);
    show.must(show.collect(Assets::Cash));
    assert_eq!(show.gain(), (paid, -3));
}

#[test]
fn the_largest_sales_open_and_reprice_within_a_transaction_of_the_usual_size_and_compute() {
    for (seats, rungs) in [(1_000_000, 20), (MAX_SEATS, 24)] {
        let mut show = Show::planned(&Chain::start(), [TokenProgram::Token2022; 2]);
        show.market.chain.set_compute_limit(200_000);
        let mut show = show.opened(at_fifty(seats));
        show.market.must("fan", buy(1_000));
        show.reprice_in(7);
        show.assert_priced_for(7, seats - 1_000);
        assert_eq!(show.rungs().len(), rungs);
    }
}
