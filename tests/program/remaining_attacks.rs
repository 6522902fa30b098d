//! What the rules leave open. Each test holds a figure that docs/security.md gives.

use lastcall_engine::defaults;

use crate::support::show::*;
use crate::support::*;

fn with_ann_alone(terms: Terms) -> LocalMarket {
    let mut market = LocalMarket::open(terms);
    market.must("ann", seed(TICKETS, TICKETS * PRICE));
    market
}

/// What Mallory has gained once everyone is paid, in hundredths of a percent of Ann's pool. Tickets count at 50.
fn take(market: &mut LocalMarket) -> i128 {
    market.pay_out().unwrap();
    let Gain { cash, tokens } = market.gain("mallory");
    (cash + tokens * i128::from(PRICE)) * 10_000 / i128::from(2 * TICKETS * PRICE)
}

#[test]
fn a_stranger_buys_half_the_tickets_votes_the_price_up_and_sells_back() {
    let takes = [default_terms().c_min, default_terms().c].map(|c_min| {
        let mut market = with_ann_alone(Terms { c_min, c_max: default_terms().c, ..default_terms() });
        market.must("mallory", buy(200));
        market.must("mallory", Action::Deposit(DepositRequest { vote: Some(c_min), ..stake(200) }));
        (1..=8).for_each(|boundary| _ = market.advance_to(boundary * EPOCH));
        market.must("mallory", REMOVE);
        market.advance_to(9 * EPOCH);
        market.must("mallory", sell(200));
        take(&mut market)
    });
    assert_eq!(takes, [991, -30], "with votes, and with a fixed c");
}

#[test]
fn a_partner_flips_its_vote_every_hour_and_trades_the_price_back() {
    let mut market = with_ann_alone(default_terms());
    market.must("mallory", join(TICKETS, 0));
    for hour in 1..7 * 24 {
        let is_up = hour % 2 == 0;
        market
            .must("mallory", Action::Vote(if is_up { default_terms().c_min } else { default_terms().c_max }));
        market.advance_to(hour * EPOCH);
        let (lots, limit, min_lots) = (Lots(TICKETS), Some(Price(PRICE)), Lots::ZERO);
        let back = match is_up {
            true => Trade::Sell(SellRequest { lots, limit, min_lots, min_cash: Cash::ZERO }),
            false => Trade::Buy(BuyRequest { lots, limit, min_lots, max_cash: Cash::MAX }),
        };
        // Refused when the vote has left no lot to gain on.
        let _ = market.run("mallory", Action::Trade(back));
    }
    assert_eq!(take(&mut market), 671);
}

#[test]
fn one_liquidators_high_min_spot_stops_the_others_sale() {
    let sold = [false, true].map(|is_blocked| {
        let mut market = with_a_stranger_inside();
        market.must("bob", join(TICKETS, 0));
        let state = market.engine().state;
        let honest = defaults::exit_request_at(&state, ExitKind::Liquidate, ExitRequest::WHOLE, Price::ZERO);
        market.must("bob", Action::RequestExit(honest));
        if is_blocked {
            market.must("mallory", Action::RequestExit(ExitRequest { min_spot: Price(PRICE), ..honest }));
        }
        market.advance_to(EPOCH);
        market.must("bob", CLAIM);
        -market.gain("bob").tokens
    });
    assert_eq!(sold, [21, 0]);
}

#[test]
fn the_only_active_provider_buys_priority_in_the_auction_for_nothing() {
    let mut market = with_a_stranger_inside();
    market.must("mallory", Action::TopUp(stake(99)));
    market.must("fan", sell(40));
    assert!(market.position("ann").unwrap().frozen);
    for _ in 0..100 {
        market.must("mallory", sell(1_000));
        market.must("mallory", buy(1_000));
    }
    market.must("mallory", CLAIM);
    let fees_lost = -market.gain("mallory").cash - i128::from(100 * PRICE);
    assert!(fees_lost <= 0, "her 100 round trips cost {fees_lost} atoms");

    market.must("fan", bid(100, 20 * USD));
    market.pay_out().unwrap();
    let sold = ["ann", "mallory"].map(|who| market.gain(who).tokens);
    assert_eq!(sold, [22, 18 - 100], "both keep what the fan sold them, and Mallory supplies all 100 lots");
}

#[test]
fn whoever_deposits_first_pins_the_ratio_with_one_ticket() {
    let mut market = LocalMarket::open(default_terms());
    market.must("mallory", seed(1, 100 * PRICE));
    market.must("mallory", floor(1_000 * PRICE));
    market.advance_to(EPOCH);
    market.refuses("fan", sell(100), Error::NothingFilled);
    market.refuses("ann", seed(TICKETS, TICKETS * PRICE), Error::CashAboveBound);
}
