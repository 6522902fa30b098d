//! SPL Token and Token-2022, each as cash and as tokens, and wrapped SOL.

use anchor_spl::token::spl_token::native_mint;
use anchor_spl::token_2022::spl_token_2022::instruction::{self as token, AuthorityType};
use solana_sdk::account::Account;

use crate::support::*;

#[test]
fn either_program_in_either_role_gives_everyone_the_same() {
    use TokenProgram::{Token, Token2022};
    let mut chain = Chain::start();
    let pairs = [(Token, Token), (Token, Token2022), (Token2022, Token), (Token2022, Token2022)];
    let gains = pairs.map(|(cash, token)| {
        chain.set_time(GENESIS_TIME);
        let (cash, token) = (chain.new_mint(cash, 6), chain.new_mint(token, 0));
        let mut market = LocalMarket::create(&chain, cash, token, PLAIN_TERMS).unwrap();
        live(&mut market);
        market.wind_up();
        assert_eq!(total_gain(&mut market), Gain::default());
        CAST.map(|who| market.gain(who))
    });
    assert!(gains[0][0].tokens < 0 && gains.iter().all(|each| *each == gains[0]));
}

#[test]
fn a_lot_can_be_many_atoms() {
    let mut chain = Chain::start();
    let (cash, token) = (chain.new_mint(TokenProgram::Token, 0), chain.new_mint(TokenProgram::Token2022, 9));
    let terms = Terms { lot_size: Tokens(BILLION), ..PLAIN_TERMS };
    let mut market = LocalMarket::create(&chain, cash, token, terms).unwrap();
    live(&mut market);
    market.wind_up();
    assert_eq!(market.gain("scalper").tokens, -40 * i128::from(BILLION));
    assert_eq!(total_gain(&mut market), Gain::default());
}

const WRAPPED: u64 = 1_000_000 * USD;

/// Cash is wrapped SOL, whose transfers move lamports too.
fn wrapped_sol_market() -> LocalMarket {
    let mut chain = Chain::start();
    let template = chain.new_mint(TokenProgram::Token, native_mint::DECIMALS);
    chain.set_account(native_mint::ID, chain.account(template.address).unwrap());
    let (sol, token) =
        (Mint { address: native_mint::ID, ..template }, chain.new_mint(TokenProgram::Token, 0));
    let mut market = LocalMarket::create(&chain, sol, token, PLAIN_TERMS).unwrap();
    for owner in CAST.map(|who| market.person(who).owner) {
        chain.set_account(sol.account_of(owner), Account { lamports: WRAPPED, ..Account::default() });
        tokens::create_associated(&mut chain, owner, sol);
    }
    market
}

#[test]
fn wrapped_sol_lives_a_whole_life_and_no_lamport_is_lost() {
    let mut market = wrapped_sol_market();
    let (keys, holders) = (market.keys, CAST.map(|who| market.person(who)));
    let people = holders.iter().flat_map(|holder| [holder.owner, holder.cash_account]);
    let addresses: Vec<_> =
        people.chain(keys.state_accounts()).chain([keys.cash_vault, keys.token_vault]).collect();
    let total = |chain: &Chain| addresses.iter().map(|&address| chain.lamports(address)).sum::<u64>();
    let before = total(&market.chain);
    live(&mut market);
    market.wind_up();
    assert_eq!((total(&market.chain), market.chain.lamports(keys.cash_vault)), (before, 0));
}

#[test]
fn a_creator_cannot_keep_control_of_wrapped_sol_that_it_delivers() {
    let mut market = wrapped_sol_market();
    market.must("ann", seed(100, 5_000 * USD));
    market.advance_to(EXPIRY);
    let (keys, sol, ann) = (market.keys, market.cash_mint, market.person("ann"));
    let (program, creator, decoy) = (sol.program.id(), keys.creator, sol.account_of(keys.creator));
    let chain = &mut market.chain;
    let keep_closing =
        token::set_authority(&program, &decoy, Some(&creator), AuthorityType::CloseAccount, &creator, &[]);
    let keep_spending = token::approve(&program, &decoy, &creator, &creator, &[], u64::MAX);
    chain.send(&[keep_closing.unwrap(), keep_spending.unwrap()]).unwrap();
    tokens::give_away(chain, decoy, sol, creator, ann.owner);
    chain.send(&[CLAIM.delivery(&keys, creator, &Holder { cash_account: decoy, ..ann })]).unwrap();

    refusal_of(chain, &token::close_account(&program, &decoy, &creator, &creator, &[]).unwrap());
    let take =
        token::transfer_checked(&program, &decoy, &sol.address, &ann.cash_account, &creator, &[], 1, 9);
    refusal_of(chain, &take.unwrap());
}
