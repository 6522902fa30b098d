//! The last claims, closing, and where the rent goes.

use lastcall_sandbox::chain::WALLET_LAMPORTS;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use solana_sdk::rent::Rent;

use crate::support::*;

fn kept_rent() -> u64 {
    Rent::default().minimum_balance(0)
}

#[test]
fn any_order_of_claims_pays_the_same_and_empties_the_vaults() {
    let (chain, random) = (Chain::start(), &mut ChaCha8Rng::seed_from_u64(0));
    let outcomes = [(); 12].map(|()| {
        let mut market = reopen(&chain, PLAIN_TERMS);
        live(&mut market);
        market.advance_to(RETRIEVAL);
        let one_asset = |(owner, claim)| {
            [Assets::Cash, Assets::Tokens].map(|assets| match claim {
                Action::ClaimOrder(order, _) => (owner, Action::ClaimOrder(order, assets)),
                _ => (owner, Action::Claim(assets)),
            })
        };
        let mut claims: Vec<_> = all_claims(&market.engine()).into_iter().flat_map(one_asset).collect();
        claims.shuffle(random);
        for (owner, claim) in claims {
            // Refused where nothing of that asset is owed.
            let _ = market.run_as(&market.keys.holder(owner), claim);
        }
        let dust = market.vaults();
        assert!(dust.tokens.is_zero() && dust.cash < Cash(10), "{dust:?} is left");
        market.close().unwrap();
        CAST.map(|who| market.gain(who))
    });
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]));
}

#[test]
fn it_closes_only_when_it_is_over_and_owes_nothing() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    market.set_clock(EXPIRY);
    assert!(market.close().unwrap_err().is(Error::NotSettled));
    market.wind_up();

    for last in [seed(1, USD), bid(1, USD), ask(1, USD)] {
        let mut market = reopen(&market.chain, PLAIN_TERMS);
        market.must("ann", last);
        market.advance_to(EXPIRY + MAX_LIFE);
        assert!(market.close().unwrap_err().is(Error::ClaimsOutstanding));
        market.wind_up();
        assert_eq!(market.gain("ann"), Gain::default());
    }
}

#[test]
fn a_finished_market_keeps_only_the_rent_of_one_empty_account() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    live(&mut market);
    let (keys, owners) = (market.keys, CAST.map(|who| market.person(who).owner));
    let addresses = [&keys.state_accounts()[..], &[keys.cash_vault, keys.token_vault]].concat();
    for account in addresses.iter().map(|&address| market.chain.account(address).unwrap()) {
        assert_eq!(account.lamports, Rent::default().minimum_balance(account.data.len()));
    }

    market.pay_out().unwrap();
    market.close().unwrap();
    let mut all = addresses.into_iter().chain(owners.map(|owner| keys.provider(&owner)));
    assert!(all.all(|address| market.chain.account(address).is_some() == (address == keys.ladder)));
    assert_eq!(market.chain.lamports(keys.ladder), kept_rent());
    let lamports: u64 = owners.iter().map(|&owner| market.chain.lamports(owner)).sum();
    assert_eq!(lamports, owners.len() as u64 * WALLET_LAMPORTS - kept_rent());
}

#[test]
fn a_payer_funds_new_rows_the_owner_gets_its_accounts_rent_and_the_creator_the_rest() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    let (keys, ann, payer) = (market.keys, market.person("ann"), market.chain.new_wallet());
    let floor = FloorRequest { floor: Price(USD), min_spot: Price::ZERO };
    let instructions = [
        keys.deposit(&ann, payer, DepositRequest::new(Lots(10), Cash(500 * USD))),
        keys.set_floor(ann.owner, payer, floor),
        keys.place_order(&ann, payer, order(Side::Buy, 1, USD)),
    ];
    market.chain.send(&instructions).unwrap();
    assert_eq!(market.chain.lamports(ann.owner), WALLET_LAMPORTS);
    let paid = WALLET_LAMPORTS - market.chain.lamports(payer);
    let deposit = market.chain.lamports(keys.provider(&ann.owner));

    market.wind_up();
    assert_eq!(market.chain.lamports(ann.owner), WALLET_LAMPORTS + deposit);
    assert_eq!(market.chain.lamports(keys.creator), WALLET_LAMPORTS + paid - deposit - kept_rent());
}

#[test]
fn a_freed_row_is_reused_without_rent() {
    let mut market = pool(PLAIN_TERMS);
    let order = market.rests("fan", bid(1, USD));
    market.must("fan", cancel(order));
    market.must("bob", bid(1, USD));
    let bob = market.person("bob").owner;
    assert_eq!(market.chain.lamports(bob), WALLET_LAMPORTS);
}

#[test]
fn a_closed_market_stays_closed_even_if_it_is_funded_again_at_once() {
    let mut market = pool(PLAIN_TERMS);
    market.pay_out().unwrap();
    let (keys, creator) = (market.keys, market.person(CREATOR));
    let mut instructions = vec![keys.close_market(creator.owner, &creator)];
    instructions.extend(keys.state_accounts().map(|address| {
        anchor_lang::solana_program::system_instruction::transfer(&creator.owner, &address, 100_000_000)
    }));
    market.chain.send(&instructions).unwrap();
    assert!(keys.state_accounts().iter().all(|&address| market.chain.data(address).is_empty()));
    refusal_of(&mut market.chain, &keys.crank(1));
}

#[test]
fn an_invited_pool_closes_once_its_unused_invitations_are_claimed_and_their_rent_goes_to_the_invited() {
    let mut market = invited_pool(&Chain::start(), PLAIN_TERMS);
    market.must("bob", Action::Invite);
    let (keys, bob) = (market.keys, market.person("bob").owner);
    let rent = market.chain.lamports(keys.provider(&bob));
    market.advance_to(RETRIEVAL);
    market.must("ann", CLAIM);
    assert!(market.close().unwrap_err().is(Error::ClaimsOutstanding));

    // Nothing is paid, so no token account is needed.
    tokens::close(&mut market.chain, bob, market.cash_mint);
    tokens::close(&mut market.chain, bob, market.token_mint);
    let before = market.chain.lamports(bob);
    market.pay_out().unwrap();
    market.close().unwrap();
    assert_eq!(market.chain.lamports(bob), before + rent);
}
