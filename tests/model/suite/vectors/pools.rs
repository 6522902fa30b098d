//! Pools with their providers, and the figures and default bounds that the engine gives for them.

use std::collections::BTreeMap;

use bytemuck::bytes_of;
use lastcall_engine::defaults::{self, SLIPPAGE_BPS};
use lastcall_engine::limits::MAX_LOTS;
use lastcall_engine::{
    Amounts, Book, Cash, DepositRequest, ExitKind, ExitRequest, Level, Lots, PoolKind, Price, SpotBounds,
    Standing, State, Status, TableBytes, Trade,
};
use lastcall_model::life::{Dice, float};
use lastcall_model::sim::{Action, Sim, Step, Who};
use serde_json::{Value, json};

use super::{Selection, bytes, lives, nearest, number, numbers, standing_bytes};

/// More providers would make the file long, and reach nothing new.
const MOST_PROVIDERS: u32 = 3;

#[test]
fn pools_are_as_committed() {
    let mut selection = Selection::new(3);
    for (seed, mut life) in lives() {
        let mut deposited = BTreeMap::<Who, Amounts>::new();
        while let Some((step, result)) = life.step() {
            if let (Step::By(who, Action::Deposit(_)), Ok(outcome)) = (step, result) {
                let (total, paid) = (deposited.entry(who).or_default(), outcome.transfers.paid);
                total.cash.0 = total.cash.0.saturating_add(paid.cash.0);
                total.tokens.0 = total.tokens.0.saturating_add(paid.tokens.0);
            }
            let (sim, state) = (&life.sim, &life.sim.market.state);
            if !sim.has_work() && sim.now < state.params.retrieval && state.providers <= MOST_PROVIDERS {
                selection.offer(seed, &corners(sim), || describe(sim, &deposited, &mut Dice::new(seed)));
            }
        }
    }
    selection.check("pools.json");
}

fn providers(sim: &Sim) -> Vec<(Who, Standing)> {
    let providing = sim.market.positions().filter(|(_, position)| position.is(Status::Providing));
    providing
        .map(|(_, position)| sim.who(&position.owner))
        .map(|who| (who, sim.standing(who).unwrap()))
        .collect()
}

fn corners(sim: &Sim) -> Vec<(&'static str, bool)> {
    let (state, providers) = (&sim.market.state, providers(sim));
    let any = |test: &dyn Fn(&Standing) -> bool| providers.iter().any(|(_, standing)| test(standing));
    let (spot, reserves) = (state.pool.point.spot.fixed(), state.pool.reserves);
    let is_doubtful = |it: &Standing| defaults::is_spot_doubtful(state, it);
    // Whether the reserves have at least one in so many of a provider's lots, and of its cash.
    let holds = |it: &Standing, lots, cash| {
        reserves.lots.times(lots) >= it.lots && reserves.cash.whole >= it.cash.0 / cash
    };
    let is_used =
        |kind| state.params.pool_kind() == kind && any(&|it| !it.risk.is_zero()) && providers.len() > 1;
    let is_just_under_whole = state.providers > 0 && spot.snapped().whole > spot.whole;
    vec![
        ("no providers", state.providers == 0),
        ("an open pool", is_used(PoolKind::Open)),
        ("a fixed pool", is_used(PoolKind::Fixed)),
        ("an invited pool", is_used(PoolKind::Invited)),
        ("votes have moved c", state.providers > 0 && state.curve.c != state.params.first_c),
        ("some are frozen", any(&|it| it.frozen) && any(&|it| !it.frozen && !it.floor.is_zero())),
        ("all are frozen", state.providers > 0 && state.pool.active_levels == 0),
        ("a floor has thawed", sim.market.levels().iter().any(|level| level.has_thawed == 1)),
        ("spot is under an atom", state.providers > 0 && spot.whole == 0),
        ("spot is above 2^53", state.providers > 0 && spot.whole > 1 << 53),
        ("spot is just under a whole number", is_just_under_whole && state.params.is_invited()),
        (
            "spot is just over a whole number",
            spot.snapped() < spot && spot.whole > 0 && state.params.is_invited(),
        ),
        ("spot is just doubtful by lots", any(&|it| is_doubtful(it) && holds(it, 20, 10))),
        ("spot is just doubtful by price", any(&|it| is_doubtful(it) && spot.whole > it.floor.0 / 3)),
        ("spot is just doubtful by cash", any(&|it| is_doubtful(it) && holds(it, 10, 20))),
        (
            "spot is far under a floor, and nearly doubtful",
            any(&|it| {
                spot.whole < it.floor.0 / 2 && holds(it, 10, 10) && !holds(it, 5, 10) && !holds(it, 10, 5)
            }),
        ),
        (
            "spot is a little under a floor, in a small pool",
            any(&|it| it.frozen && spot.whole > it.floor.0 / 2 && state.pool.active_levels == 0),
        ),
        ("the curve is sold out", state.pool.active_levels > 0 && lots_on_sale(sim) == Some(0)),
        (
            "a minimum deposit of several lots",
            state.params.min_deposit > Lots::ONE && any(&|it| it.lots.whole > 2),
        ),
    ]
}

fn describe(sim: &Sim, deposited: &BTreeMap<Who, Amounts>, dice: &mut Dice) -> Value {
    let (state, providers) = (&sim.market.state, providers(sim));
    let spot = state.pool.point.spot.fixed();
    let near = |dice: &mut Dice| Price(dice.near(float(spot)).max(1));
    let bounds = |bps| match defaults::spot_bounds(state, bps) {
        SpotBounds::ANY => Value::Null,
        SpotBounds { least, most } => numbers([bps.into(), least.0, most.0]),
    };
    let compared = |price: u64| {
        json!([
            number(price),
            state.pool.point.meets(Price(price)),
            defaults::is_spot_near(state, Price(price))
        ])
    };
    // Prices that spot just meets and just misses, and the same for being within 5%.
    let edges = [100, 95, 105]
        .map(|percent| u64::try_from(u128::from(spot.whole) * 100 / percent).unwrap_or(u64::MAX));
    let prices = edges.into_iter().flat_map(|edge| [edge, edge.saturating_add(1)]);
    let provider = |(who, standing): &(Who, Standing)| {
        let price = near(dice);
        describe_provider(sim, *who, standing, deposited[who], price)
    };
    let described: Value = providers.iter().map(provider).collect();
    let deposits =
        [1, dice.magnitude(2, MAX_LOTS.0)].map(|lots| describe_deposit(state, Lots(lots), near(dice)));
    json!({
        "now": number(sim.now),
        "state": bytes(bytes_of(state)),
        "ladder": bytes(sim.market.ladder.bytes()),
        "pool": format!("{:?}", state.params.pool_kind()).to_lowercase(),
        "spot": state.spot().map(|_| number(nearest(spot))),
        "nextBoundary": state.next_boundary().map(number),
        "floors": sim.market.levels().iter().map(|level| describe_floor(state, level, &providers)).collect::<Value>(),
        "lotsOnSale": lots_on_sale(sim).map(number),
        "spotBounds": [bounds(SLIPPAGE_BPS), bounds(0)],
        "prices": prices.map(compared).collect::<Value>(),
        "deposits": deposits,
        "providers": described,
    })
}

/// A floor's price, whether it is frozen, and its cash and microlots to the nearest.
fn describe_floor(state: &State, level: &Level, providers: &[(Who, Standing)]) -> Value {
    let is_frozen = providers.iter().any(|(_, it)| it.floor == level.floor && it.frozen);
    let held = if is_frozen { level.point } else { state.pool.point }.holdings(level.liquidity);
    json!([
        number(level.floor.0),
        is_frozen,
        number(nearest(held.cash)),
        number(nearest(held.lots.times(1_000_000)))
    ])
}

/// All that the curve alone would sell. `None` if the limit on cash could be what stops it.
fn lots_on_sale(sim: &Sim) -> Option<u64> {
    let mut market = sim.market.clone();
    market.asks = TableBytes::copy_of(&[0; Book::size(0)]);
    match market.quote(&Trade::buy(MAX_LOTS), sim.now) {
        Ok(fill) => (!fill.cut_short && fill.cash.0 < 1 << 50).then_some(fill.lots.0),
        Err(refusal) => (refusal == lastcall_engine::Refusal::NothingFilled).then_some(0),
    }
}

fn describe_deposit(state: &State, lots: Lots, price: Price) -> Value {
    let fair = defaults::cash_at_price(state.curve.c, lots, price).unwrap_or(Cash::MAX);
    let first = defaults::with_min_cash(state, DepositRequest::new(lots, fair), SLIPPAGE_BPS);
    let at_spot = defaults::bounded_deposit(state, lots, SLIPPAGE_BPS).unwrap_or(first);
    let at_price = defaults::deposit_at(state, at_spot, price);
    json!({
        "lots": number(lots.0),
        "price": number(price.0),
        "cash": state.deposit_cash(lots).map(|cash| number(cash.0)),
        "atSpot": numbers([at_spot.min_cash.0, at_spot.max_cash.0]),
        "atPrice": numbers([at_price.min_cash.0, at_price.max_cash.0]),
    })
}

fn describe_provider(sim: &Sim, who: Who, standing: &Standing, deposited: Amounts, price: Price) -> Value {
    let state = &sim.market.state;
    let entry = defaults::entry_price(state, deposited);
    let floor = |floor, price| defaults::floor_request_at(standing, floor, price).min_spot.0;
    let sale =
        |price| defaults::exit_request_at(state, ExitKind::Liquidate, ExitRequest::WHOLE, price).min_spot.0;
    // The two portions between which the rest falls under the minimum deposit.
    let most =
        (1.0 - state.params.min_deposit.0 as f64 / float(standing.lots)) * f64::from(ExitRequest::WHOLE);
    let portions = [most as u32, most as u32 + 1].map(|portion| portion.clamp(1, ExitRequest::WHOLE));
    let exit = |portion| Some(json!([number(portion), ends_position(sim, who, portion)?]));
    json!({
        "standing": standing_bytes(standing),
        "deposited": numbers([deposited.cash.0, deposited.tokens.0]),
        "entryPrice": entry.map(|entry| number(entry.0)),
        "isSpotDoubtful": defaults::is_spot_doubtful(state, standing),
        "price": number(price.0),
        "floorMinSpots": numbers([floor(Price::ZERO, None), floor(Price::ZERO, Some(price)), floor(standing.floor, Some(price))]),
        "exitMinSpots": numbers([sale(defaults::unnamed_price(standing, entry)), sale(price)]),
        "exits": portions.into_iter().filter_map(exit).collect::<Value>(),
    })
}

/// Whether removing this portion takes the whole position. `None` if no boundary is left to do it.
fn ends_position(sim: &Sim, who: Who, portion: u32) -> Option<bool> {
    let mut after = sim.clone();
    after
        .act(who, Action::RequestExit(ExitRequest { kind: ExitKind::Remove, portion, min_spot: Price::ZERO }))
        .ok()?;
    after.advance_to(after.market.state.next_boundary().unwrap_or(after.now));
    Some(!after.standing(who).unwrap().providing)
}
