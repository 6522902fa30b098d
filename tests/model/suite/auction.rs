//! Auctions among many sellers, where their order matters.

use lastcall_engine::{Assets, AuctionKind, Cash, DepositRequest, ExitKind, Lots, Side, Terms};
use lastcall_model::life::Dice;
use lastcall_model::sim::{Action, Sim, Step};
use lastcall_model::{reference, shadow};

use crate::fixture::*;

#[test]
fn each_of_many_sellers_is_paid_as_the_reference_pays_it() {
    for (seed, auction) in (0..12).zip([AuctionKind::NextBid, AuctionKind::Uniform].into_iter().cycle()) {
        let (dice, terms) = (&mut Dice::new(seed), Terms { auction, ..TERMS });
        let (mut sim, mut naive) = (Sim::new(&terms), reference::Market::new(shadow::params(&terms, false)));
        let mut both = |who, action| {
            sim.must(who, action);
            naive.apply(shadow::action(Step::By(who, action)).unwrap()).unwrap();
        };
        both(0, Action::Deposit(DepositRequest::new(Lots(20), Cash(20_000_000))));
        // Trades between deposits and top-ups give each seller its own stock over risk.
        let sellers = 10 + 3 * seed as usize;
        for round in 1..sellers * 3 / 2 {
            both(if round < sellers { round } else { dice.below(sellers) }, joining(dice.between(1, 9), 0));
            both(TRADER, trade([Side::Buy, Side::Sell][round % 2], 1, None));
        }
        for _ in 0..sellers {
            both(MAKER, Action::Place(order(Side::Buy, dice.between(1, 12), dice.between(1000, 500_000))));
        }
        sim.wind_up();
        for (who, wallet) in naive.final_wallets().into_iter().filter(|(who, _)| *who < sellers) {
            let net = sim.wallet(who);
            let gaps = ((wallet.cash - net.cash).abs().to_f64(), (wallet.tokens - net.tokens).abs().to_f64());
            assert!(gaps.0 < 6.0 && gaps.1 < 1.0, "seed {seed}: seller {who} is off by {gaps:?}");
        }
    }
}

#[test]
fn the_record_says_whether_the_auction_was_held_and_what_it_fetched() {
    let mut sim = pool(TERMS, 3, 300);
    for price in [9, 7, 5, 3] {
        sim.rest(order(Side::Buy, 1, price));
    }
    for (cranked_at, expected) in [(1099, (1, 3, 15, 7, 3)), (1100, (0, 0, 0, 0, 0))] {
        let mut sim = sim.clone();
        sim.wait(cranked_at);
        let it = sim.market.state.auction;
        assert_eq!((it.was_held, it.sold.0, it.revenue.0, it.first_price.0, it.last_price.0), expected);
    }
}

#[test]
fn sellers_in_reused_rows_each_sell_once() {
    let mut sim = pool(TERMS, 10, 1000);
    for who in 1..6 {
        sim.must(who, joining(10, 0));
        sim.must(who, exit(ExitKind::Remove, WHOLE));
    }
    sim.next_boundary();
    for who in [2, 5, 1, 4, 3] {
        sim.must(who, Action::Claim(Assets::Both));
    }
    for who in 6..10 {
        sim.must(who, joining(10, 0));
    }
    assert!(sim.market.positions().all(|(row, _)| row < 6), "vacant rows are used first");
    sim.rest(order(Side::Buy, 26, 40));
    sim.rest(order(Side::Buy, 24, 40));
    sim.rest(order(Side::Buy, 1, 40));
    sim.wind_up();
    let paid = |sim: &Sim, who| (sim.wallet(who).cash, sim.wallet(who).tokens);
    assert_eq!([0, 6, 7, 8, 9].map(|who| paid(&sim, who)), [(400, -10); 5]);
}

#[test]
fn fractions_of_a_cash_atom_reach_the_providers() {
    let mut sim = pool(TERMS, 10, 1000);
    for who in 1..40 {
        sim.must(who, joining(10, 0));
    }
    sim.buy(7);
    sim.wind_up();
    let gained: i128 = (0..40).map(|who| sim.wallet(who).cash).sum();
    let spent = -sim.wallet(TRADER).cash;
    assert!(spent % 40 > 1, "each share has a fraction");
    // The atom that the trade was rounded up by belongs to no provider.
    assert!((spent - 1..=spent).contains(&gained), "the providers got {gained} of {spent}");
}
