//! The exits that wait, followed through their boundary one step at a time.

use std::collections::BTreeSet;

use lastcall_engine::{
    Cash, ExitKind, ExitRequest, Lots, OwnedMarket, Phase, Price, SellRequest, Standing, Trade,
};

use crate::life::{Corner, float};
use crate::sim::Sim;

pub(super) fn take_exits(sim: &Sim, corners: &mut BTreeSet<Corner>) {
    if sim.market.positions().all(|(_, position)| position.exit_portion == 0) {
        return;
    }
    let mut market = sim.market.clone();
    if let (Phase::Open, Some(date)) = (market.state.phase(), market.state.next_boundary()) {
        market.crank(1, date);
    }
    if (market.state.phase(), market.state.cursor) != (Phase::TakingExits, 0) {
        return;
    }
    let (start, date) = (as_if_open(&market), market.state.clock);
    while market.state.phase() == Phase::TakingExits {
        market.crank(1, date);
    }
    let (rest, mut limit) = (as_if_open(&market), Price::ZERO);
    for (_, position) in start.positions() {
        let [old, new] = [&start, &rest].map(|it| it.standing(&position.owner, date).expect("it has a row"));
        let Some(exit) = old.exit else { continue };
        leaves_no_dust(&old, &exit, &new, start.state.params.min_deposit);
        if exit.kind == ExitKind::Liquidate && start.state.pool.point.meets(exit.min_spot) {
            limit = limit.max(exit.min_spot);
        }
    }
    sells_no_lot_under(limit, market, corners);
}

/// The market in mid-boundary, made to answer questions.
fn as_if_open(market: &OwnedMarket) -> OwnedMarket {
    let mut market = market.clone();
    market.state.phase = Phase::Open as u8;
    market
}

fn leaves_no_dust(old: &Standing, exit: &ExitRequest, new: &Standing, minimum: Lots) {
    let kept = float(old.lots) * f64::from(ExitRequest::WHOLE - exit.portion) / f64::from(ExitRequest::WHOLE);
    let (minimum, rounding) = (minimum.0 as f64, 2e-6 + kept * 1e-12);
    if new.providing {
        let left = float(new.lots);
        assert!(left >= minimum - rounding && (left - kept).abs() <= rounding, "{old:?} became {new:?}");
    } else {
        assert!(kept < minimum + rounding, "{old:?} was made to leave with all");
    }
}

fn sells_no_lot_under(limit: Price, mut market: OwnedMarket, corners: &mut BTreeSet<Corner>) {
    let (unsold, date) = (as_if_open(&market), market.state.clock);
    while market.state.phase() == Phase::Liquidating {
        market.crank(1, date);
    }
    let sale = market.state.boundary;
    assert!(sale.proceeds >= sale.sold * limit, "{sale:?} fetched less than {limit:?}");
    // The mean could hide one cheap lot, so an ordinary sale with that limit must go as far.
    let lots_sold = |lots, limit| {
        let sell = SellRequest { lots, limit, min_lots: Lots::ZERO, min_cash: Cash::ZERO };
        unsold.quote(&Trade::Sell(sell), date).ok().filter(|fill| !fill.cut_short).map(|fill| fill.lots)
    };
    let offered = Lots(sale.offered.snapped().whole);
    let Some(within) = lots_sold(offered, Some(limit)) else { return };
    assert!(sale.sold <= within, "{sale:?} sold more than the {within:?} that fetch {limit:?}");
    if sale.sold == within && lots_sold(offered, None).is_some_and(|all| all > within) {
        corners.insert(Corner::SaleStoppedByMinSpot);
    }
}
