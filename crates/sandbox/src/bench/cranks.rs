//! What a whole boundary and a whole auction cost, over all their cranks.

use anyhow::{Context, Result, ensure};
use lastcall_engine::limits::{ENTRIES_IN_A_LOG, MAX_CRANK_BUDGET};
use lastcall_engine::{ExitKind, ExitRequest, Exponent, Lots, Owner, Phase, Price, Side, Trade};

use super::figures::Figures;
use super::stage::{CENT, EPOCH, Stage, accepted};
use super::vm_input;

pub fn measure(figures: &mut Figures) -> Result<()> {
    let small = boundary(figures, "boundary_1000_providers", 1_000, 2_000_000)?;
    boundary(figures, "boundary_10000_providers", 10_000, 13 * small)?;
    let small = auction(figures, "auction_1000x1000", 1_000, 2_400_000)?;
    auction(figures, "auction_10000x10000", 10_000, 13 * small)?;
    figures.add("market_rent_lamports", Stage::empty().first_rent, 30_000_000);
    Ok(())
}

fn boundary(figures: &mut Figures, key: &'static str, providers: u64, limit: u64) -> Result<u64> {
    let (mut stage, owners) = crowd(providers)?;
    for (leaver, owner) in owners.iter().step_by(10).enumerate() {
        let kind = if leaver % 2 == 0 { ExitKind::Remove } else { ExitKind::Liquidate };
        let exit = ExitRequest { kind, portion: ExitRequest::WHOLE, min_spot: Price::ZERO };
        accepted(stage.twin.request_exit(owner, &exit, stage.now()))?;
    }
    for step in 0..5 {
        stage.add_order(Side::Buy, 4, Price((2_000 - step * 100) * CENT))?;
        stage.add_order(Side::Sell, 4, Price((9_000 + step * 100) * CENT))?;
    }
    let old_c = stage.twin.state.curve.c;
    stage.wait(EPOCH);

    let units = crank(&mut stage, figures, key)?;
    let state = &stage.twin.state;
    ensure!(u64::from(state.providers) == providers * 9 / 10, "a tenth did not leave");
    ensure!(state.curve.c != old_c && !state.boundary.sold.is_zero(), "the vote or the sale did nothing");
    figures.add(key, units, limit);
    Ok(units)
}

fn auction(figures: &mut Figures, key: &'static str, providers: u64, limit: u64) -> Result<u64> {
    let (mut stage, _) = crowd(providers)?;
    stage.wait(2 * EPOCH);
    stage.twin.crank_fully(stage.now());
    churn(&mut stage, providers)?;
    // Nearly as many lots as there are, so that every bid is served and most providers run out.
    let lots_each = stage.twin.state.pooled.tokens.0 / providers - 1;
    for bid in 0..providers {
        stage.add_order(Side::Buy, lots_each, Price(1_000 * CENT + bid * 7_919 % 10_007 * 100))?;
    }
    stage.wait(EPOCH);

    let units = crank(&mut stage, figures, key)?;
    let state = &stage.twin.state;
    ensure!(
        state.phase() == Phase::Settled && state.auction.sold == Lots(lots_each * providers),
        "bids went unserved"
    );
    figures.add(key, units, limit);
    Ok(units)
}

/// Providers of differing sizes and votes on 50 floors, all with fees to catch up on, and some frozen.
fn crowd(providers: u64) -> Result<(Stage, Vec<Owner>)> {
    let mut stage = Stage::empty();
    let join = |provider: u64| {
        let vote = Exponent(800_000_000 + provider * 7_919 % 1_009 * 1_000_000);
        stage.add_provider(5 + provider % 11, Price((2_500 + provider / 3 % 50 * 50) * CENT), Some(vote))
    };
    let owners = (0..providers).map(join).collect::<Result<_>>()?;
    churn(&mut stage, providers)?;
    let state = &stage.twin.state;
    ensure!(
        stage.twin.levels().len() == 50 && state.pool.active_levels < 50,
        "the crowd has no frozen floor"
    );
    Ok((stage, owners))
}

fn churn(stage: &mut Stage, providers: u64) -> Result<()> {
    for trade in [Trade::buy(Lots(providers)), Trade::sell(Lots(providers * 3 / 2))] {
        stage.wait(60);
        accepted(stage.twin.trade(&trade, stage.now()))?;
    }
    Ok(())
}

fn crank(stage: &mut Stage, figures: &Figures, key: &str) -> Result<u64> {
    stage.publish();
    let instruction = stage.market.keys.crank_up_to(MAX_CRANK_BUDGET, ENTRIES_IN_A_LOG);
    let mut units = 0;
    for number in 0.. {
        if !stage.twin.has_work(stage.now()) {
            break;
        }
        stage.twin.crank_up_to(MAX_CRANK_BUDGET, ENTRIES_IN_A_LOG, stage.now());
        if let Some(folder) = figures.inputs.as_ref().filter(|_| number < 10) {
            vm_input::write(folder, &format!("{key}.{number}"), &stage.market.chain, &instruction)?;
        }
        units += stage
            .market
            .chain
            .send(std::slice::from_ref(&instruction))
            .context("a crank failed")?
            .compute_units;
    }
    stage.check_against_twin(key)?;
    Ok(units)
}
