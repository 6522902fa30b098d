//! Sends a vote, a floor or an exit: at once in an invited pool, and for the next boundary in an open one.

use anyhow::{Result, ensure};
use clap::Args;
use lastcall_client::{
    LastcallError, MarketView, Outcome, Warning, defaults,
    engine::{Change, ExitKind, PoolKind, Price, SpotBounds, Standing, math::Fixed},
};

use crate::{
    commands::exchange::{asset_flags::TokenAccounts, context::MarketContext, describe},
    input::{MarketName, Number, Percent, optional},
    output::Record,
    session::Session,
    units::Units,
};

#[derive(Args)]
pub struct RequestOptions {
    /// The market's address, or the start of it
    market: MarketName,
    /// In an invited pool: refuse if spot has moved by more than this [default: 1%]
    #[arg(long, value_name = "PERCENT")]
    slippage: Option<Percent>,
    /// Refuse if spot is below this when the request arrives
    #[arg(long, value_name = "PRICE")]
    spot_at_least: Option<Number>,
    /// Refuse if spot is above this when the request arrives
    #[arg(long, value_name = "PRICE")]
    spot_at_most: Option<Number>,
}

impl RequestOptions {
    pub async fn load_market(&self, session: &Session) -> Result<MarketContext> {
        MarketContext::load(session, &self.market, &TokenAccounts::default()).await
    }

    /// Refuses what the market would, so that nobody is asked for a price in vain.
    pub fn check(&self, context: &MarketContext, change: &Change) -> Result<()> {
        Ok(context.view.preview(&context.wallet, change, &self.bounds(context)?).map(drop)?)
    }

    /// Previews a change, asks, and sends it. `asked` describes it, and `price` is what the user said that a lot is
    /// worth.
    pub async fn send(
        &self,
        session: &Session,
        context: &MarketContext,
        change: Change,
        asked: Record,
        price: Option<Price>,
    ) -> Result<()> {
        let MarketContext { view, units, wallet, .. } = context;
        let bounds = self.bounds(context)?;
        let asked = asked
            .with("your_price", price.map(|price| units.price(price)))
            .and(describe_bounds(&bounds, units));
        let after = view.preview(wallet, &change, &bounds)?;
        let warning = view.request_warning(wallet, &change);
        session.warn(warning.filter(|it| price.is_none() || *it != Warning::DoubtfulLiquidation));

        let preview =
            context.heading().and(asked.clone()).with("spot", describe::spot(&view.engine.state, units));
        let is_at_once = view.pool_kind() == PoolKind::Invited;
        if is_at_once {
            let effect = describe_effect(after.spot, &after.position, units)
                .and(describe::token_fraction(after.token_fraction, units))
                .and(describe::next_lot_cost(after.next_lot_costs, units));
            let preview = preview.with("it_will_leave", effect);
            context.confirm(session, preview, "Go ahead? It takes effect at once.").await?;
        } else if matches!(change, Change::Exit(exit) if exit.kind == ExitKind::Liquidate) {
            let preview = preview
                .date("next_boundary", after.date, view.now)
                .with("if_nothing_else_happens", describe_claim(&after.position, units));
            context.confirm(session, preview, "Liquidate at the next boundary?").await?;
        }

        let outcome = context.client.request(&context.address, &change, &bounds).await.map_err(explain)?;
        let done = context.result().and(asked);
        let done =
            done.and(if is_at_once { what_it_left(context).await } else { when_it_acts(view, &outcome) });
        session.print_outcome(done, &outcome)
    }

    fn bounds(&self, context: &MarketContext) -> Result<SpotBounds> {
        ensure!(
            self.slippage.is_none() || context.view.pool_kind() == PoolKind::Invited,
            "--slippage is for invited pools: here a request waits for the next boundary, whatever spot is now"
        );
        let slippage = optional(&self.slippage, Percent::basis_points)?.unwrap_or(defaults::SLIPPAGE_BPS);
        let near = defaults::spot_bounds(&context.view, slippage);
        let read = |typed| optional(typed, |price| context.units.read_price(price));
        Ok(SpotBounds {
            least: read(&self.spot_at_least)?.unwrap_or(near.least),
            most: read(&self.spot_at_most)?.unwrap_or(near.most),
        })
    }
}

fn explain(error: lastcall_client::Error) -> anyhow::Error {
    match error.reason() {
        Some(LastcallError::SpotBelowBound | LastcallError::SpotAboveBound) => anyhow::Error::new(error)
            .context("the price has moved, so nothing changed. Look at the market before you try again"),
        _ => error.into(),
    }
}

/// The position after a request that took effect at once. The request has happened, so a node that fails now only
/// costs the details.
async fn what_it_left(context: &MarketContext) -> Record {
    let view = context.client.market(&context.address).await.ok();
    let MarketContext { wallet, units, .. } = context;
    let effect = view.as_ref().and_then(|view| {
        let effect = describe_effect(view.spot(), &view.position(wallet)?, units);
        Some(
            effect
                .and(describe::token_fraction(view.token_fraction(wallet), units))
                .and(describe::next_lot(view, units)),
        )
    });
    let is_unfinished = view.map(|view| view.account.state.is_crank_due(view.now));
    let record = Record::new().detail("next_boundary", None::<Record>).with("it_left", effect);
    match is_unfinished {
        Some(true) => {
            record.with("crank_due", true).remark("nothing trades until `lastcall crank` or a keeper runs it")
        }
        _ => record.detail("crank_due", is_unfinished),
    }
}

fn when_it_acts(view: &MarketView, outcome: &Outcome) -> Record {
    // A boundary may have passed since the market was read.
    let landed = outcome.events.list.last().map_or(view.now, |event| event.stamp().time);
    let params = &view.engine.state.params;
    Record::new().date(
        "next_boundary",
        landed + params.epoch - (landed - params.start) % params.epoch,
        landed,
    )
}

fn describe_bounds(SpotBounds { least, most }: &SpotBounds, units: &Units) -> Record {
    Record::new()
        .with("spot_at_least", (!least.is_zero()).then(|| units.price(*least)))
        .with("spot_at_most", (*most != Price::MAX).then(|| units.price(*most)))
}

fn describe_effect(spot: Option<Fixed>, position: &Standing, units: &Units) -> Record {
    let floor = position.providing.then(|| units.price(position.floor));
    Record::new()
        .with("spot", spot.map(|spot| units.rounded_cash(spot)))
        .with("status", describe::provider_status(position))
        .with("tokens", units.rounded_lots(position.lots))
        .with("cash", units.cash(position.cash))
        .and(describe_claim(position, units))
        .with("floor", floor)
        .with("next_floor", position.next_floor.map(|request| describe::floor_request(&request, units)))
}

fn describe_claim(position: &Standing, units: &Units) -> Record {
    Record::new()
        .with("claimable_cash", units.cash(position.claimable.cash))
        .with("claimable_tokens", units.tokens(position.claimable.tokens))
}
