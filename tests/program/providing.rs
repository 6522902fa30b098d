//! Depositing, topping up, voting, floors, exits and claims.

use lastcall_client::decode_provider;

use crate::support::*;

#[test]
fn a_deposit_enters_at_the_pools_ratio_within_its_bounds() {
    let mut market = pool(Terms { min_deposit: Lots(10), ..PLAIN_TERMS });
    let (spot, cash) = (market.engine().state.spot(), Cash(500 * USD));
    let within = |min_cash, max_cash| Action::Deposit(DepositRequest { min_cash, max_cash, ..stake(10) });
    let due = market.engine().state.deposit_cash(Lots(10)).unwrap();
    assert!((cash..=cash + Cash(1)).contains(&due));
    market.refuses("bob", join(9, 0), Error::DepositTooSmall);
    market.refuses("bob", within(Cash::ZERO, due - Cash(1)), Error::CashAboveBound);
    market.refuses("bob", within(due + Cash(1), Cash::MAX), Error::CashBelowBound);
    market.must("bob", within(due, due));
    assert_eq!(market.gain("bob"), Gain { cash: -i128::from(due.0), tokens: -10 });
    assert_eq!(market.engine().state.spot(), spot);
}

#[test]
fn either_instruction_tops_up_and_keeps_the_vote_and_floor() {
    let mut market = pool(PLAIN_TERMS);
    let request = DepositRequest { vote: Some(Exponent(2 * BILLION)), floor: Price(40 * USD), ..stake(10) };
    market.must("ann", Action::TopUp(request));
    market.must("ann", Action::Deposit(request));
    let position = market.position("ann").unwrap();
    assert_eq!((position.lots.whole, position.vote, position.floor), (120, PLAIN_TERMS.c, Price::ZERO));
    assert_eq!(market.engine().state.providers, 1);
}

#[test]
fn fees_follow_shares_and_can_be_claimed_at_any_time() {
    let mut market = pool(PLAIN_TERMS);
    market.must("bob", join(300, 0));
    // 80 of 400 lots move 5,000 in cash, whose fee is 15.
    market.must("fan", buy(80));
    for (who, fees) in [("ann", 3_750_000), ("bob", 11_250_000)] {
        let (before, shown) = (market.gain(who).cash, market.position(who).unwrap().claimable.cash.0);
        assert!(shown.abs_diff(fees) <= 1, "{who} is owed {shown}");
        market.must(who, CLAIM);
        assert_eq!(market.gain(who).cash - before, shown.into());
        market.refuses(who, CLAIM, Error::NothingToClaim);
    }
}

#[test]
fn requests_wait_for_the_boundary_and_a_later_one_replaces_an_earlier() {
    let mut market = pool(PLAIN_TERMS);
    for request in [vote(4 * BILLION), floor(45 * USD), LIQUIDATE] {
        market.must("ann", request);
    }
    for request in [vote(2 * BILLION), floor(20 * USD), exit(ExitKind::Remove, 250_000_000)] {
        market.must("ann", request);
    }
    let waiting = market.position("ann").unwrap();
    assert!(waiting.vote_waits && waiting.exit.is_some() && waiting.floor.is_zero());
    assert_eq!(market.engine().state.curve.c, PLAIN_TERMS.c);

    market.advance_to(EPOCH);
    let position = market.position("ann").unwrap();
    assert_eq!((position.floor, position.next_floor, position.exit), (Price(20 * USD), None, None));
    assert_eq!((position.lots.whole, position.claimable), (75, amounts(1_250 * USD, 25)));
    assert_eq!(market.engine().state.curve.c, Exponent(2 * BILLION));
}

#[test]
fn staying_withdraws_an_exit() {
    let mut market = pool(PLAIN_TERMS);
    market.must("ann", Action::Stay);
    market.must("ann", REMOVE);
    market.must("ann", Action::Stay);
    market.advance_to(EPOCH);
    assert_eq!(market.position("ann").unwrap().lots.whole, 100);
}

#[test]
fn a_floor_freezes_its_provider_on_the_way_down_and_thaws_it_on_the_way_up() {
    let mut market = pool(NO_FEE);
    market.must("bob", join(100, 32 * USD));
    market.must("fan", sell(120));
    // Spot falls to 32 when each provider holds 125 lots and 4,000 in cash.
    let frozen = market.position("bob").unwrap();
    assert!(frozen.frozen && frozen.lots.whole == 125 && frozen.cash.0.abs_diff(4_000 * USD) <= 1);
    market.must("fan", buy(120));
    assert!(!market.position("bob").unwrap().frozen);
}

#[test]
fn a_liquidation_sells_down_to_its_bound_unless_the_boundary_starts_below_it() {
    let mut market = pool(NO_FEE);
    let (kind, portion) = (ExitKind::Liquidate, ExitRequest::WHOLE);
    for (who, min_spot) in [("bob", 45 * USD), ("cat", 51 * USD)] {
        market.must(who, join(25, 0));
        market.must(who, Action::RequestExit(ExitRequest { kind, portion, min_spot: Price(min_spot) }));
    }
    market.advance_to(EPOCH);
    market.must("bob", CLAIM);
    market.must("cat", CLAIM);
    let (bob, cat) = (market.gain("bob"), market.gain("cat"));
    // The sixth lot would fetch 44.92.
    assert!(bob.tokens == -5 && bob.cash.abs_diff(238_095_238) <= 2, "{bob:?}");
    assert!(cat.tokens == 0 && cat.cash.abs() <= 1, "{cat:?}");
}

#[test]
fn the_provider_account_keeps_totals_closes_with_the_last_claim_and_can_open_again() {
    let mut market = pool(PLAIN_TERMS);
    let ann = market.person("ann").owner;
    let address = market.keys.provider(&ann);
    market.must("ann", REMOVE);
    market.advance_to(EPOCH);
    market.must("ann", Action::Claim(Assets::Tokens));
    let provider = decode_provider(&market.chain.data(address)).unwrap();
    assert_eq!((provider.market, provider.owner), (market.keys.market, ann));
    assert_eq!((provider.deposited, provider.claimed), (amounts(5_000 * USD, 100), amounts(0, 100)));

    // Bob takes the row that Ann frees, in the transaction in which she comes back.
    let steps = [("ann", CLAIM), ("bob", seed(10, 70 * USD)), ("ann", join(5, 0))];
    let instructions = steps.map(|(who, action)| market.instruction(who, action));
    market.chain.send(&instructions).unwrap();
    assert_eq!(["ann", "bob"].map(|who| market.position(who).unwrap().lots.whole), [5, 10]);
    assert_eq!(decode_provider(&market.chain.data(address)).unwrap().claimed, Amounts::ZERO);
}

#[test]
fn someone_who_is_no_provider_is_told_so() {
    let mut market = pool(PLAIN_TERMS);
    for action in [Action::TopUp(stake(1)), vote(BILLION), floor(USD), REMOVE, Action::Stay, CLAIM] {
        market.refuses("fan", action, Error::NotAProvider);
    }
    assert!(market.position("fan").unwrap_err().is(Error::NotAProvider));
}

#[test]
fn providers_leave_a_sold_out_or_all_frozen_pool() {
    let chain = Chain::start();
    for (emptying, is_frozen) in [(buy(1_000), false), (sell(1_000), true)] {
        for way_out in [REMOVE, LIQUIDATE] {
            let mut market = reopen(&chain, PLAIN_TERMS);
            let first = DepositRequest {
                floor: Price(40 * USD),
                ..DepositRequest::new(Lots(100), Cash(5_000 * USD))
            };
            market.must("ann", Action::Deposit(first));
            market.must("bob", join(33, 30 * USD));
            market.must("fan", emptying);
            market.refuses("fan", emptying, Error::NothingFilled);
            assert_eq!(market.position("ann").unwrap().frozen, is_frozen);

            market.must("ann", way_out);
            market.must("bob", way_out);
            market.advance_to(EPOCH);
            market.must("ann", CLAIM);
            market.must("bob", CLAIM);
            // Their fractions of a ticket wait for the auction.
            let left = market.vaults();
            assert!(left.cash <= Cash(5) && left.tokens <= Tokens(1), "{left:?} after {way_out:?}");
            market.wind_up();
        }
    }
}
