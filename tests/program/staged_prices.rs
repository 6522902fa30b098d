//! A stranger stages spot and holds it for a day, and only then does a provider's client read it. Each test compares
//! a bound taken from that spot with one from a price of the provider's own.

use lastcall_client::decode_provider;
use lastcall_engine::defaults::{self, SLIPPAGE_BPS};

use crate::support::show::*;
use crate::support::*;

const DAY: i64 = 86_400;
const WORTH: Price = Price(PRICE);

fn fixed_pool() -> LocalMarket {
    let terms = default_terms();
    LocalMarket::open(Terms { c_min: terms.c, c_max: terms.c, ..terms })
}

fn entry_price(market: &mut LocalMarket, who: &str) -> Option<Price> {
    let owner = market.person(who).owner;
    let provider = decode_provider(&market.chain.data(market.keys.provider(&owner))).unwrap();
    defaults::entry_price(&market.engine().state, provider.deposited)
}

/// Mallory trades the price back to 50, and Ann leaves. Returns Ann's loss in percent of `stake`, with tickets at 50.
fn loss(market: &mut LocalMarket, stake: u64) -> i128 {
    let (lots, limit, min_lots) = (Lots(100_000), Some(WORTH), Lots::ZERO);
    // One of the two has nothing to gain, and is refused.
    let _ = market
        .run("mallory", Action::Trade(Trade::Buy(BuyRequest { lots, limit, min_lots, max_cash: Cash::MAX })));
    let _ = market.run(
        "mallory",
        Action::Trade(Trade::Sell(SellRequest { lots, limit, min_lots, min_cash: Cash::ZERO })),
    );
    market.pay_out().unwrap();
    let Gain { cash, tokens } = market.gain("ann");
    -(cash + tokens * i128::from(PRICE)) * 100 / i128::from(stake)
}

#[test]
fn a_liquidation_with_no_floor_sells_nothing_into_a_crash() {
    let attack = |price: fn(&mut LocalMarket) -> Price| {
        let mut market = fixed_pool();
        market.must("ann", seed(TICKETS, TICKETS * PRICE));
        market.must("mallory", sell(4_000));
        market.advance_to(DAY);
        let price = price(&mut market);
        let request =
            defaults::exit_request_at(&market.engine().state, ExitKind::Liquidate, ExitRequest::WHOLE, price);
        market.must("ann", Action::RequestExit(request));
        market.must("mallory", bid(4_400, request.min_spot.0.max(USD)));
        market.advance_to(DAY + EPOCH);
        loss(&mut market, 2 * TICKETS * PRICE)
    };
    let unnamed = |market: &mut LocalMarket| {
        let entry = entry_price(market, "ann");
        defaults::unnamed_price(&market.position("ann").unwrap(), entry)
    };
    assert!(attack(|_| Price::ZERO) > 80);
    assert!(attack(unnamed) <= 0 && attack(|_| WORTH) <= 0);
}

#[test]
fn a_deposit_that_names_its_price_refuses_a_false_high() {
    let mut market = fixed_pool();
    market.must("bob", seed(TICKETS, TICKETS * PRICE));
    market.must("mallory", buy(230));
    market.advance_to(DAY);
    let state = market.engine().state;
    let near_spot = defaults::bounded_deposit(&state, Lots(100), SLIPPAGE_BPS).unwrap();
    assert!(!defaults::is_spot_near(&state, entry_price(&mut market, "bob").unwrap()));
    market.refuses(
        "ann",
        Action::Deposit(defaults::deposit_at(&state, near_spot, WORTH)),
        Error::CashAboveBound,
    );

    market.must("ann", Action::Deposit(near_spot));
    assert!(loss(&mut market, 100 * PRICE) > 150);
}

#[test]
fn a_frozen_providers_lowering_waits_out_a_crash() {
    let attack = |bound: fn(&lastcall_engine::Standing, u64) -> FloorRequest| {
        let mut market = fixed_pool();
        let first = DepositRequest::new(Lots(TICKETS), Cash(TICKETS * PRICE));
        market.must("ann", Action::Deposit(DepositRequest { floor: Price(FLOOR), ..first }));
        market.must("mallory", join(60, 0));
        market.must("mallory", sell(600));
        market.advance_to(DAY);
        let (ann, spot) =
            (market.position("ann").unwrap(), market.engine().state.spot().unwrap().fixed().whole);
        assert!(ann.frozen);
        market.set_floor("ann", bound(&ann, spot)).unwrap();
        market.advance_to(DAY + EPOCH);
        loss(&mut market, 2 * TICKETS * PRICE)
    };
    assert!(attack(|_, spot| FloorRequest { floor: Price::ZERO, min_spot: Price(spot * 8 / 10) }) > 30);
    assert!(attack(|ann, _| defaults::floor_request_at(ann, Price::ZERO, None)) <= 0);
    assert!(attack(|ann, _| defaults::floor_request_at(ann, Price::ZERO, Some(WORTH))) <= 0);
}
