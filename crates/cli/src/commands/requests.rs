//! What waits for the next boundary: `vote`, `set-floor`, `remove`, `liquidate` and `stay`.

use anyhow::Result;
use clap::Args;
use lastcall_client::{
    Error, Event, Outcome, defaults,
    engine::{ExitKind, ExitRequest, Exponent, FloorRequest, Price, math::Scaled},
};
use solana_sdk::pubkey::Pubkey;

use super::{markets, optional};
use crate::{
    input::{Number, Percent},
    output::{Decimal, Record},
    session::{Session, TokenAccounts, Venue},
    units::Units,
};

#[derive(Args)]
pub struct Vote {
    /// The market's address
    market: Pubkey,
    /// The exponent; a higher one asks for a lower price
    c: Number,
}

#[derive(Args)]
pub struct SetFloor {
    /// The market's address
    market: Pubkey,
    /// 0, or a price of at most three significant digits
    floor: Number,
    /// Wait for a boundary with spot at least this [default: 80% of spot when lowering a frozen floor, else 0]
    #[arg(long, value_name = "PRICE")]
    min_spot: Option<Number>,
}

#[derive(Args)]
pub struct Exit {
    /// The market's address
    market: Pubkey,
    /// How much of the position
    #[arg(long, default_value = "100")]
    percent: Percent,
}

#[derive(Args)]
pub struct Liquidate {
    #[command(flatten)]
    exit: Exit,
    /// Remove instead if the boundary starts below this [default: 90% of spot]
    #[arg(long, value_name = "PRICE")]
    min_spot: Option<Number>,
}

impl Vote {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let venue = session.enter(self.market, &TokenAccounts::default()).await?;
        let vote = Exponent(self.c.billionths()?);
        let outcome = venue.client.vote(&venue.address, vote).await?;
        let state = &venue.view.engine.state;
        let price = state.spot().map(|spot| spot * Scaled::ratio(state.curve.c.0, vote.0));
        let done = Record::new()
            .with("vote", Decimal::of_billionths(vote.0))
            .with("asks_for_price", price.map(|price| venue.units.rounded_cash(price.fixed())))
            .remark("at today's reserves");
        print_waiting(session, &venue, done, &outcome)
    }
}

impl SetFloor {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let venue = session.enter(self.market, &TokenAccounts::default()).await?;
        let units = &venue.units;
        let mut request = defaults::floor_request(&venue.view, &venue.wallet, units.read_price(&self.floor)?);
        request.min_spot =
            optional(&self.min_spot, |price| units.read_price(price))?.unwrap_or(request.min_spot);
        let outcome = venue.client.set_floor(&venue.address, &request).await?;
        print_waiting(session, &venue, describe_floor(&request, units), &outcome)
    }
}

impl Exit {
    pub async fn remove(&self, session: &Session) -> Result<()> {
        let venue = session.enter(self.market, &TokenAccounts::default()).await?;
        let request = defaults::exit_request(&venue.view, ExitKind::Remove, self.percent.billionths()?);
        let outcome = venue.client.request_exit(&venue.address, &request).await?;
        print_waiting(session, &venue, describe_exit(&request, &venue.units), &outcome)
    }
}

impl Liquidate {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let venue = session.enter(self.exit.market, &TokenAccounts::default()).await?;
        let (view, units) = (&venue.view, &venue.units);
        let mut request = defaults::exit_request(view, ExitKind::Liquidate, self.exit.percent.billionths()?);
        request.min_spot =
            optional(&self.min_spot, |price| units.read_price(price))?.unwrap_or(request.min_spot);

        let (mut after, owner, boundary) =
            (view.engine.clone(), venue.wallet.as_array(), view.engine.state.next_deadline);
        after.request_exit(owner, &request, view.now).map_err(Error::from)?;
        after.crank_fully(boundary);
        let owed = after.standing(owner, boundary).map_err(Error::from)?.claimable;
        let estimate = Record::new()
            .with("claimable_cash", units.cash(owed.cash))
            .with("claimable_tokens", units.tokens(owed.tokens));
        let preview = venue
            .heading()
            .and(describe_exit(&request, units))
            .with("spot", markets::spot(&view.engine.state, units))
            .date("next_boundary", boundary, view.now)
            .with("if_nothing_else_happens", estimate);
        session.confirm(&preview, "Liquidate at the next boundary?")?;

        let outcome = venue.client.request_exit(&venue.address, &request).await?;
        print_waiting(session, &venue, describe_exit(&request, units), &outcome)
    }
}

pub async fn stay(session: &Session, market: Pubkey) -> Result<()> {
    let outcome = session.signer()?.stay(&market).await?;
    session.print_outcome(Record::new().detail("market", market), &outcome)
}

pub fn describe_floor(request: &FloorRequest, units: &Units) -> Record {
    Record::new()
        .with("floor", units.price(request.floor))
        .with("min_spot", min_spot(request.min_spot, units))
        .remark("it waits while spot is below this")
}

pub fn describe_exit(request: &ExitRequest, units: &Units) -> Record {
    Record::new()
        .with("kind", if request.kind == ExitKind::Remove { "remove" } else { "liquidate" })
        .with("percent", Decimal::new(request.portion, 7u8))
        .with("min_spot", min_spot(request.min_spot, units))
        .remark("below this it is a removal")
}

fn min_spot(price: Price, units: &Units) -> Option<Decimal> {
    (!price.is_zero()).then(|| units.price(price))
}

fn print_waiting(session: &Session, venue: &Venue, request: Record, outcome: &Outcome) -> Result<()> {
    // A boundary may have passed since the market was read.
    let landed = outcome.events.list.last().map_or(venue.view.now, |event: &Event| event.stamp().time);
    let params = &venue.view.engine.state.params;
    let boundary = landed + params.epoch - (landed - params.start) % params.epoch;
    let done =
        Record::new().detail("market", venue.address).and(request).date("next_boundary", boundary, landed);
    session.print_outcome(done, outcome)
}
