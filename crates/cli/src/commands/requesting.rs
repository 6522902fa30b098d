//! Sends a vote, a floor or an exit: at once in an invited pool, and for the next boundary in an open one.

use anyhow::{Result, ensure};
use clap::Args;
use lastcall_client::{
    LastcallError, MarketView, Outcome, Warning, defaults,
    engine::{Change, ExitKind, PoolKind, Price, SpotBounds, Standing, math::Fixed},
};

use super::{holdings::describe_fraction, markets, optional, requests::describe_floor};
use crate::{
    input::{MarketName, Number, Percent},
    output::Record,
    session::Session,
    units::Units,
    venue::{TokenAccounts, Venue},
};

#[derive(Args)]
pub struct Request {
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

impl Request {
    pub async fn enter(&self, session: &Session) -> Result<Venue> {
        session.enter(&self.market, &TokenAccounts::default()).await
    }

    /// Refuses what the market would, so that nobody is asked for a price in vain.
    pub fn check(&self, venue: &Venue, change: &Change) -> Result<()> {
        Ok(venue.view.preview(&venue.wallet, change, &self.bounds(venue)?).map(drop)?)
    }

    /// `asked` describes the change, and `price` is what the user said that a lot is worth.
    pub async fn send(
        &self,
        session: &Session,
        venue: &Venue,
        change: Change,
        asked: Record,
        price: Option<Price>,
    ) -> Result<()> {
        let Venue { view, units, wallet, .. } = venue;
        let bounds = self.bounds(venue)?;
        let asked = asked
            .with("your_price", price.map(|price| units.price(price)))
            .and(describe_bounds(&bounds, units));
        let after = view.preview(wallet, &change, &bounds)?;
        let warning = view.request_warning(wallet, &change);
        session.warn(warning.filter(|it| price.is_none() || *it != Warning::DoubtfulLiquidation));

        let preview =
            venue.heading().and(asked.clone()).with("spot", markets::spot(&view.engine.state, units));
        let is_at_once = view.pool_kind() == PoolKind::Invited;
        if is_at_once {
            let effect = describe_effect(after.spot, &after.position, units)
                .and(describe_fraction(after.token_fraction, units))
                .and(markets::describe_next_lot(after.next_lot_costs, units));
            let preview = preview.with("it_will_leave", effect);
            session.confirm(venue, preview, "Go ahead? It takes effect at once.").await?;
        } else if matches!(change, Change::Exit(exit) if exit.kind == ExitKind::Liquidate) {
            let preview = preview
                .date("next_boundary", after.date, view.now)
                .with("if_nothing_else_happens", describe_claim(&after.position, units));
            session.confirm(venue, preview, "Liquidate at the next boundary?").await?;
        }

        let outcome = venue.client.request(&venue.address, &change, &bounds).await.map_err(explain)?;
        let done = venue.result().and(asked);
        let done =
            done.and(if is_at_once { what_it_left(venue).await } else { when_it_acts(view, &outcome) });
        session.print_outcome(done, &outcome)
    }

    fn bounds(&self, venue: &Venue) -> Result<SpotBounds> {
        ensure!(
            self.slippage.is_none() || venue.view.pool_kind() == PoolKind::Invited,
            "--slippage is for invited pools: here a request waits for the next boundary, whatever spot is now"
        );
        let slippage = optional(&self.slippage, Percent::basis_points)?.unwrap_or(defaults::SLIPPAGE_BPS);
        let near = defaults::spot_bounds(&venue.view, slippage);
        let read = |typed| optional(typed, |price| venue.units.read_price(price));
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

/// The request has happened, so a node that fails now only costs the details.
async fn what_it_left(venue: &Venue) -> Record {
    let view = venue.client.market(&venue.address).await.ok();
    let Venue { wallet, units, .. } = venue;
    let effect = view.as_ref().and_then(|view| {
        let effect = describe_effect(view.spot(), &view.position(wallet)?, units);
        Some(
            effect
                .and(describe_fraction(view.token_fraction(wallet), units))
                .and(markets::next_lot(view, units)),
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
        .with("status", super::holdings::provider_status(position))
        .with("tokens", units.rounded_lots(position.lots))
        .with("cash", units.cash(position.cash))
        .and(describe_claim(position, units))
        .with("floor", floor)
        .with("next_floor", position.next_floor.map(|request| describe_floor(&request, units)))
}

fn describe_claim(position: &Standing, units: &Units) -> Record {
    Record::new()
        .with("claimable_cash", units.cash(position.claimable.cash))
        .with("claimable_tokens", units.tokens(position.claimable.tokens))
}
