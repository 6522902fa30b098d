//! Transactions whose logs are long without a fill.

use lastcall_client::MissingAccounts;
use lastcall_client::sales::{NewEvent, SaleTerms};

use super::*;
use crate::support::crowd::stranger;

#[test]
fn deliveries_are_cut_into_batches_that_fit() {
    // One owner's claims take few bytes of a transaction, and new accounts many bytes of its log.
    for owners in [1, 40] {
        let mut market = LocalMarket::open_on(TokenProgram::Token2022, PLAIN_TERMS);
        let mut crowd = Crowd::of(&market);
        crowd.must(99, ask_to_auction(40, 90 * USD));
        (0..40).for_each(|number| crowd.must(number % owners, bid(2, 20 * USD + number as u64)));
        crowd.advance_to(RETRIEVAL);
        crowd.enter(&mut market);
        let mut stage = Stage::new(market);

        let payouts = stage.client(async |client, keys| {
            client.deliver(&keys.market, |_| true, MissingAccounts::Create).await
        });
        let paid: usize =
            payouts.unwrap().iter().filter(|it| it.result.is_ok()).map(|it| it.claims.len()).sum();
        assert_eq!((paid, stage.whole_record().len(), stage.market.vaults()), (41, 0, Amounts::ZERO));
        let tickets = |number| stage.market.balances(&stage.market.keys.holder(stranger(number))).tokens.0;
        assert_eq!((0..owners).map(tickets).sum::<u64>(), 40);
    }
}

#[test]
fn the_largest_updates_and_a_markets_end_fit() {
    let mut stage = Stage::new(LocalMarket::open_on(TokenProgram::Token2022, PLAIN_TERMS));
    stage.market.must(USER, seed(100, 5_000 * USD));
    stage.client(async |client, keys| {
        let asks = Vec::from_iter((0..24).map(|number| order(Side::Sell, 1, 60 * USD + number)));
        for _ in 0..3 {
            client.update_orders(&keys.market, &replacing(&[], &asks)).await.unwrap();
        }
    });
    stage.market.set_clock(RETRIEVAL);
    stage.client(async |client, keys| {
        assert!(client.claim_all(&keys.market).await.unwrap().iter().all(|payout| payout.result.is_ok()));
        client.close_market(&keys.market, MissingAccounts::Create).await.unwrap();
    });
    assert_eq!((stage.recorded_fills(), stage.gain().1), ((0, 0), 0));
}

#[test]
fn creating_an_event_fits() {
    for (seats, has_tickets, transactions) in [(10_000_000, false, 2), (10_000_000, true, 2), (3, true, 1)] {
        let mut stage = Stage::new(LocalMarket::open_on(TokenProgram::Token2022, PLAIN_TERMS));
        stage.market.chain.add_box_office().unwrap();
        let (cash, cash_account) = (stage.market.cash_mint.address, stage.market.person(USER).cash_account);
        if seats > 3 {
            stage.market.chain.set_lamports(cash_account, 0);
        }
        let terms = SaleTerms::new(Lots(seats), Price(50 * USD));
        let mut event = NewEvent::new(&"n".repeat(64), GENESIS_TIME + 86_400, cash, terms);
        event.token_mint = has_tickets.then_some(stage.market.token_mint.address);
        let opened = stage.client(async |client, _| client.create_event(&event).await).unwrap();
        assert_eq!(stage.market.sale(&opened.sale).unwrap().unsold, Lots(seats));
        assert_eq!((stage.whole_record(), opened.outcomes.len()), (Vec::new(), transactions));
    }
}

#[test]
fn opening_a_sale_of_24_rungs_fits() {
    let mut stage = Stage::new(LocalMarket::open_on(TokenProgram::Token2022, PLAIN_TERMS));
    let (keys, cash) = (stage.market.sale_keys(USER), stage.market.person(USER).cash_account);
    stage.market.chain.set_lamports(cash, 0);
    let terms = SaleTerms::new(Lots(10_000_000), Price(50 * USD));
    stage.client(async |client, keys| client.open_sale(&keys.market, terms).await).unwrap();
    assert_eq!((stage.market.sale(&keys).unwrap().rungs.len(), stage.whole_record()), (24, Vec::new()));
}
