//! What a maker pays to move or collect many orders at once.

use anyhow::{Result, ensure};
use lastcall::OrderUpdate;
use lastcall_engine::{Lots, NewOrder, OrderRef, OrderRequest, Price, Side, Trade, UpdatedOrders};

use super::figures::Figures;
use super::stage::{CENT, LOTS_EACH, Stage, accepted};

pub fn measure(figures: &mut Figures) -> Result<()> {
    replace(figures, "replace_1", 1, 5_500)?;
    replace(figures, "replace_10", 10, 20_000)?;

    let (mut stage, collect) = quoting(10)?;
    for trade in [Trade::buy(Lots(60)), Trade::sell(Lots(120))] {
        accepted(stage.twin.trade(&trade, stage.now()))?;
    }
    let request = OrderUpdate { collect, ..OrderUpdate::default() };
    let UpdatedOrders { collected, paid_out, .. } =
        update(&mut stage, figures, "claim_orders_10", request, 9_000)?;
    ensure!(
        collected.len() == 10 && !paid_out.cash.is_zero() && !paid_out.tokens.is_zero(),
        "ten orders did not pay both assets"
    );
    Ok(())
}

/// The new orders are larger than the old, so that each side makes its transfer.
fn replace(figures: &mut Figures, key: &'static str, count: u64, limit: u64) -> Result<()> {
    let (mut stage, cancel) = quoting(count)?;
    let request = OrderUpdate { cancel, place: quotes(count, Lots(3), 110), ..OrderUpdate::default() };
    let UpdatedOrders { collected, placed, .. } = update(&mut stage, figures, key, request, limit)?;
    let rested = placed.iter().filter(|order| order.resting.is_some()).count();
    ensure!([collected.len(), rested] == [count as usize; 2], "{key} did not replace every order");
    Ok(())
}

/// An ordinary market in which the user has `count` orders.
fn quoting(count: u64) -> Result<(Stage, Vec<OrderRef>)> {
    let mut stage = Stage::ordinary(LOTS_EACH)?;
    let request = OrderUpdate { place: quotes(count, Lots(2), 100), ..OrderUpdate::default() };
    let updated =
        accepted(stage.twin.update_orders(stage.user.owner.as_array(), request.changes(), stage.now()))?;
    Ok((stage, updated.placed.iter().filter_map(|order| order.resting).collect()))
}

/// Bids and asks in turn, from `gap` cents either side of spot outwards.
fn quotes(count: u64, lots: Lots, gap: u64) -> Vec<NewOrder> {
    let quote = |number: u64| {
        let gap = gap + number / 2 * 20;
        let (side, cents) =
            if number.is_multiple_of(2) { (Side::Buy, 5_000 - gap) } else { (Side::Sell, 5_000 + gap) };
        OrderRequest::limit(side, lots, Price(cents * CENT)).into()
    };
    (0..count).map(quote).collect()
}

fn update(
    stage: &mut Stage,
    figures: &mut Figures,
    key: &'static str,
    request: OrderUpdate,
    limit: u64,
) -> Result<UpdatedOrders> {
    stage.publish();
    let instruction = stage.market.keys.update_orders(&stage.user, stage.user.owner, request.clone());
    let (units, updated) = stage.measure(figures, key, instruction, |twin, user, now| {
        twin.update_orders(user, request.changes(), now)
    })?;
    figures.add(key, units, limit);
    Ok(updated)
}
