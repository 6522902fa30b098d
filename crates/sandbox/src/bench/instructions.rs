//! What traders, makers and providers pay for one instruction.

use anyhow::{Context, Result, ensure};
use lastcall_engine::limits::MAX_CRANK_BUDGET;
use lastcall_engine::{
    Assets, BuyRequest, Cash, Change, DepositRequest, ExitKind, ExitRequest, Fill, Lots, OrderRef,
    OrderRequest, OwnedMarket, Price, Side, Trade, defaults,
};

use super::figures::Figures;
use super::stage::{CENT, EPOCH, LOTS_EACH, Stage, TERMS, accepted};
use crate::chain::TokenProgram;

pub fn measure(figures: &mut Figures) -> Result<()> {
    swaps(figures)?;
    floors(figures)?;
    orders(figures)?;
    providers(figures)?;
    invited_vote(figures)
}

fn swaps(figures: &mut Figures) -> Result<()> {
    let mut stage = published(Stage::ordinary(LOTS_EACH)?);
    let buy = on_curve(&mut stage, figures, "buy", Trade::buy(Lots(3)), 3, 6_800)?;
    on_curve(&mut stage, figures, "sell", Trade::sell(Lots(3)), 3, 6_800)?;
    on_curve(&mut stage, figures, "spend", Trade::spend(Cash(50_000 * CENT)), 9, 11_000)?;

    let mut stage = published(Stage::ordinary(LOTS_EACH)?);
    let limited = BuyRequest {
        lots: Lots(100),
        limit: Some(Price(5_200 * CENT)),
        min_lots: Lots::ONE,
        max_cash: Cash::MAX,
    };
    on_curve(&mut stage, figures, "buy_at_limit", Trade::Buy(limited), 21, 8_500)?;

    let mut stage = published(Stage::ordinary(LOTS_EACH)?);
    let budget = Cash(stage.twin.state.pooled.cash.0 / 20);
    on_curve(&mut stage, figures, "spend_large", Trade::spend(budget), 64, 8_500)?;

    let mut stage = published(Stage::on(TokenProgram::Token2022).with_ordinary_crowd(LOTS_EACH)?);
    on_curve(&mut stage, figures, "buy_token_2022", Trade::buy(Lots(3)), 3, 10_537)?;

    let mut stage = published(Stage::ordinary(1_000_000)?);
    on_curve(&mut stage, figures, "buy_100000_lots", Trade::buy(Lots(100_000)), 100_000, buy * 110 / 100)?;

    let mut stage = Stage::ordinary(LOTS_EACH)?;
    for provider in 10..10_000 {
        stage.add_provider(1, Price(provider % 50 * 50 * CENT), None)?;
    }
    stage.publish();
    on_curve(&mut stage, figures, "buy_10000_providers", Trade::buy(Lots(3)), 3, buy * 105 / 100)?;
    figures.note("roster_10000_rent_lamports", stage.market.chain.lamports(stage.market.keys.roster));
    Ok(())
}

fn floors(figures: &mut Figures) -> Result<()> {
    let mut stage = Stage::ordinary(LOTS_EACH)?;
    for _ in 0..1_000 {
        stage.add_provider(1, Price(4_950 * CENT), None)?;
    }
    stage.publish();
    let levels = stage.twin.state.pool.active_levels;
    on_curve(&mut stage, figures, "sell_freezing_1000", Trade::sell(Lots(20)), 20, 13_000)?;
    ensure!(stage.twin.state.pool.active_levels == levels - 1, "the sale froze no level");
    on_curve(&mut stage, figures, "buy_thawing_1000", Trade::buy(Lots(20)), 20, 13_000)?;
    ensure!(stage.twin.state.pool.active_levels == levels, "the purchase thawed no level");

    let mut stage = Stage::ordinary(LOTS_EACH)?;
    for step in 1..=10 {
        stage.add_provider(LOTS_EACH, Price((5_000 - step * 50) * CENT), None)?;
    }
    stage.publish();
    let levels = stage.twin.state.pool.active_levels;
    on_curve(&mut stage, figures, "sell_crossing_10_floors", Trade::sell(Lots(110)), 110, 35_000)?;
    ensure!(stage.twin.state.pool.active_levels == levels - 10, "the sale did not cross ten floors");
    Ok(())
}

fn orders(figures: &mut Figures) -> Result<()> {
    let mut stage = published(Stage::ordinary(LOTS_EACH)?);
    let (units, order) = place(&mut stage, figures, "place", Price(3_750 * CENT))?;
    figures.add("place", units, 8_000);

    let mut crowded = Stage::ordinary(LOTS_EACH)?;
    for bid in 5..10_000 {
        crowded.add_order(Side::Buy, 1, Price(3_000 * CENT + bid * 7_919 % 10_007))?;
    }
    crowded.publish();
    let (units, last) = place(&mut crowded, figures, "place_10000_orders", Price(200 * CENT))?;
    let worst = crowded.twin.queue(Side::Buy).ranked(10_000);
    ensure!(worst.is_some_and(|worst| worst.id == last.id), "the bid is not behind 10,000 others");
    figures.add("place_10000_orders", units, 9_000);
    figures.note("book_10000_rent_lamports", crowded.market.chain.lamports(crowded.market.keys.bids));

    let cancel = stage.market.keys.cancel_order(&stage.user, order, Assets::Both);
    let (units, paid) = stage
        .measure(figures, "cancel", cancel, |twin, user, now| twin.cancel(user, order, Assets::Both, now))?;
    ensure!(paid.cash == Lots(2) * Price(3_750 * CENT), "the cancel did not return the escrow");
    figures.add("cancel", units, 7_000);
    let (units, _) = place(&mut stage, figures, "place_in_vacant_row", Price(3_750 * CENT))?;
    figures.note("place_in_vacant_row", units);

    for maker in 0..10 {
        stage.add_order(Side::Sell, 1, Price((5_000 + maker) * CENT))?;
    }
    stage.publish();
    let (units, fill) = trade(&mut stage, figures, "take_10", Trade::buy(Lots(10)))?;
    ensure!(fill.book_lots == Lots(10), "take_10 filled {fill:?}");
    figures.add("take_10", units, 9_500);
    Ok(())
}

fn providers(figures: &mut Figures) -> Result<()> {
    let mut stage = published(Stage::ordinary(LOTS_EACH)?);
    let (keys, user) = (stage.market.keys, stage.user);
    let request = DepositRequest::new(Lots(LOTS_EACH), Cash::MAX);
    let join = keys.deposit(&user, user.owner, request);
    let (units, _) =
        stage.measure(figures, "join", join, |twin, user, now| twin.deposit(user, &request, now))?;
    figures.note("join", units);

    // Each comes after a trade, so that the position has fees to catch up on.
    trade(&mut stage, figures, "before_top_up", Trade::buy(Lots(3)))?;
    let top_up = keys.top_up(&user, request);
    let (units, _) =
        stage.measure(figures, "top_up", top_up, |twin, user, now| twin.deposit(user, &request, now))?;
    figures.add("top_up", units, 10_000);

    let half = ExitRequest { kind: ExitKind::Remove, portion: ExitRequest::WHOLE / 2, min_spot: Price::ZERO };
    accepted(stage.twin.request_exit(user.owner.as_array(), &half, stage.now()))?;
    stage.wait(EPOCH);
    stage.twin.crank_fully(stage.now());
    stage.publish();
    trade(&mut stage, figures, "before_claim", Trade::buy(Lots(3)))?;
    let claim = keys.claim(user.owner, &user, Assets::Both);
    let (units, claimed) =
        stage.measure(figures, "claim", claim, |twin, user, now| twin.claim(user, Assets::Both, now))?;
    ensure!(
        !claimed.paid.cash.is_zero() && !claimed.paid.tokens.is_zero(),
        "the claim did not pay both assets"
    );
    figures.add("claim", units, 9_000);
    Ok(())
}

/// The request and the crank behind it, which is how a client sends them.
fn invited_vote(figures: &mut Figures) -> Result<()> {
    let mut stage = Stage::empty();
    let user = stage.user.owner;
    stage.twin = accepted(OwnedMarket::new_invited(&TERMS, user.as_array(), stage.now()))?;
    stage.add_providers(LOTS_EACH)?;
    accepted(stage.twin.deposit(
        user.as_array(),
        &DepositRequest::new(Lots(LOTS_EACH), Cash::MAX),
        stage.now(),
    ))?;
    stage.publish();

    let (keys, old_c) = (stage.market.keys, stage.twin.state.curve.c);
    let (vote, bounds) =
        (Change::Vote(TERMS.c_max), defaults::spot_bounds(&stage.twin.state, defaults::SLIPPAGE_BPS));
    let request = keys.request_within(user, user, vote, bounds);
    let (asking, ()) = stage.measure(figures, "invited_request", request, |twin, user, now| {
        twin.request(user, &vote, &bounds, now)
    })?;
    let (cranking, _) =
        stage.measure(figures, "invited_crank", keys.crank(MAX_CRANK_BUDGET), |twin, _, now| {
            Ok(twin.crank_fully(now))
        })?;
    ensure!(stage.twin.state.curve.c != old_c, "the vote did nothing");
    figures.note("invited_vote", asking + cranking);
    Ok(())
}

fn published(mut stage: Stage) -> Stage {
    stage.publish();
    stage
}

fn trade(stage: &mut Stage, figures: &Figures, key: &str, trade: Trade) -> Result<(u64, Fill)> {
    let instruction = stage.market.keys.trade(&stage.user, trade);
    stage.measure(figures, key, instruction, |twin, _, now| Ok(twin.trade(&trade, now)?.fill))
}

fn on_curve(
    stage: &mut Stage,
    figures: &mut Figures,
    key: &'static str,
    request: Trade,
    lots: u64,
    limit: u64,
) -> Result<u64> {
    let (units, fill) = trade(stage, figures, key, request)?;
    ensure!(fill.lots == Lots(lots) && fill.book_lots.is_zero(), "{key} filled {fill:?}");
    figures.add(key, units, limit);
    Ok(units)
}

fn place(stage: &mut Stage, figures: &Figures, key: &str, price: Price) -> Result<(u64, OrderRef)> {
    let request = OrderRequest::limit(Side::Buy, Lots(2), price);
    let instruction = stage.market.keys.place_order(&stage.user, stage.user.owner, request);
    let (units, placed) =
        stage.measure(figures, key, instruction, |twin, user, now| twin.place(user, &request, now))?;
    Ok((units, placed.resting.context("the bid did not rest")?))
}
