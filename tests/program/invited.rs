//! Invited pools: who may provide, and requests that take effect at once.

use lastcall::events::{Invited, MarketCreated};
use lastcall_sandbox::chain::WALLET_LAMPORTS;

use crate::support::crowd::Crowd;
use crate::support::*;

const DOUBLE: Change = Change::Vote(Exponent(2 * BILLION));

fn market() -> LocalMarket {
    invited_pool(&Chain::start(), PLAIN_TERMS)
}

#[test]
fn its_creator_is_invited_and_deposits_in_the_transaction_that_creates_it() {
    let mut market = plan(&Chain::start());
    let (keys, first) = (market.keys, seed(100, 5_000 * USD));
    let instructions = [keys.create_invited_market("Show", PLAIN_TERMS), market.instruction(CREATOR, first)];
    let receipt = market.chain.send(&instructions).unwrap();
    assert_eq!(receipt.events::<MarketCreated>().len(), 1);
    assert_eq!(receipt.events::<Invited>().pop().unwrap().owner, keys.creator);

    let mut engine = OwnedMarket::new_invited(&PLAIN_TERMS, keys.creator.as_array(), GENESIS_TIME).unwrap();
    first.apply(&mut engine, keys.creator, GENESIS_TIME).unwrap();
    market.assert_matches(&engine);
}

#[test]
fn only_the_creator_invites() {
    let mut market = market();
    let (ann, bob) = (market.person("ann").owner, market.person("bob").owner);
    let mut by_ann = market.keys.invite(ann, bob);
    by_ann.accounts[0].pubkey = ann;
    assert_refused(&mut market.chain, &by_ann, Error::WrongCreator);
    market.refuses("bob", join(5, 0), Error::NotInvited);
    assert_eq!(market.fills("bob", buy(5)).lots, Lots(5));

    market.must("bob", Action::Invite);
    market.refuses("bob", vote(BILLION), Error::NotAProvider);
    market.must("bob", join(5, 0));
    assert_eq!(market.chain.lamports(bob), WALLET_LAMPORTS, "the invitation paid the rent");
}

#[test]
fn an_invitation_is_for_good_and_repeating_it_changes_nothing() {
    let mut market = market();
    market.must("bob", Action::Invite);
    market.must("bob", join(5, 0));
    let before = market.engine();
    market.must("bob", Action::Invite);
    market.assert_matches(&before);

    market.must("bob", REMOVE);
    market.advance_to(0);
    market.must("bob", CLAIM);
    assert_eq!(market.gain("bob").tokens, 0);
    market.must("bob", join(7, 0));
    market.wind_up();
}

#[test]
fn lamports_sent_to_a_provider_address_are_no_invitation_and_do_not_block_one() {
    let mut market = market();
    let bob = market.person("bob").owner;
    market.chain.set_lamports(market.keys.provider(&bob), 50_000_000);
    market.refuses("bob", join(5, 0), Error::NotInvited);
    market.must("bob", Action::Invite);
    market.must("bob", join(5, 0));
}

#[test]
fn nothing_trades_between_a_request_and_its_effect() {
    let chain = Chain::start();
    for request in [vote(2 * BILLION), floor(60 * USD), LIQUIDATE, within(DOUBLE, 49 * USD, 51 * USD)] {
        let mut market = invited_pool(&chain, PLAIN_TERMS);
        market.must("ann", request);
        for action in [buy(1), sell(1), bid(1, USD), ask(1, 99 * USD)] {
            market.refuses("fan", action, Error::CrankDue);
        }
        market.refuses("ann", Action::Stay, Error::CrankDue);
        market.advance_to(0);
        assert_eq!(market.engine().state.boundaries_run, 1);
        market.must("fan", bid(1, USD));
    }
}

#[test]
fn a_request_and_its_crank_share_a_transaction_that_a_moved_spot_refuses() {
    let mut market = market();
    let signed = [within(DOUBLE, 49 * USD, 51 * USD), CRANK].map(|action| market.instruction("ann", action));
    for (there, back, error) in
        [(buy(2), sell(2), Error::SpotAboveBound), (sell(2), buy(2), Error::SpotBelowBound)]
    {
        market.must("fan", there);
        assert!(market.chain.send(&signed).unwrap_err().is(error));
        market.must("fan", back);
    }
    assert_eq!(market.chain.send(&signed).unwrap().returned(), Some(false));
    assert!(market.engine().state.spot().unwrap().fixed().whole.abs_diff(25 * USD) <= 1);
}

#[test]
fn time_and_deposits_bring_no_boundary_and_requests_are_accepted_until_retrieval() {
    let mut market = market();
    market.set_clock(RETRIEVAL - 1);
    market.must("ann", Action::TopUp(stake(1)));
    market.must("fan", buy(1));
    assert_eq!(market.engine().state.boundaries_run, 0);

    // Nobody cranks the vote in time, and it still runs before the auction.
    market.must("ann", vote(2 * BILLION));
    market.advance_to(RETRIEVAL);
    assert_eq!(market.engine().state.curve.c, Exponent(2 * BILLION));
    market.refuses("ann", vote(BILLION), Error::TradingClosed);
    market.wind_up();
}

#[test]
fn a_request_among_two_hundred_partners_is_done_in_its_own_transaction() {
    let mut market = market();
    let mut crowd = Crowd::of(&market);
    for number in 0..200 {
        crowd.must(number, Action::Invite);
        crowd.must(number, join(5, (20 + number as u64 % 25) * USD));
    }
    crowd.enter(&mut market);
    let request = [vote(1_100_000_000), CRANK].map(|action| market.instruction("ann", action));
    assert_eq!(market.chain.send(&request).unwrap().returned(), Some(false));
}
