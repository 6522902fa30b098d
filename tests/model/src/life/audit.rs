//! What holds of a market between any two steps.

use lastcall_engine::limits::{MAX_CASH, MAX_LOTS};
use lastcall_engine::math::Fixed;
use lastcall_engine::{
    Amounts, BuyRequest, Cash, Holdings, LadderHead, Lots, Order, OwnedMarket, Phase, Position, SellRequest,
    Side, Status, Trade,
};

use super::{float, rate};
use crate::sim::Sim;

/// The most that rounding can have left in the vaults with no owner, so far in a life.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Dust {
    cash: f64,
    lots: f64,
}

impl Dust {
    /// Allows an atom for each order that traded and each position that changed, and the rules' 1e-15 of the
    /// cash for each stretch of curve. An amount of tokens may be rounded to whole lots from 2^-44 of itself
    /// away, but from at least 2^-32 and at most 2^-20 of a lot.
    pub fn allow_for(&mut self, before: &Sim, after: &Sim) {
        let (old, new) = (&before.market, &after.market);
        let positions = if old.roster == new.roster { 0 } else { new.positions().count() + 1 } as f64;
        let stretches = if old.state.pool == new.state.pool {
            0
        } else {
            let orders = old.queue(Side::Buy).best_first().len() + old.queue(Side::Sell).best_first().len();
            (1 + orders) + 2 * old.levels().len()
        } as f64;
        let cash = before.vaults.cash.max(after.vaults.cash).0 as f64;
        let lots =
            before.vaults.tokens.max(after.vaults.tokens).0 as f64 / old.state.params.lot_size.0 as f64;
        self.cash += (positions + stretches) * (1.0 + 1e-15 * cash);
        let rounding = (lots * 2f64.powi(-44)).clamp(2f64.powi(-32), 2f64.powi(-20));
        self.lots += 2.0 * positions * rounding + stretches * lots * 1e-18;
    }

    /// The lots as token atoms. Where a token atom is a whole lot, there are none.
    pub fn token_atoms(&self, sim: &Sim) -> u64 {
        (self.lots * sim.market.state.params.lot_size.0 as f64).round() as u64
    }

    /// Checks the vaults once everyone is paid.
    pub fn check_leftovers(&self, sim: &Sim) {
        let Amounts { cash, tokens } = sim.vaults;
        // Dust among the tokens can be sold in the auction, and is then dust among the cash.
        let sold = self.lots * sim.market.state.auction.first_price.0 as f64;
        assert!(cash.0 as f64 <= self.cash + sold, "{cash:?} is stranded; {self:?}");
        assert!(tokens.0 <= self.token_atoms(sim), "{tokens:?} are stranded; {self:?}");
    }
}

pub(super) fn check(sim: &Sim, dust: &Dust) {
    let market = &sim.market;
    vaults_cover_every_promise(sim);
    books_are_ranked_and_uncrossed(market);
    if matches!(market.state.phase(), Phase::Open | Phase::Waking) {
        ladder_matches_roster(market);
        active_exactly_above_the_floor(market);
    }
    if market.state.phase() == Phase::Open {
        no_request_waits_in_an_invited_pool(market);
        pool_covers_its_providers(sim, dust);
        nothing_is_left_to_wake(sim);
    }
}

/// With any surplus that is not yet claimable, and before rounding.
pub(super) fn holdings(market: &OwnedMarket, position: &Position) -> Holdings {
    let place = market.levels().iter().position(|level| level.floor == position.floor);
    let frozen = place.filter(|&place| place >= market.state.pool.active_levels as usize);
    let point = frozen.map_or(market.state.pool.point, |place| market.levels()[place].point);
    point.holdings(position.liquidity) + position.surplus
}

fn vaults_cover_every_promise(sim: &Sim) {
    let state = &sim.market.state;
    let mut promised = state.pooled;
    for (_, position) in sim.market.positions() {
        promised += position.claimable;
    }
    for side in [Side::Buy, Side::Sell] {
        for (_, order) in sim.market.queue(side).all() {
            promised += order.owed;
            promised += order.escrow(side, &state.params);
        }
    }
    assert_eq!(sim.vaults, promised, "the vaults differ from what is promised");
    assert_eq!(sim.vaults, state.held, "the vaults differ from the market's record");
    assert!(
        sim.vaults.cash <= MAX_CASH && state.params.whole_lots(sim.vaults.tokens) <= MAX_LOTS,
        "over a limit"
    );
}

/// The engine never pays more than is pooled, so a shortfall would show only here, or in the last claim.
fn pool_covers_its_providers(sim: &Sim, dust: &Dust) {
    let (market, state) = (&sim.market, &sim.market.state);
    let lot = state.params.lot_size.0;
    let (mut cash, mut tokens) = (Cash::ZERO, Fixed::ZERO);
    for (_, position) in market.positions() {
        let standing = state.standing(market.levels(), position, state.clock).expect("no crank was due then");
        cash += standing.cash + (standing.claimable.cash - position.claimable.cash);
        tokens +=
            holdings(market, position).lots.times(lot) + Fixed::from_fraction(position.fractions.tokens);
    }
    assert!(cash <= state.pooled.cash, "providers are owed {cash:?} of {:?}", state.pooled);
    let spare = (state.pooled.cash - cash).0 as f64;
    assert!(
        spare <= dust.cash + 2.0 * market.positions().count() as f64,
        "nobody owns {spare} cash; {dust:?}"
    );
    let pooled = Fixed::from_whole(state.pooled.tokens.0);
    let gap = float(pooled.max(tokens) - pooled.min(tokens)) / lot as f64;
    assert!(gap <= dust.lots, "providers are owed {tokens:?} of {:?}; {dust:?}", state.pooled);
}

/// Only a floor can wait there, for its `min_spot`.
fn no_request_waits_in_an_invited_pool(market: &OwnedMarket) {
    for (_, position) in market.positions().filter(|_| market.state.params.is_invited()) {
        let floor_may_wait = position.floor_waits == 0 || !position.floor_min_spot.is_zero();
        assert!(position.exit_portion == 0 && floor_may_wait, "{position:?} still waits");
    }
}

fn ladder_matches_roster(market: &OwnedMarket) {
    let (state, levels) = (&market.state, market.levels());
    let providers = || market.positions().map(|(_, position)| position).filter(|it| it.is(Status::Providing));
    assert!(levels.is_sorted_by(|low, high| low.floor < high.floor), "the ladder is out of order");
    for level in levels {
        let (count, liquidity) = providers()
            .filter(|position| position.floor == level.floor)
            .fold((0, Fixed::ZERO), |(count, sum), position| (count + 1, sum + position.liquidity));
        assert!(count > 0 && (level.providers, level.liquidity) == (count, liquidity), "wrong {level:?}");
    }
    assert_eq!(state.providers as usize, providers().count());
    assert_eq!(state.providers, levels.iter().map(|level| level.providers).sum::<u32>());
    let active = &levels[..state.pool.active_levels as usize];
    assert_eq!(state.pool.liquidity, active.iter().fold(Fixed::ZERO, |sum, level| sum + level.liquidity));
    let head: &LadderHead = bytemuck::from_bytes(&market.ladder.bytes()[..size_of::<LadderHead>()]);
    assert_eq!(head.waiting_floors as usize, providers().filter(|it| it.floor_waits != 0).count());
}

fn active_exactly_above_the_floor(market: &OwnedMarket) {
    let spot = rate(market.state.pool.point.spot);
    for (place, level) in market.levels().iter().enumerate() {
        let (floor, is_active) = (level.floor.0 as f64, place < market.state.pool.active_levels as usize);
        let agrees = if is_active { spot >= floor * (1.0 - 1e-14) } else { spot < floor * (1.0 + 1e-14) };
        assert!(agrees, "spot is {spot}, and floor {floor} has active = {is_active}");
    }
}

fn books_are_ranked_and_uncrossed(market: &OwnedMarket) {
    for side in [Side::Buy, Side::Sell] {
        let queue = market.queue(side);
        let rank = |order: &Order| (if side == Side::Buy { !order.price.0 } else { order.price.0 }, order.id);
        assert!(queue.best_first().is_sorted_by_key(|(_, order)| rank(order)), "{side:?} is out of order");
        assert!(queue.best_first().all(|(_, order)| order.is_resting()));
        assert_eq!(queue.best_first().len(), queue.all().filter(|(_, order)| order.is_resting()).count());
        assert!(queue.all().all(|(_, order)| order.is_resting() || !order.owed.is_zero()), "a row is stuck");
    }
    if let (Some(bid), Some(ask)) = (best_live(market, Side::Buy), best_live(market, Side::Sell)) {
        assert!(bid.price < ask.price, "the book is crossed: {bid:?} and {ask:?}");
    }
}

fn best_live(market: &OwnedMarket, side: Side) -> Option<&Order> {
    market
        .queue(side)
        .best_first()
        .map(|(_, order)| order)
        .find(|order| !order.has_expired(market.state.clock))
}

fn nothing_is_left_to_wake(sim: &Sim) {
    let (lots, min_lots) = (Lots::ONE, Lots::ZERO);
    for side in [Side::Buy, Side::Sell] {
        let Some(order) = best_live(&sim.market, side) else { continue };
        let limit = Some(order.price);
        let trade = match side {
            Side::Buy => Trade::Buy(BuyRequest { lots, limit, min_lots, max_cash: Cash::MAX }),
            Side::Sell => Trade::Sell(SellRequest { lots, limit, min_lots, min_cash: Cash::ZERO }),
        };
        let fill = sim.market.quote(&trade, sim.market.state.clock);
        assert!(fill.is_err(), "{order:?} rests, and could trade for {fill:?}");
    }
}
