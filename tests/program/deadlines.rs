//! Every deadline, one second before it, at it and one second after, by the chain's clock.

use crate::support::*;

/// Runs `check` on a pool made afresh, with the offset from the deadline.
fn around(check: impl Fn(&mut LocalMarket, i64)) {
    let chain = Chain::start();
    for offset in [-1, 0, 1] {
        let mut market = reopen(&chain, PLAIN_TERMS);
        market.must("ann", seed(100, 5_000 * USD));
        check(&mut market, offset);
    }
}

fn expect(market: &mut LocalMarket, instruction: Instruction, error: Option<Error>) {
    match error {
        Some(error) => assert_refused(&mut market.chain, &instruction, error),
        None => drop(market.chain.simulate(&[instruction]).unwrap()),
    }
}

/// What Ann can do until retrieval, and what she can do for ever, as long as no crank is due.
fn what_ann_can_do(market: &mut LocalMarket) -> (Vec<Instruction>, Vec<Instruction>) {
    let order = market.rests("ann", bid(1_000, 49 * USD));
    market.must("fan", sell(10));
    let (keys, ann) = (market.keys, market.person("ann"));
    let trading = [buy(1), sell(1), spend(99 * USD), ask(1, 99 * USD), join(1, 0), Action::TopUp(stake(1))];
    let trading = trading.into_iter().chain([cancel(order), Action::Stay]);
    let by_ann = |action: Action| action.instruction(&keys, &ann);
    (
        trading.map(by_ann).chain([keys.quote(Trade::buy(Lots(1)))]).collect(),
        vec![by_ann(CLAIM), by_ann(claim_order(order)), keys.view_position(ann.owner)],
    )
}

const REQUESTS: [Action; 3] = [vote(BILLION), floor(USD), REMOVE];

#[test]
fn a_boundary_is_due_from_its_second() {
    around(|market, offset| {
        let (trading, claiming) = what_ann_can_do(market);
        let requests = REQUESTS.map(|request| market.instruction("ann", request));
        let everything = [trading, claiming, requests.into()].concat();
        market.set_clock(EPOCH + offset);
        for instruction in everything.clone() {
            expect(market, instruction, (offset >= 0).then_some(Error::CrankDue));
        }
        market.advance_to(EPOCH + offset);
        assert_eq!(market.engine().state.boundaries_run, u64::from(offset >= 0));
        everything.into_iter().for_each(|instruction| expect(market, instruction, None));
    });
}

#[test]
fn requests_end_with_the_last_boundary() {
    around(|market, offset| {
        market.advance_to(RETRIEVAL - EPOCH + offset);
        for request in REQUESTS {
            let instruction = market.instruction("ann", request);
            expect(market, instruction, (offset >= 0).then_some(Error::NoBoundaryLeft));
        }
        market.must("ann", Action::Stay);
    });
}

#[test]
fn a_boundary_falls_strictly_before_retrieval() {
    let chain = Chain::start();
    for offset in [-1, 0, 1] {
        let mut market = reopen(&chain, Terms { epoch: RETRIEVAL + offset, ..PLAIN_TERMS });
        market.must("ann", seed(100, 5_000 * USD));
        assert_eq!(market.run("ann", REMOVE).is_ok(), offset < 0);
        market.advance_to(RETRIEVAL + 1);
        assert_eq!(market.engine().state.boundaries_run, u64::from(offset < 0));
    }
}

#[test]
fn trading_ends_and_the_auction_is_due_from_the_second_of_retrieval() {
    around(|market, offset| {
        let (trading, claiming) = what_ann_can_do(market);
        market.advance_to(RETRIEVAL - 1);
        market.set_clock(RETRIEVAL + offset);
        for before_the_crank in [Some(Error::CrankDue), None] {
            for instruction in trading.clone() {
                expect(market, instruction, (offset >= 0).then_some(Error::TradingClosed));
            }
            for instruction in claiming.clone() {
                expect(market, instruction, before_the_crank.filter(|_| offset >= 0));
            }
            market.advance_to(RETRIEVAL + offset);
        }
        assert_eq!(market.engine().state.phase() == Phase::Settled, offset >= 0);
    });
}

#[test]
fn from_the_second_of_expiry_no_boundary_or_auction_begins() {
    around(|market, offset| {
        market.must("fan", bid(5, 30 * USD));
        market.advance_to(EXPIRY + offset);
        assert_eq!(market.engine().state.boundaries_run, u64::from(offset < 0));
        market.wind_up();
        assert_eq!(market.gain("fan").tokens, if offset < 0 { 5 } else { 0 });
        assert_eq!(market.gain("ann") == Gain::default(), offset >= 0);
    });
}

#[test]
fn an_auction_that_began_before_expiry_is_finished_after_it() {
    around(|market, offset| {
        market.must("fan", bid(5, 30 * USD));
        market.advance_to(RETRIEVAL - 1);
        market.set_clock(EXPIRY - 2);
        assert_eq!(market.must("fan", Action::Crank(1)).returned(), Some(true));
        market.advance_to(EXPIRY + offset);
        market.wind_up();
        assert_eq!(market.gain("fan").tokens, 5);
    });
}

fn bid_until(market: &LocalMarket, seconds: i64, price: u64) -> Action {
    Action::Place(OrderRequest { good_till: Some(market.start + seconds), ..order(Side::Buy, 1, price) })
}

#[test]
fn an_order_is_good_through_its_last_second() {
    around(|market, offset| {
        let placing = bid_until(market, 60, 50 * USD);
        let order = market.rests("fan", placing);
        market.set_clock(60 + offset);
        for (action, error) in [
            (placing, (offset > 0).then_some(Error::GoodTillPassed)),
            (claim_order(order), (offset <= 0).then_some(Error::NothingToClaim)),
        ] {
            let instruction = market.instruction("fan", action);
            expect(market, instruction, error);
        }
        assert_eq!(market.fills("scalper", sell(1)).book_lots, Lots(u64::from(offset <= 0)));
    });
}

#[test]
fn boundaries_and_the_auction_judge_an_order_as_of_their_date_however_late_they_run() {
    around(|market, offset| {
        market.must("ann", vote(2 * BILLION));
        market.must("bob", bid_until(market, EPOCH + offset, 40 * USD));
        market.must("cat", bid_until(market, RETRIEVAL + offset, 10 * USD));
        market.advance_to(EPOCH + 600);
        market.advance_to(RETRIEVAL + 600);
        market.wind_up();
        assert_eq!(["bob", "cat"].map(|who| market.gain(who).tokens), [i128::from(offset >= 0); 2]);
    });
}

#[test]
fn a_market_is_created_only_before_its_retrieval() {
    around(|market, offset| {
        let keys = LocalMarket::planned(&market.chain, market.cash_mint, market.token_mint).keys;
        market.set_clock(RETRIEVAL + offset);
        expect(
            market,
            keys.create_market("Late", PLAIN_TERMS),
            (offset >= 0).then_some(Error::RetrievalPassed),
        );
    });
}

#[test]
fn from_the_second_of_expiry_the_creator_may_deliver_to_any_account_of_the_owners() {
    around(|market, offset| {
        market.advance_to(RETRIEVAL);
        let (keys, ann) = (market.keys, market.person("ann"));
        let cash_account = market.chain.new_token_account(ann.owner, market.cash_mint, 0);
        let delivery = |caller| CLAIM.delivery(&keys, caller, &Holder { cash_account, ..ann });
        market.set_clock(EXPIRY + offset);
        expect(market, delivery(keys.creator), (offset < 0).then_some(Error::WrongDestination));
        expect(market, delivery(market.chain.fee_payer()), Some(Error::WrongDestination));
    });
}

#[test]
fn a_chain_clock_that_steps_back_an_hour_repeats_and_reopens_nothing() {
    let mut market = pool(Terms { guard: true, ..PLAIN_TERMS });
    market.advance_to(2 * EPOCH);
    market.advance_to(EPOCH);
    market.must("fan", buy(3));
    market.advance_to(2 * EPOCH);
    assert_eq!(market.engine().state.boundaries_run, 1);

    market.advance_to(RETRIEVAL);
    market.advance_to(RETRIEVAL - EPOCH);
    market.refuses("fan", buy(1), Error::TradingClosed);
    market.must("ann", CLAIM);
    market.close().unwrap();
}
