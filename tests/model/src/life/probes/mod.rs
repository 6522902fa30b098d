//! What holds of everything that could happen next. Each probe plays on a copy of the market.

mod auction;
mod exits;
mod full_book;

use std::collections::BTreeSet;

use lastcall_engine::{
    Assets, Cash, DepositRequest, ExitKind, ExitRequest, Fill, Lots, Phase, Price, Refusal, Side, Trade,
};

use super::audit::Dust;
use super::script::crank_budget;
use super::{CAST, Corner, Dice, float};
use crate::sim::{Action, Net, Sim, Step, Who};

/// Two people who have no part in the life itself.
const PROBER: Who = CAST;
const PARTNER: Who = CAST + 1;

pub(super) fn run(sim: &Sim, dust: Dust, dice: &mut Dice, corners: &mut BTreeSet<Corner>) {
    let cranked = crank_in_pieces(sim, dice);
    if cranked.market.state.phase() == Phase::Open {
        trade_there_and_back(cranked.clone(), dice, corners);
        let mut dust = dust;
        dust.allow_for(sim, &cranked);
        join_and_leave(cranked, dust, dice, corners);
    }
    if sim.market.state.phase() == Phase::Open && !sim.market.state.is_crank_due(sim.now) {
        full_book::put_out(sim.clone(), &dust, dice, corners);
    }
    exits::take_exits(sim, corners);
    auction::sell_asks(sim);
    wind_up(sim, dust, dice);
}

/// Every piece advances, and the pieces give the same bytes as the whole.
fn crank_in_pieces(sim: &Sim, dice: &mut Dice) -> Sim {
    let mut whole = sim.clone();
    if sim.has_work() {
        whole.crank();
        let (mut pieces, is_finest) = (sim.market.clone(), dice.one_in(4));
        while pieces.has_work(sim.now) {
            let before = pieces.clone();
            pieces.crank(if is_finest { 1 } else { crank_budget(dice) / 50 }, sim.now);
            assert!(pieces != before, "a crank made no progress in {:?}", pieces.state.phase());
        }
        assert!(pieces == whole.market, "a crank's result depends on how it is cut");
    }
    whole
}

fn some_lots(sim: &Sim, dice: &mut Dice) -> Lots {
    Lots(dice.magnitude(1, sim.market.state.params.whole_lots(sim.vaults.tokens).0.max(1)))
}

fn trade(sim: &mut Sim, who: Who, side: Side, lots: Lots) -> Option<Fill> {
    let trade = if side == Side::Buy { Trade::buy(lots) } else { Trade::sell(lots) };
    let fill = sim.act(who, Action::Trade(trade)).ok()?.fill;
    sim.crank();
    Some(fill)
}

/// Out in one trade and back in up to three, through whatever floors and orders lie on the way. An order may
/// rest within the curve's margin of spot, so each lot from the book can gain that much.
fn trade_there_and_back(mut sim: Sim, dice: &mut Dice, corners: &mut BTreeSet<Corner>) {
    let (side, lots) = (dice.pick(&[Side::Buy, Side::Sell]), some_lots(&sim, dice));
    let active = sim.market.state.pool.active_levels;
    let margin = 1e-15 * float(sim.market.state.pool.reserves.cash);
    let Some(Fill { lots: mut left, mut book_lots, .. }) = trade(&mut sim, PROBER, side, lots) else {
        return;
    };
    let crossed_a_floor = sim.market.state.pool.active_levels != active;
    for pieces in (1..=dice.between(1, 3)).rev() {
        let back = trade(&mut sim, PROBER, side.opposite(), Lots(left.0 / pieces)).unwrap_or_default();
        left -= back.lots;
        book_lots += back.book_lots;
        let Net { cash, tokens } = sim.wallet(PROBER);
        assert!(
            cash < 0 || tokens < 0 || (tokens == 0 && cash as f64 <= margin * book_lots.0 as f64),
            "{side:?} {lots:?} and back gains {cash}"
        );
    }
    if left.is_zero() {
        corners.insert(if crossed_a_floor { Corner::RoundTripOverFloor } else { Corner::RoundTrip });
    }
}

/// A provider who stays for no trade gets back every token and no more cash. One who stays for a purchase and
/// the matching sale gets back every token. Only the last one out can be short, by the rounding of the others' lots.
fn join_and_leave(mut sim: Sim, mut dust: Dust, dice: &mut Dice, corners: &mut BTreeSet<Corner>) {
    let is_invited = sim.act(PROBER, Action::Invite).is_ok();
    let Some(boundary) = is_invited.then_some(sim.now).or(sim.market.state.next_boundary()) else { return };
    let lots = some_lots(&sim, dice);
    let cash = sim.market.state.deposit_cash(lots).unwrap_or(Cash(dice.magnitude(1, 1 << 60)));
    let books = (sim.market.bids.clone(), sim.market.asks.clone());
    if sim.act(PROBER, Action::Deposit(DepositRequest::new(lots, cash))).is_err() {
        return;
    }
    sim.crank();
    let has_trades = dice.one_in(2);
    if has_trades {
        let (lots, active) = (some_lots(&sim, dice), sim.market.state.pool.active_levels);
        let Some(Fill { lots: bought, .. }) = trade(&mut sim, PARTNER, Side::Buy, lots) else { return };
        let crossed_a_floor = sim.market.state.pool.active_levels != active;
        if crossed_a_floor
            || trade(&mut sim, PARTNER, Side::Sell, bought).is_none_or(|sold| sold.lots != bought)
        {
            return;
        }
    }
    if (&sim.market.bids, &sim.market.asks) != (&books.0, &books.1) {
        return;
    }
    let exit = ExitRequest { kind: ExitKind::Remove, portion: ExitRequest::WHOLE, min_spot: Price::ZERO };
    let joined = sim.clone();
    sim.act(PROBER, Action::RequestExit(exit)).expect("a boundary is left");
    sim.advance_to(boundary);
    sim.act(PROBER, Action::Claim(Assets::Both)).expect("it is owed its deposit");
    let net = sim.wallet(PROBER);
    dust.allow_for(&joined, &sim);
    let shortfall = if sim.market.state.pooled.tokens.is_zero() { dust.token_atoms(&sim) } else { 0 };
    assert!(
        (-i128::from(shortfall)..=0).contains(&net.tokens),
        "joining with {lots:?} and leaving gave {net:?}"
    );
    let most_lost = 2 + i128::from(cash.0) / 1_000_000_000_000_000;
    assert!(
        has_trades || (-most_lost..=0).contains(&net.cash),
        "joining with {cash:?} and leaving gave {net:?}"
    );
    corners.insert(Corner::JoinAndLeave);
}

/// With an auction or after expiry, any order of claims pays everyone the same, and leaves only dust.
fn wind_up(sim: &Sim, mut dust: Dust, dice: &mut Dice) {
    let params = sim.market.state.params;
    let mut settled = sim.clone();
    settled.now = sim.now.max(dice.pick(&[params.retrieval, params.retrieval, params.expiry]));
    let mut settled = crank_in_pieces(&settled, dice);
    // Once for a boundary that may have run first, and once for the auction.
    dust.allow_for(sim, &settled);
    dust.allow_for(sim, &settled);

    let mut shuffled = settled.clone();
    let mut claims = [Assets::Cash, Assets::Tokens].map(|assets| shuffled.claims(assets)).concat();
    dice.shuffle(&mut claims);
    for claim in claims {
        let Step::By(who, action) = claim else { unreachable!("a claim has a claimant") };
        let nothing_left = [Refusal::NothingToClaim, Refusal::NotAProvider, Refusal::OrderNotFound];
        let refusal = shuffled.act(who, action).err();
        assert!(refusal.is_none_or(|refusal| nothing_left.contains(&refusal)), "{claim:?}: {refusal:?}");
    }
    settled.wind_up();
    assert_eq!(shuffled.market.check_closable(), Ok(()));
    assert_eq!(shuffled.wallets(), settled.wallets(), "the order of claims changed who got what");
    dust.check_leftovers(&settled);
}
