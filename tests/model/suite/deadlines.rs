//! Each deadline to the second, and cranks that one interrupts.

use lastcall_engine::{Assets, AuctionKind, ExitKind, Exponent, Phase, Refusal, Side, Terms};
use lastcall_model::life::rate;
use lastcall_model::sim::{Action, START, Sim};

use crate::fixture::*;

fn with_bids(terms: Terms) -> Sim {
    let mut sim = pool(terms, 10, 1000);
    for who in 1..5 {
        sim.must(who, joining(10, 20 * who as u64));
        sim.sell(1);
    }
    for price in 1..20 {
        sim.rest(order(Side::Buy, 2, price));
    }
    sim
}

#[test]
fn a_boundary_is_due_from_its_very_second() {
    let mut sim = pool(TERMS, 10, 1000);
    sim.now = START + 99;
    sim.buy(1);
    sim.now += 1;
    for action in
        [trade(Side::Buy, 1, None), joining(1, 0), floor(5), Action::Stay, Action::Claim(Assets::Both)]
    {
        assert_eq!(sim.refusal(0, action), Refusal::CrankDue);
    }
    sim.wait(350);
    let state = sim.market.state;
    assert_eq!(
        (state.boundaries_run, state.clock, state.next_boundary()),
        (1, START + 300, Some(START + 400))
    );
}

#[test]
fn requests_end_at_the_last_boundary_and_trading_at_retrieval() {
    let mut sim = pool(TERMS, 10, 1000);
    let requests = [Action::Vote(TERMS.c), floor(5), exit(ExitKind::Remove, 1)];
    sim.wait(899);
    for request in requests {
        sim.must(0, request);
    }
    sim.wait(900);
    assert_eq!(requests.map(|request| sim.refusal(0, request)), [Refusal::NoBoundaryLeft; 3]);

    sim.wait(999);
    let bid = sim.rest(order(Side::Buy, 1, 5));
    sim.must(0, Action::Stay);
    sim.now += 1;
    for action in [trade(Side::Buy, 1, None), joining(1, 0), Action::Stay, Action::Cancel(bid, Assets::Both)]
    {
        assert_eq!(sim.refusal(0, action), Refusal::TradingClosed);
    }
}

#[test]
fn a_clock_that_runs_back_undoes_nothing() {
    let mut sim = pool(TERMS, 10, 1000);
    sim.wait(50);
    sim.buy(1);
    sim.now = START + 20;
    sim.buy(1);
    assert_eq!(sim.market.state.clock, START + 50);
    sim.wait(1000);
    sim.now = START + 999;
    assert_eq!(sim.refusal(TRADER, trade(Side::Buy, 1, None)), Refusal::TradingClosed);
}

#[test]
fn an_auction_that_expiry_interrupts_ends_as_it_would_have() {
    for auction in [AuctionKind::NextBid, AuctionKind::Uniform] {
        let mut sim = with_bids(Terms { auction, ..TERMS });
        sim.wait(999);
        sim.now = TERMS.expiry - 1;
        let mut on_time = sim.clone();
        on_time.crank();
        assert_eq!(on_time.market.state.auction.sold.0, 38);
        while sim.has_work() {
            sim.market.crank(1, sim.now);
            let mut interrupted = sim.clone();
            interrupted.advance_to(TERMS.expiry);
            assert!(interrupted.market == on_time.market, "from {:?}", sim.market.state.phase());
        }
    }
}

#[test]
fn a_boundary_begun_before_expiry_ends_and_no_auction_follows() {
    let mut sim = with_bids(TERMS);
    sim.must(0, Action::Vote(Exponent(TERMS.c.0 / 2)));
    let mut never_begun = sim.clone();
    sim.market.crank(1, TERMS.expiry - 1);
    for sim in [&mut sim, &mut never_begun] {
        sim.advance_to(TERMS.expiry);
        assert_eq!((sim.market.state.phase(), sim.market.state.auction.was_held), (Phase::Settled, 0));
        sim.wind_up();
        assert_eq!(sim.wallet(MAKER), Default::default());
    }
    assert!(sim.market.state.curve.c < TERMS.c && never_begun.market.state.curve.c == TERMS.c);
}

#[test]
fn a_market_closes_only_once_it_is_settled_and_everyone_is_paid() {
    let mut sim = with_bids(TERMS);
    assert_eq!(Sim::new(&TERMS).market.check_closable(), Err(Refusal::NotSettled));
    sim.wait(1_000_000_000);
    for claim in sim.claims(Assets::Both) {
        assert_eq!(sim.market.check_closable(), Err(Refusal::ClaimsOutstanding));
        sim.perform(claim).unwrap();
    }
    assert_eq!(sim.market.check_closable(), Ok(()));
}

#[test]
fn a_crank_does_work_in_proportion_to_its_budget() {
    let mut sim = pool(TERMS, 10, 1000);
    for who in 1..600 {
        sim.must(who, joining(10, who as u64 % 90));
        sim.rest(order(Side::Buy, 3, 1 + who as u64 % 50));
    }
    for date in [START + 900, TERMS.retrieval] {
        let cranks = |budget| {
            let mut market = sim.market.clone();
            (1..).find(|_| {
                market.crank(budget, date);
                !market.has_work(date)
            })
        };
        let [small, large, too_large] = [80_000, 800_000, u32::MAX].map(|budget| cranks(budget).unwrap());
        assert!((2..=6).contains(&large) && large == too_large, "{large} and {too_large} cranks");
        assert!((10 * (large - 1)..=10 * large).contains(&small), "{small} and {large} cranks");
        sim.advance_to(date);
    }
}

#[test]
fn no_boundary_falls_on_retrieval_itself() {
    // The boundary is dated 900, when the bid was still live.
    let mut sim = pool(TERMS, 100, 10_000);
    sim.must(0, Action::Vote(Exponent(2 * TERMS.c.0)));
    sim.rest(until(950, order(Side::Buy, 1, 60)));
    sim.wind_up();
    assert_eq!(sim.wallet(MAKER).tokens, 1);
}

#[test]
fn there_is_no_average_over_no_time() {
    let mut sim = pool(TERMS, 100, 10_000);
    sim.buy(50);
    assert_eq!(sim.market.state.average.mean(), None);
    sim.now += 10;
    sim.sell(50);
    sim.now += 10;
    sim.buy(1);
    assert_close(rate(sim.market.state.average.mean().unwrap()), 200.0);
}
