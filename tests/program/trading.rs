//! Buying, selling, spending and quoting. The pool is x · y = 5,000 · 100, and rounding may cost one atom.

use anchor_spl::token::spl_token::error::TokenError;

use crate::support::*;

const BUY: BuyRequest = BuyRequest { lots: Lots(20), limit: None, min_lots: Lots(0), max_cash: Cash::MAX };
const SELL: SellRequest = SellRequest { lots: Lots(25), limit: None, min_lots: Lots(0), min_cash: Cash(0) };

#[test]
fn a_buyer_pays_the_curve_and_the_fee() {
    let mut market = pool(PLAIN_TERMS);
    let fill = market.fills("fan", buy(20));
    // 500,000 / 80 - 5,000, and 0.3% more.
    assert!((1_253_750_000..=1_253_750_001).contains(&fill.cash.0), "{fill:?}");
    assert_eq!(market.gain("fan"), Gain { cash: -i128::from(fill.cash.0), tokens: 20 });
}

#[test]
fn a_seller_gets_the_curve_less_the_fee() {
    let mut market = pool(PLAIN_TERMS);
    let fill = market.fills("fan", sell(25));
    // 5,000 - 500,000 / 125, and 0.3% less.
    assert!((996_999_999..=997_000_000).contains(&fill.cash.0), "{fill:?}");
    assert_eq!(market.gain("fan"), Gain { cash: fill.cash.0.into(), tokens: -25 });
}

#[test]
fn spending_buys_the_whole_lots_that_the_budget_affords() {
    let mut market = pool(PLAIN_TERMS);
    let cost = market.quote(Trade::buy(Lots(20))).unwrap().cash.0;
    assert_eq!(market.quote(Trade::spend(Cash(cost - 1))).unwrap().lots, Lots(19));
    assert_eq!(market.fills("fan", spend(cost + 10 * USD)).lots, Lots(20));
    assert_eq!(market.gain("fan").cash, -i128::from(cost));
}

#[test]
fn a_limit_stops_before_the_lot_that_passes_it() {
    let mut market = pool(NO_FEE);
    // The fifth lot costs 54.82, and the sixth 55.99.
    let request = BuyRequest { limit: Some(Price(55 * USD)), ..BUY };
    assert_eq!(market.fills("fan", Action::Trade(Trade::Buy(request))).lots, Lots(5));
    let request = SellRequest { limit: Some(Price(50 * USD)), ..SELL };
    assert_eq!(market.fills("fan", Action::Trade(Trade::Sell(request))).lots, Lots(5));
}

#[test]
fn bounds_hold_to_the_atom() {
    let mut market = pool(PLAIN_TERMS);
    let buying = |max_cash| Action::Trade(Trade::Buy(BuyRequest { max_cash, min_lots: BUY.lots, ..BUY }));
    let cost = market.quote(Trade::Buy(BUY)).unwrap().cash;
    market.refuses("fan", buying(cost - Cash(1)), Error::CashAboveBound);
    market.must("fan", buying(cost));

    let selling =
        |min_cash| Action::Trade(Trade::Sell(SellRequest { min_cash, min_lots: SELL.lots, ..SELL }));
    let proceeds = market.quote(Trade::Sell(SELL)).unwrap().cash;
    market.refuses("fan", selling(proceeds + Cash(1)), Error::CashBelowBound);
    market.must("fan", selling(proceeds));
}

#[test]
fn each_lot_goes_to_the_better_of_curve_and_book() {
    let mut market = pool(NO_FEE);
    market.must("scalper", ask(2, 51 * USD));
    market.must("scalper", ask(2, 70 * USD));
    let fill = market.fills("fan", buy(4));
    // Two from the book at 51, and two from the curve for 500,000 / 98 - 5,000.
    assert_eq!((fill.book_lots, fill.cash), (Lots(2), Cash(102 * USD + 102_040_817)));
}

#[test]
fn a_quote_needs_no_signer_changes_nothing_and_equals_the_fill() {
    let mut market = pool(PLAIN_TERMS);
    market.must("bob", join(50, 45 * USD));
    market.must("scalper", ask(3, 52 * USD));
    market.must("scalper", bid(3, 47 * USD));
    for trade in [Trade::Buy(BUY), Trade::sell(Lots(60)), Trade::spend(Cash(900 * USD))] {
        let instruction = market.keys.quote(trade);
        assert!(instruction.accounts.iter().all(|meta| !meta.is_signer && !meta.is_writable));
        let quoted = market.quote(trade).unwrap();
        assert_eq!(market.fills("fan", Action::Trade(trade)), quoted);
    }
    assert_refused(&mut market.chain, &market.keys.quote(Trade::buy(Lots(0))), Error::ZeroLots);
}

#[test]
fn nobody_trades_orders_or_deposits_with_funds_that_they_lack() {
    let mut market = pool(PLAIN_TERMS);
    let fan = market.person("fan");
    market.chain.set_token_balance(fan.cash_account, 49 * USD);
    market.chain.set_token_balance(fan.token_account, 1);
    for action in [buy(1), sell(2), spend(100 * USD), bid(2, 25 * USD), ask(2, 90 * USD), join(1, 0)] {
        let refusal = refusal_of(&mut market.chain, &action.instruction(&market.keys, &fan));
        assert!(refusal.is(TokenError::InsufficientFunds as u32), "{action:?}: {refusal}");
    }
}

#[test]
fn paying_and_receiving_nothing_is_refused_at_no_cost() {
    let mut market = LocalMarket::open(PLAIN_TERMS);
    for action in [buy(1), sell(1), spend(USD)] {
        market.refuses("fan", action, Error::NothingFilled);
    }
    market.refuses("fan", seed(1, 0), Error::ZeroCash);
    market.refuses("fan", seed(0, USD), Error::DepositTooSmall);

    // A lot is worth a tenth of an atom.
    market.must("ann", seed(100, 10));
    market.refuses("fan", sell(1), Error::ProceedsRoundToZero);
    market.must("bob", buy(99));
    market.refuses("fan", buy(1), Error::NothingFilled);
    market.refuses("fan", spend(1_000 * USD), Error::NothingFilled);

    let fan = market.person("fan");
    let into_the_vault = Holder { cash_account: market.keys.cash_vault, ..fan };
    assert_refused(
        &mut market.chain,
        &sell(1).instruction(&market.keys, &into_the_vault),
        Error::VaultAsWallet,
    );
    assert_eq!(market.gain("fan"), Gain::default());
}
