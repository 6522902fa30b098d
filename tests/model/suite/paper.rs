//! The paper's results, as docs/rules.md narrows them.

use lastcall_engine::limits::{BILLION, MAX_EXPONENT, MIN_EXPONENT};
use lastcall_engine::{Assets, ExitKind, Exponent, Lots, Phase, Refusal, Side, Status, Terms};
use lastcall_model::life::{CAST, Dice, Life, Scale, float, rate};
use lastcall_model::sim::{Action, Sim, Who};

use crate::fixture::*;
use crate::seeds;

const BUYER: Who = CAST;
const SELLER: Who = CAST + 1;

/// Gives `check` a copy of every tenth state of some random lives in which no crank is due. It says whether the
/// state was one that the result speaks of, and enough of them must be.
fn in_many_markets(mut check: impl FnMut(Sim) -> bool) {
    let mut cases = 0;
    for seed in seeds(100) {
        let (mut life, mut steps) = (Life::new(seed, Scale::LotByLot).probing_one_in(u64::MAX), 0);
        while life.step().is_some() {
            steps += 1;
            if steps % 10 == 0 && life.sim.market.state.phase() == Phase::Open && !life.sim.has_work() {
                cases += usize::from(check(life.sim.clone()));
            }
        }
    }
    assert!(cases >= seeds(100).count() / 2, "the result was tested on only {cases} markets");
}

fn providers(sim: &Sim) -> Vec<Who> {
    let providing = sim.market.positions().filter(|(_, position)| position.is(Status::Providing));
    providing.map(|(_, position)| sim.who(&position.owner)).collect()
}

fn best_live_price(sim: &Sim, side: Side, date: i64) -> Option<u64> {
    sim.market
        .queue(side)
        .best_first()
        .find(|(_, order)| !order.has_expired(date))
        .map(|(_, order)| order.price.0)
}

/// `c` after one boundary, for providers with these lots and votes.
fn aggregate(ballots: &[(u64, u64)]) -> u64 {
    let mut sim = pool(TERMS, ballots[0].0, 1_000_000);
    for (who, &(lots, vote)) in ballots.iter().enumerate() {
        if who > 0 {
            sim.must(who, joining(lots, 0));
        }
        sim.must(who, Action::Vote(Exponent(vote)));
    }
    sim.next_boundary();
    sim.market.state.curve.c.0
}

#[test]
fn aggregation_axiom_a_vote_moves_ln_c_in_proportion_to_its_share() {
    let dice = &mut Dice::new(1);
    for _ in seeds(200) {
        let mut ballots = [(); 5].map(|()| (dice.between(1, 1000), dice.magnitude(BILLION, 50 * BILLION)));
        let share = ballots[0].0 as f64 / ballots.iter().map(|ballot| ballot.0).sum::<u64>() as f64;
        let before = aggregate(&ballots);
        ballots[0].1 *= 2;
        let moved = (aggregate(&ballots) as f64 / before as f64).log2();
        assert!((moved - share).abs() < 2e-9, "a share of {share} moved log2 c by {moved}");
    }
}

#[test]
fn aggregation_axiom_a_unanimous_vote_wins() {
    let dice = &mut Dice::new(2);
    let (lowest, highest) = (MIN_EXPONENT.0, MAX_EXPONENT.0);
    let others: Vec<_> = seeds(200).map(|_| dice.magnitude(lowest, highest)).collect();
    for vote in [lowest, highest].into_iter().chain(others) {
        assert_eq!(aggregate(&[(); 7].map(|()| (dice.magnitude(1, 1_000_000), vote))), vote);
    }
}

#[test]
fn price_is_unchanged_by_liquidity() {
    for c in [MIN_EXPONENT, Exponent(1_370_000_000), MAX_EXPONENT] {
        let mut sim = pool(Terms { c, fee_bps: 30, ..TERMS }, 1000, 50_000_000);
        sim.buy(7);
        let spot = sim.market.state.spot();
        let (freeze, thaw) = (floor(999_000_000_000), floor(0));
        let leave = |portion| exit(ExitKind::Remove, portion);
        for action in [joining(333, 0), joining(77, 0), leave(WHOLE / 3), freeze, thaw, leave(WHOLE)] {
            let liquidity = sim.market.state.pool.liquidity;
            sim.must(1, action);
            sim.next_boundary();
            assert!(
                sim.market.state.pool.liquidity != liquidity && sim.market.state.spot() == spot,
                "{action:?}"
            );
        }
    }
}

#[test]
fn proceeds_fall_on_successive_sales() {
    in_many_markets(|mut sim| {
        let sales = (0..8).map_while(|_| {
            sim.crank();
            sim.act(SELLER, trade(Side::Sell, 1, None)).ok()
        });
        let proceeds: Vec<_> = sales.map(|sale| sale.fill.cash).collect();
        assert!(proceeds.is_sorted_by(|first, second| first >= second), "{proceeds:?}");
        proceeds.len() > 1
    });
}

#[test]
fn liquidating_is_no_worse_than_removing_and_selling() {
    for seed in seeds(300) {
        let dice = &mut Dice::new(seed);
        let terms = Terms { c: Exponent(dice.magnitude(BILLION / 4, 4 * BILLION)), fee_bps: 30, ..TERMS };
        let mut sim = pool(terms, dice.between(20, 200), 10 * BILLION);
        let lots = dice.between(1, 100);
        sim.must(1, joining(lots, 0));
        sim.must(2, joining(dice.between(1, 100), 0));
        sim.must(2, exit(dice.pick(&[ExitKind::Remove, ExitKind::Liquidate]), WHOLE));
        sim.must(3, joining(50, (sim.spot() / 2e6) as u64 * 1_000_000));
        sim.rest(order(Side::Buy, dice.between(1, 30), sim.spot() as u64 / 2));
        let [removing, liquidating] = [ExitKind::Remove, ExitKind::Liquidate].map(|kind| {
            let mut sim = sim.clone();
            sim.must(1, exit(kind, WHOLE));
            sim.next_boundary();
            sim.must(1, Action::Claim(Assets::Both));
            if kind == ExitKind::Remove {
                sim.must(1, trade(Side::Sell, lots, None));
            }
            sim.wallet(1)
        });
        assert_eq!(liquidating.tokens, removing.tokens);
        assert!(liquidating.cash + 1 >= removing.cash, "{liquidating:?} is worse than {removing:?}");
    }
}

#[test]
fn provider_stability_a_provider_is_active_exactly_when_spot_meets_its_floor() {
    in_many_markets(|sim| {
        for standing in providers(&sim).into_iter().map(|who| sim.standing(who).unwrap()) {
            let gap = rate(sim.market.state.pool.point.spot) / standing.floor.0 as f64 - 1.0;
            assert_eq!(standing.frozen, gap < -1e-15, "spot is {}: {standing:?}", sim.spot());
        }
        !sim.frozen().is_empty()
    });
}

#[test]
fn consumer_liveness_a_buyer_and_a_seller_can_always_trade() {
    in_many_markets(|mut sim| {
        let price = sim.market.state.params.reserve_price.0.max(1);
        let bid = sim.must(BUYER, Action::Place(order(Side::Buy, 1, price)));
        sim.crank();
        let ask = sim.must(SELLER, Action::Place(order(Side::Sell, 1, price)));
        assert!(bid.fill.lots + ask.fill.lots >= Lots::ONE, "{bid:?} and {ask:?}");
        true
    });
}

#[test]
fn provider_liveness_a_floor_of_zero_is_active_from_the_next_boundary_on() {
    in_many_markets(|mut sim| {
        let Some(&who) = sim.frozen().first() else { return false };
        if sim.act(who, floor(0)) == Err(Refusal::NoBoundaryLeft) {
            return false;
        }
        // In an invited pool the next boundary is this one.
        sim.crank();
        assert_eq!(sim.standing(who).unwrap().frozen, !sim.market.state.params.is_invited());
        sim.must(who, Action::Stay);
        while sim.market.state.next_boundary().is_some() {
            sim.next_boundary();
            assert!(!sim.standing(who).unwrap().frozen);
            if sim.act(SELLER, trade(Side::Sell, 1000, None)).is_ok() {
                sim.crank();
                assert!(!sim.standing(who).unwrap().frozen);
            }
        }
        true
    });
}

#[test]
fn consumer_clearance_at_retrieval_no_buyer_would_pay_what_a_seller_asks() {
    in_many_markets(|mut sim| {
        let retrieval = sim.market.state.params.retrieval;
        sim.advance_to(retrieval - 1);
        let [bid, ask] = [Side::Buy, Side::Sell].map(|side| best_live_price(&sim, side, retrieval));
        bid.zip(ask).inspect(|(bid, ask)| assert!(bid < ask, "{bid} meets {ask}")).is_some()
    });
}

#[test]
fn system_clearance_if_a_lot_of_stock_is_left_no_buyer_is() {
    in_many_markets(|mut sim| {
        let retrieval = sim.market.state.params.retrieval;
        sim.advance_to(retrieval - 1);
        let stock: f64 = providers(&sim).iter().map(|&who| float(sim.standing(who).unwrap().lots)).sum();
        sim.advance_to(retrieval);
        let sold = sim.market.state.auction.sold.0 as f64;
        assert!(
            stock < sold + 1.0 || best_live_price(&sim, Side::Buy, retrieval).is_none(),
            "{sold} of {stock}"
        );
        sold > 0.0
    });
}
