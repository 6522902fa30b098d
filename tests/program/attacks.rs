//! What a stranger tries on an honest provider with 400 tickets at 50, at the clients' default terms. Where only
//! the signer's bound stops it, the test also shows the loss without that bound.

use lastcall_engine::defaults::{self, SLIPPAGE_BPS};

use crate::support::crowd::{Crowd, LOWEST_BID, NEARLY_FULL_BOOKS, stranger};
use crate::support::show::*;
use crate::support::*;

#[test]
fn a_lower_floor_does_not_thaw_its_provider_into_a_crashed_pool() {
    let attack = |is_bounded: bool| {
        let mut market = with_a_stranger_inside();
        let request = defaults::floor_request_at(&market.position("ann").unwrap(), Price::ZERO, None);
        let min_spot = if is_bounded { request.min_spot } else { Price::ZERO };
        market.set_floor("ann", FloorRequest { min_spot, ..request }).unwrap();

        market.set_clock(default_terms().epoch - 1);
        market.trade("mallory", Trade::sell(Lots(CRASH))).unwrap();
        market.wait_until(default_terms().epoch).unwrap();
        market.trade("mallory", Trade::buy(Lots(TICKETS + CRASH - 10))).unwrap();
        part_of_own_curve(&mut market, "ann", TICKETS)
    };
    assert!(attack(false) < 50, "without a bound, Ann keeps {} thousandths", attack(false));
    assert!(attack(true) >= 1_000, "Ann keeps {} thousandths", attack(true));
}

#[test]
fn a_deposit_does_not_enter_a_crashed_pool() {
    let mut market = with_a_stranger_inside();
    let unbounded = DepositRequest::new(Lots(100), Cash(101 * PRICE));
    let bounded = defaults::with_min_cash(&market.engine().state, unbounded, SLIPPAGE_BPS);
    market.trade("mallory", Trade::sell(Lots(CRASH))).unwrap();
    assert!(market.deposit("bob", bounded).unwrap_err().is(Error::CashBelowBound));

    market.deposit("bob", unbounded).unwrap();
    market.trade("mallory", Trade::buy(Lots(130))).unwrap();
    assert!(part_of_own_curve(&mut market, "bob", 100) < 10);
}

#[test]
fn a_stranger_who_deposits_first_does_not_set_a_bounded_deposits_ratio() {
    let mut market = LocalMarket::open(default_terms());
    let first = DepositRequest::new(Lots(TICKETS), Cash(TICKETS * PRICE));
    let bounded = defaults::with_min_cash(&market.engine().state, first, SLIPPAGE_BPS);
    market.deposit("mallory", DepositRequest::new(Lots(1), Cash(1))).unwrap();
    assert!(market.deposit("ann", bounded).unwrap_err().is(Error::CashBelowBound));
}

#[test]
fn a_dragged_average_sells_no_liquidated_ticket_under_its_min_spot() {
    let mut market = with_a_stranger_inside();
    let request =
        ExitRequest { kind: ExitKind::Liquidate, portion: ExitRequest::WHOLE, min_spot: Price(FLOOR) };
    market.request_exit("ann", request).unwrap();

    // The average is geometric, so a deep crash need not be a long one.
    market.trade("mallory", Trade::sell(Lots(1_000_000))).unwrap();
    market.set_clock(130);
    market.trade("mallory", Trade::buy(Lots(1_000_000))).unwrap();
    market.place("mallory", order(Side::Buy, TICKETS, 10 * USD)).unwrap();
    market.place("fan", order(Side::Buy, 3, 46 * USD)).unwrap();
    market.wait_until(default_terms().epoch).unwrap();

    market.claim("ann").unwrap();
    assert_eq!(market.gain("ann").tokens, -3, "only the fan's bid is above her bound");
    assert!(market.gain("ann").cash >= i128::from(3 * 46 * USD));
}

#[test]
fn an_exit_that_would_leave_dust_takes_everything() {
    for (kind, portion, stays) in [
        (ExitKind::Remove, ExitRequest::WHOLE - 1, false),
        (ExitKind::Liquidate, ExitRequest::WHOLE - 1, false),
        (ExitKind::Remove, ExitRequest::WHOLE / 100 * 91, false),
        (ExitKind::Remove, ExitRequest::WHOLE / 100 * 90, true),
    ] {
        let mut market = LocalMarket::open(Terms { min_deposit: Lots(10), ..default_terms() });
        market.deposit("mallory", DepositRequest::new(Lots(100), Cash(826_000_000 * USD))).unwrap();
        market.request_exit("mallory", ExitRequest { kind, portion, min_spot: Price::ZERO }).unwrap();
        market.wait_until(default_terms().epoch).unwrap();
        assert_eq!(market.position("mallory").unwrap().providing, stays, "{kind:?} of {portion}");

        // With the dust gone, the next deposit sets the ratio.
        let honest = market.deposit("ann", DepositRequest::new(Lots(TICKETS), Cash(TICKETS * PRICE)));
        assert_eq!(honest.is_ok(), !stays);
    }
}

#[test]
fn a_signed_sale_cannot_meet_other_terms_at_the_same_address() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    let sale = SellRequest { lots: Lots(1), limit: None, min_lots: Lots(1), min_cash: Cash(60 * USD) };
    let signed = market.instruction("fan", Action::Trade(Trade::Sell(sale)));
    market.pay_out().unwrap();

    let (keys, creator) = (market.keys, market.person(CREATOR));
    let later = PLAIN_TERMS.retrieval + EPOCH;
    let terms = Terms { lot_size: Tokens(100), retrieval: later, expiry: later + EPOCH, ..PLAIN_TERMS };
    let close = keys.close_market(creator.owner, &creator);
    let reopenings = [keys.create_market("Trap", terms), keys.create_invited_market("Trap", terms)];
    let trap = bid(1, 60 * USD).instruction(&keys, &creator);
    for reopen in &reopenings {
        let refusal = market.chain.send(&[close.clone(), reopen.clone(), trap.clone()]).unwrap_err();
        assert!(refusal.is(Error::AddressRetired), "{refusal}");
    }
    market.chain.send(&[close]).unwrap();
    for reopen in &reopenings {
        assert_refused(&mut market.chain, reopen, Error::AddressRetired);
    }
    refusal_of(&mut market.chain, &signed);
    assert_eq!(market.gain("fan"), Gain::default());
}

#[test]
fn a_book_full_of_low_bids_does_not_keep_a_better_one_from_the_auction() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    NEARLY_FULL_BOOKS.enter(&mut market);
    market.deposit("ann", DepositRequest::new(Lots(1), Cash(PRICE))).unwrap();
    market.place("mallory", order(Side::Buy, 1, 11 * USD)).unwrap();
    market.refuses("fan", bid(2, 45 * USD), Error::BookFull);

    let squatter = market.keys.holder(stranger(0));
    market.chain.fund(squatter.owner, market.cash_mint, 0);
    let entry =
        [market.keys.put_out_order(&squatter, LOWEST_BID), market.instruction("fan", bid(2, 45 * USD))];
    market.chain.send(&entry).unwrap();
    assert_eq!(market.chain.token_balance(squatter.cash_account), 10 * USD + 1);

    market.wait_until(RETRIEVAL).unwrap();
    market.claim("ann").unwrap();
    assert_eq!(market.gain("ann"), Gain { cash: i128::from(45 * USD), tokens: -1 });
}

#[test]
fn lapsed_bids_behind_a_live_one_stop_an_all_or_none_sale_only_until_anyone_clears_them() {
    let mut market = pool(PLAIN_TERMS);
    let mut crowd = Crowd::of(&market);
    crowd.must(0, bid(1, PRICE));
    (0..1_000).for_each(|_| crowd.must(0, fleeting_bid(PRICE, crowd.now)));
    crowd.enter(&mut market);
    market.wait_until(1).unwrap();

    let sale = SellRequest { lots: Lots(5), limit: None, min_lots: Lots(5), min_cash: Cash::ZERO };
    assert!(market.trade("fan", Trade::Sell(sale)).unwrap_err().is(Error::TooFewLots));
    let cleared = market.chain.send(&[market.keys.clear_lapsed(Side::Buy, 0)]).unwrap();
    assert_eq!(cleared.returned(), Some(1_000u32));
    assert_eq!(market.trade("fan", Trade::Sell(sale)).unwrap().lots, Lots(5));
}
