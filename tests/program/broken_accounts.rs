//! An owner's closed, frozen or given-away token account holds up nobody else, and loses its owner nothing.

use anchor_spl::token_2022::spl_token_2022::error::TokenError;
use anchor_spl::token_2022::spl_token_2022::extension::{ExtensionType, cpi_guard};
use anchor_spl::token_2022::spl_token_2022::instruction::reallocate;
use solana_sdk::account::Account;

use crate::support::tokens::{DAMAGES, Damage};
use crate::support::*;

/// Bob provides, leaves and bids, and then breaks both of his associated accounts. Everyone else trades on and is
/// paid. Returns his claims, which no keeper can deliver, and two new accounts of his.
fn stranded(chain: &mut Chain, program: TokenProgram, damage: Damage) -> (LocalMarket, Vec<Action>, Holder) {
    chain.set_time(GENESIS_TIME);
    let (cash, token) = (chain.new_mint(program, 6), chain.new_mint(program, 0));
    let mut market = LocalMarket::create(chain, cash, token, PLAIN_TERMS).unwrap();
    market.must("ann", seed(100, 5_000 * USD));
    market.must("bob", join(20, 0));
    market.must("bob", LIQUIDATE);
    market.must("bob", bid(2, 49 * USD));
    market.must("bob", bid(3, 10 * USD));
    let (keys, bob) = (market.keys, market.person("bob").owner);
    [cash, token].into_iter().for_each(|mint| tokens::damage(chain, bob, mint, damage));

    market.must("fan", sell(1));
    market.advance_to(EPOCH);
    market.must("fan", buy(4));
    market.advance_to(RETRIEVAL);
    market.must("ann", CLAIM);
    let claims: Vec<_> = all_claims(&market.engine()).into_iter().map(|(_, claim)| claim).collect();
    assert_eq!(claims.len(), 3);
    for claim in &claims {
        refusal_of(chain, &claim.delivery(&keys, chain.fee_payer(), &keys.holder(bob)));
    }
    let [cash_account, token_account] = [cash, token].map(|mint| chain.new_token_account(bob, mint, 0));
    (market, claims, Holder { owner: bob, cash_account, token_account })
}

#[test]
fn a_closed_or_frozen_token_account_stalls_nobody_and_its_owner_claims_to_another() {
    let chain = &mut Chain::start();
    for (program, damage) in DAMAGES {
        let (mut market, claims, bob) = stranded(chain, program, damage);
        assert!(market.close().unwrap_err().is(Error::ClaimsOutstanding), "{damage:?}");
        chain.advance_time(MAX_LIFE);
        claims.into_iter().for_each(|claim| drop(market.run_as(&bob, claim).unwrap()));
        assert_eq!(market.balances(&bob).tokens, Tokens(5));
        market.close().unwrap();
    }
}

#[test]
fn after_expiry_the_creator_closes_by_paying_into_another_account_of_the_owners() {
    let chain = &mut Chain::start();
    for (program, damage) in DAMAGES {
        let (mut market, claims, bob) = stranded(chain, program, damage);
        let (keys, creator) = (market.keys, market.person(CREATOR));
        market.set_clock(EXPIRY);
        for claim in claims {
            let to_itself = claim.delivery(&keys, keys.creator, &Holder { owner: bob.owner, ..creator });
            assert_refused(chain, &to_itself, Error::WrongDestination);
            chain.send(&[claim.delivery(&keys, keys.creator, &bob)]).unwrap();
        }
        assert_eq!(market.balances(&bob).tokens, Tokens(5));
        market.close().unwrap();
    }
}

#[test]
fn a_frozen_vault_does_not_hold_up_the_other_asset() {
    let mut market = pool(PLAIN_TERMS);
    let order = market.rests("fan", bid(3, 50 * USD));
    market.must("scalper", sell(1));
    tokens::freeze(&mut market.chain, market.keys.token_vault, market.token_mint);
    market.must("fan", Action::Cancel(order, Assets::Cash));
    assert_eq!(market.gain("fan"), Gain { cash: -50_000_000, tokens: 0 });
    market.advance_to(RETRIEVAL);
    let both = market.instruction("ann", CLAIM);
    refusal_of(&mut market.chain, &both);
    market.must("ann", Action::Claim(Assets::Cash));

    tokens::thaw(&mut market.chain, market.keys.token_vault, market.token_mint);
    market.wind_up();
    assert_eq!((market.gain("ann"), market.gain("fan").tokens), (Gain::default(), 1));
}

#[test]
fn a_token_account_in_which_nothing_moves_need_not_exist() {
    let mut market = pool(PLAIN_TERMS);
    let fan = market.person("fan").owner;
    tokens::close(&mut market.chain, fan, market.token_mint);
    let order = market.rests("fan", bid(3, 40 * USD));
    market.must("fan", cancel(order));
}

#[test]
fn an_owner_whose_wallet_is_emptied_or_becomes_a_program_cannot_keep_the_market_open() {
    let chain = Chain::start();
    let program = chain.account(anchor_spl::associated_token::ID).unwrap();
    for wallet in [Account::default(), program] {
        let mut market = reopen(&chain, PLAIN_TERMS);
        market.must("ann", seed(100, 5_000 * USD));
        let ann = market.person("ann").owner;
        market.chain.set_account(ann, wallet);
        market.pay_out().unwrap();
        market.close().unwrap();
        assert_eq!(market.gain("ann"), Gain::default());
    }
}

#[test]
fn an_account_with_the_cpi_guard_on_receives_but_cannot_pay() {
    let mut chain = Chain::start();
    let [cash, token] = [6, 0].map(|decimals| chain.new_mint(TokenProgram::Token2022, decimals));
    let mut market = LocalMarket::create(&chain, cash, token, PLAIN_TERMS).unwrap();
    market.must("ann", seed(100, 5_000 * USD));
    let (id, Holder { owner, token_account, .. }) = (token.program.id(), market.person("fan"));
    let grow = reallocate(&id, &token_account, &owner, &owner, &[], &[ExtensionType::CpiGuard]);
    let guard = cpi_guard::instruction::enable_cpi_guard(&id, &token_account, &owner, &[]);
    chain.send(&[grow.unwrap(), guard.unwrap()]).unwrap();

    market.must("fan", buy(1));
    let refusal = refusal_of(&mut chain, &market.instruction("fan", sell(1)));
    assert!(refusal.is(TokenError::CpiGuardTransferBlocked as u32), "{refusal}");
}
