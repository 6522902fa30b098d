//! Putting an order out of a full book: whom it pays, and that its owner cannot prevent it.

use crate::support::crowd::NEARLY_FULL_BOOKS;
use crate::support::tokens::Damage;
use crate::support::*;

/// Mallory's order is the worst of a full book.
fn full(chain: &mut Chain, program: TokenProgram, worst: Action) -> (LocalMarket, OrderRef) {
    let (cash, token) = (chain.new_mint(program, 6), chain.new_mint(program, 0));
    let mut market = LocalMarket::create(chain, cash, token, PLAIN_TERMS).unwrap();
    NEARLY_FULL_BOOKS.enter(&mut market);
    let order = market.rests("mallory", worst);
    (market, order)
}

fn with_new_accounts(market: &mut LocalMarket, owner: Pubkey) -> Holder {
    let [cash_account, token_account] =
        [market.cash_mint, market.token_mint].map(|mint| market.chain.new_token_account(owner, mint, 0));
    Holder { owner, cash_account, token_account }
}

#[test]
fn the_worst_order_goes_home_whole_and_only_while_the_book_is_full() {
    let chain = &mut Chain::start();
    for (worst, better) in [(bid(3, USD), bid(1, 40 * USD)), (ask_to_auction(3, 900 * USD), ask(1, 60 * USD))]
    {
        let (mut market, order) = full(chain, TokenProgram::Token, worst);
        market.must("mallory", Action::PutOut(order));
        assert_eq!(market.gain("mallory"), Gain::default());

        // Someone else was first. The second attempt does nothing, and so does not fail the order behind it.
        let before = market.engine();
        market.must("mallory", Action::PutOut(order));
        market.assert_matches(&before);
        market.rests("fan", better);
    }
}

#[test]
fn it_is_paid_into_no_odd_account_while_the_associated_one_works() {
    let (mut market, order) = full(&mut Chain::start(), TokenProgram::Token, bid(3, USD));
    let mallory = market.person("mallory").owner;
    let odd = with_new_accounts(&mut market, mallory);
    assert_refused(&mut market.chain, &market.keys.put_out_order(&odd, order), Error::WrongDestination);
}

#[test]
fn an_owner_who_breaks_its_accounts_is_put_out_all_the_same() {
    let chain = &mut Chain::start();
    for (program, damage) in tokens::DAMAGES {
        let (mut market, order) = full(chain, program, bid(3, USD));
        let (keys, mallory, thief) = (market.keys, market.person("mallory"), market.person("thief"));
        tokens::damage(chain, mallory.owner, market.cash_mint, damage);
        refusal_of(chain, &keys.put_out_order(&mallory, order));
        let stolen = keys.put_out_order(&Holder { owner: mallory.owner, ..thief }, order);
        assert_refused(chain, &stolen, Error::WrongDestination);

        let mut paid = with_new_accounts(&mut market, mallory.owner);
        if let Damage::Closed = damage {
            assert_refused(chain, &keys.put_out_order(&paid, order), Error::WrongDestination);
            paid.cash_account = tokens::create_associated(chain, mallory.owner, market.cash_mint);
        }
        chain.send(&[keys.put_out_order(&paid, order)]).unwrap();
        assert_eq!(market.balances(&paid), amounts(3 * USD, 0), "{damage:?}");
    }
}
