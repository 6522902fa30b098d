//! A provider's requests: `vote`, `set-floor`, `remove`, `liquidate` and `stay`.

use anyhow::{Context, Result};
use clap::Args;
use lastcall_client::{
    Error, defaults,
    engine::{Change, ExitKind, ExitRequest, Exponent, FloorRequest, Price, math::Scaled},
};

use super::{optional, requesting::Request};
use crate::{
    input::{MarketName, Number, Percent},
    output::{Amount, Decimal, Record},
    session::Session,
    units::Units,
};

#[derive(Args)]
pub struct Vote {
    #[command(flatten)]
    request: Request,
    /// The exponent; a higher one asks for a lower price
    c: Number,
}

#[derive(Args)]
pub struct SetFloor {
    #[command(flatten)]
    request: Request,
    /// 0, or a price of at most three significant digits
    floor: Number,
    /// Wait for a boundary with spot at least this [default: when lowering, the old floor, or 80% of spot if frozen]
    #[arg(long, value_name = "PRICE")]
    min_spot: Option<Number>,
}

#[derive(Args)]
pub struct Exit {
    #[command(flatten)]
    request: Request,
    /// How much of the position; all of it, if less than the minimum deposit would be left
    #[arg(long, default_value = "100")]
    percent: Percent,
}

#[derive(Args)]
pub struct Liquidate {
    #[command(flatten)]
    exit: Exit,
    /// Sell no lot for less, and remove instead if the boundary starts below this [default: 90% of spot]
    #[arg(long, value_name = "PRICE")]
    min_spot: Option<Number>,
}

impl Vote {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let venue = self.request.enter(session).await?;
        let (vote, state) = (Exponent(self.c.billionths()?), &venue.view.engine.state);
        let spot = state.spot().filter(|_| vote.0 > 0);
        let price = spot.map(|spot| spot * Scaled::ratio(state.curve.c.0, vote.0));
        let asked = Record::new()
            .with("vote", Decimal::of_billionths(vote.0))
            .with("asks_for_price", price.map(|price| venue.units.rounded_cash(price.fixed())))
            .remark("at today's reserves");
        self.request.send(session, &venue, Change::Vote(vote), asked).await
    }
}

impl SetFloor {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let venue = self.request.enter(session).await?;
        let (units, floor) = (&venue.units, venue.units.read_price(&self.floor)?);
        let request = match optional(&self.min_spot, |price| units.read_price(price))? {
            Some(min_spot) => FloorRequest { floor, min_spot },
            None => defaults::checked_floor_request(&venue.view, &venue.wallet, floor)
                .ok_or(Error::DoubtfulSpot)
                .context("this needs --min-spot")?,
        };
        self.request.send(session, &venue, Change::Floor(request), describe_floor(&request, units)).await
    }
}

impl Exit {
    pub async fn remove(&self, session: &Session) -> Result<()> {
        self.leave(session, ExitKind::Remove, &None).await
    }

    async fn leave(&self, session: &Session, kind: ExitKind, min_spot: &Option<Number>) -> Result<()> {
        let venue = self.request.enter(session).await?;
        let units = &venue.units;
        let mut request = defaults::exit_request(&venue.view, kind, self.percent.billionths()?);
        request.min_spot = optional(min_spot, |price| units.read_price(price))?.unwrap_or(request.min_spot);
        self.request.send(session, &venue, Change::Exit(request), describe_exit(&request, units)).await
    }
}

impl Liquidate {
    pub async fn run(&self, session: &Session) -> Result<()> {
        self.exit.leave(session, ExitKind::Liquidate, &self.min_spot).await
    }
}

pub async fn stay(session: &Session, market: &MarketName) -> Result<()> {
    let client = session.signer()?;
    let market = market.address(&client).await?;
    let outcome = client.stay(&market).await?;
    session.print_outcome(Record::new().with("market", market), &outcome)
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
        .remark("no lot sells for less, and below this it is a removal")
}

fn min_spot(price: Price, units: &Units) -> Option<Amount> {
    (!price.is_zero()).then(|| units.price(price))
}
