//! Whatever a stranger does to the market or to the sale's accounts, the organiser gets everything.

use anchor_lang::AnchorSerialize;
use anchor_spl::token::spl_token;
use anchor_spl::token_2022::spl_token_2022::instruction::{self as token, AuthorityType};
use anchor_spl::token_2022::spl_token_2022::native_mint;
use box_office::sales::events::Recovered;
use lastcall_sandbox::chain::WALLET_LAMPORTS;
use solana_sdk::rent::Rent;
use solana_system_interface::instruction::create_account;

use super::*;

/// Three seats have sold, and the auction has sold 30 more at the reserve. Returns the revenue too.
fn after_the_auction() -> (Show, i128) {
    let mut show = Show::open(40);
    let first = show.market.fills("fan", buy(3)).cash.0;
    show.market.must("tour", bid(30, 20 * USD));
    show.market.advance_to(RETRIEVAL);
    (show, (first + 30 * USD).into())
}

#[test]
fn claims_that_are_delivered_unasked_change_no_price_and_reach_the_organiser() {
    let mut show = Show::open(40);
    let paid = show.market.fills("fan", buy(5)).cash;
    show.deliver_claims(show.keeper, show.own);
    assert_eq!(show.market.balances(&show.own), Amounts::of_cash(paid));
    // These take the rows that the sale's first two asks had.
    show.market.must("fan", ask(1, 900 * USD));
    show.market.must("fan", ask(1, 901 * USD));
    show.reprice_in(1);
    show.assert_priced_for(1, 35);
    show.must(show.end());
    assert_eq!(show.gain(), (paid.0.into(), -5));
    assert_eq!(show.market.engine().queue(Side::Sell).best_first().len(), 2);
}

#[test]
fn the_market_may_be_wound_up_and_closed_before_the_sale() {
    let (mut show, revenue) = after_the_auction();
    show.market.pay_out().unwrap();
    show.market.close().unwrap();
    // Lamports make an account at the closed market's address again.
    show.market.chain.set_lamports(show.keys.market, 1_000_000_000);
    show.must(show.collect(Assets::Cash));
    assert_eq!(show.gain(), (revenue, -40));
    show.must(show.close());
    assert_eq!(show.gain(), (revenue, -33));
    assert!(show.has_closed());
}

/// One that the creator first sets a delegate and a close authority on, and then gives to the sale.
fn planted_account(show: &mut Show, mint: Mint) -> Pubkey {
    let (creator, program) = (show.market.keys.creator, mint.program.id());
    let account = show.market.chain.new_token_account(creator, mint, 0);
    let set = |kind, to| token::set_authority(&program, &account, Some(&to), kind, &creator, &[]).unwrap();
    show.must(token::approve(&program, &account, &creator, &creator, &[], u64::MAX).unwrap());
    show.must(set(AuthorityType::CloseAccount, creator));
    show.must(set(AuthorityType::AccountOwner, show.keys.sale));
    account
}

#[test]
fn what_the_creator_delivers_into_an_odd_account_is_recovered_even_after_the_sale_has_closed() {
    for closes_first in [false, true] {
        let (mut show, revenue) = after_the_auction();
        let (creator, mints) = (show.market.keys.creator, [show.market.cash_mint, show.market.token_mint]);
        let [cash_account, token_account] = mints.map(|mint| planted_account(&mut show, mint));
        show.market.set_clock(EXPIRY);
        show.deliver_claims(creator, Holder { cash_account, token_account, ..show.own });
        if closes_first {
            show.must(show.close());
        }
        assert_eq!(show.gain(), (0, -40));

        let thief = show.market.person(CREATOR);
        let ways = [
            (cash_account, thief.cash_account, show.organiser.cash_account),
            (token_account, thief.token_account, show.organiser.token_account),
        ];
        for (mint, (source, stolen, due)) in mints.into_iter().zip(ways) {
            let (program, amount) = (mint.program.id(), show.market.chain.token_balance(source));
            let take = token::transfer_checked(
                &program,
                &source,
                &mint.address,
                &stolen,
                &creator,
                &[],
                1,
                mint.decimals,
            );
            refusal_of(&mut show.market.chain, &take.unwrap());
            refusal_of(
                &mut show.market.chain,
                &token::close_account(&program, &source, &creator, &creator, &[]).unwrap(),
            );
            show.refuses(
                show.keys.recover(creator, &mint.into(), source, stolen),
                BoxOfficeError::WrongDestination,
            );
            let receipt = show.must(show.keys.recover(show.keeper, &mint.into(), source, due));
            assert_eq!(
                receipt.events::<Recovered>(),
                [Recovered { sale: show.keys.sale, mint: mint.address, amount }]
            );
        }
        assert_eq!(show.gain(), (revenue, -33));
    }
}

/// Closing a wrapped account pays out its balance, so a close authority that survived would be a way to steal.
#[test]
fn wrapped_sol_in_an_odd_account_is_safe_from_whoever_made_it() {
    for (program, address) in
        [(TokenProgram::Token, spl_token::native_mint::ID), (TokenProgram::Token2022, native_mint::ID)]
    {
        let mut show = Show::open(1);
        let (chain, creator, id) = (&mut show.market.chain, show.market.keys.creator, program.id());
        let like_it = chain.new_mint(program, 9);
        chain.set_data(address, id, chain.data(like_it.address));
        let (mint, account) = (Mint { address, ..like_it }, chain.new_address());
        let create =
            create_account(&creator, &account, Rent::default().minimum_balance(165) + 5_000, 165, &id);
        let initialize = token::initialize_account3(&id, &account, &address, &creator).unwrap();
        let set = |kind, to| token::set_authority(&id, &account, Some(&to), kind, &creator, &[]).unwrap();
        let give =
            [set(AuthorityType::CloseAccount, creator), set(AuthorityType::AccountOwner, show.keys.sale)];
        chain.send(&[[create, initialize], give].concat()).unwrap();

        refusal_of(chain, &token::close_account(&id, &account, &creator, &creator, &[]).unwrap());
        let due = tokens::create_associated(chain, show.organiser.owner, mint);
        show.must(show.keys.recover(show.keeper, &mint.into(), account, due));
        assert_eq!(show.market.chain.token_balance(due), 5_000);
    }
}

#[test]
fn it_pays_no_account_but_the_organisers_own() {
    let chain = Chain::start();
    for (program, damage) in tokens::DAMAGES {
        let mut show = Show::planned(&chain, [program; 2]).opened(at_fifty(40));
        let paid = show.market.fills("fan", buy(3)).cash.0;
        let (owner, cash, thief) = (show.organiser.owner, show.market.cash_mint, show.market.person("thief"));
        let other =
            Holder { cash_account: show.market.chain.new_token_account(owner, cash, 0), ..show.organiser };
        let stolen = Holder { cash_account: thief.cash_account, ..show.organiser };
        for (caller, to) in [(thief.owner, stolen), (owner, stolen), (thief.owner, other)] {
            show.refuses(show.keys.collect(caller, &to, Assets::Both), BoxOfficeError::WrongDestination);
        }
        show.refuses(show.keys.collect(thief.owner, &thief, Assets::Both), BoxOfficeError::WrongOrganiser);

        tokens::damage(&mut show.market.chain, owner, cash, damage);
        let collect = show.collect(Assets::Both);
        refusal_of(&mut show.market.chain, &collect);
        show.must(show.keys.collect(owner, &other, Assets::Both));
        assert_eq!(show.market.chain.token_balance(other.cash_account), paid, "{damage:?}");
    }
}

#[test]
fn gifts_go_to_the_organiser_and_never_raise_the_stock() {
    let mut show = Show::open(40);
    let paid = i128::from(show.market.fills("fan", buy(5)).cash.0);
    show.reprice_in(1);
    let (giver, cash, tickets) =
        (show.market.person("giver").owner, show.market.cash_mint, show.market.token_mint);
    tokens::transfer(&mut show.market.chain, giver, tickets, show.own.token_account, 1_000);
    tokens::transfer(&mut show.market.chain, giver, cash, show.own.cash_account, 7);
    show.reprice_in(2);
    show.assert_priced_for(2, 35);
    show.market.advance_to(RETRIEVAL);
    show.must(show.close());
    assert_eq!(show.gain(), (paid + 7, 995));
}

#[test]
fn nobody_can_block_an_opening_by_funding_or_creating_its_accounts_first() {
    let mut show = Show::planned(&Chain::start(), [TokenProgram::Token, TokenProgram::Token2022]);
    let tickets = show.market.token_mint;
    show.market.chain.set_lamports(show.keys.sale, 1_000_000);
    show.market.chain.set_lamports(show.own.cash_account, 1_000_000);
    let account = tokens::create_associated(&mut show.market.chain, show.keys.sale, tickets);
    show.market.chain.set_token_balance(account, 9);
    show.opened(at_fifty(40)).assert_priced_for(0, 40);
}

#[test]
fn the_sale_pays_for_the_rows_that_others_took_and_never_the_one_who_reprices() {
    let mut show = Show::open(400);
    show.market.must("fan", buy(7));
    show.deliver_claims(show.keeper, show.own);
    for price in [900, 901, 902] {
        show.market.must("fan", ask(1, price * USD));
    }
    let lamports =
        |show: &Show| [show.keys.sale, show.market.keys.asks].map(|it| show.market.chain.lamports(it));
    let before = lamports(&show);
    show.reprice_in(1);
    let rows = 3 * 92 * 6_960;
    assert_eq!(lamports(&show), [before[0] - rows, before[1] + rows]);
    assert_eq!(show.market.chain.lamports(show.keeper), WALLET_LAMPORTS);
}

#[test]
fn the_account_is_as_large_as_its_longest_list_of_rungs() {
    let rung = OrderRef { side: Side::Sell, row: 0, id: 0 };
    let (sale, mut bytes) =
        (Sale { rungs: vec![rung; MAX_ORDERS_PLACED + 1], ..Show::open(1).sale() }, Vec::new());
    sale.serialize(&mut bytes).unwrap();
    assert_eq!(8 + bytes.len(), Sale::SIZE);
}
