//! Tokens or lamports sent straight to a market's accounts change nothing for anyone, and block nothing.

use lastcall_sandbox::chain::WALLET_LAMPORTS;

use crate::support::*;

#[test]
fn a_first_depositors_donation_changes_no_price_or_share_and_does_not_block_closing() {
    let chain = Chain::start();
    let [plain, donated] = [0, 1_000_000 * USD].map(|gift| {
        let mut market = reopen(&chain, PLAIN_TERMS);
        let donate = |market: &mut LocalMarket| {
            let donor = market.person("donor").owner;
            tokens::transfer(&mut market.chain, donor, market.cash_mint, market.keys.cash_vault, gift);
            tokens::transfer(&mut market.chain, donor, market.token_mint, market.keys.token_vault, gift);
        };
        donate(&mut market);
        market.must("bob", seed(1, 50 * USD));
        donate(&mut market);
        market.must("ann", join(100, 0));
        market.must("fan", buy(30));
        market.must("fan", bid(20, 9 * USD));
        donate(&mut market);
        market.wind_up();
        (["ann", "bob", "fan"].map(|who| market.gain(who)), market.gain(CREATOR))
    });
    assert_eq!(donated.0, plain.0);
    let gifts = i128::from(3_000_000 * USD);
    assert_eq!(donated.1, Gain { cash: plain.1.cash + gifts, tokens: gifts });
}

#[test]
fn lamports_sent_to_an_address_do_not_block_its_creation() {
    let mut chain = Chain::start();
    // Less than any account's rent, what an empty account needs, and more than any needs.
    for gift in [1, 890_880, 1_000_000_000] {
        for program in [TokenProgram::Token, TokenProgram::Token2022] {
            chain.set_time(GENESIS_TIME);
            let (cash, token) = (chain.new_mint(program, 6), chain.new_mint(program, 0));
            let mut market = LocalMarket::planned(&chain, cash, token);
            let (keys, owners) = (market.keys, CAST.map(|who| market.person(who).owner));
            let providers = owners[..3].iter().map(|owner| keys.provider(owner));
            let addresses: Vec<_> =
                providers.chain(keys.state_accounts()).chain([keys.cash_vault, keys.token_vault]).collect();
            addresses.iter().for_each(|&address| chain.set_lamports(address, gift));

            chain.send(&[keys.create_market("Show", PLAIN_TERMS)]).unwrap();
            live(&mut market);
            market.wind_up();
            let held: u64 = owners.iter().map(|&owner| chain.lamports(owner)).sum();
            let given = owners.len() as u64 * WALLET_LAMPORTS + addresses.len() as u64 * gift;
            assert_eq!((given - held, chain.lamports(keys.ladder)), (890_880, 890_880));
        }
    }
}
