//! A provider's requests: `vote`, `set-floor`, `remove`, `liquidate` and `stay`.

use anyhow::Result;
use clap::Args;
use lastcall_client::{
    Warning, defaults,
    engine::{Change, ExitKind, ExitRequest, Exponent, FloorRequest, Price, math::Scaled},
};

use super::{optional, requesting::Request, worth};
use crate::{
    input::{MarketName, Number, Percent},
    output::{Amount, Decimal, Record},
    session::Session,
    units::Units,
    venue::Venue,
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
    /// What a lot is worth: a lower floor waits for spot to reach 80% of it [default: asked at a terminal, if frozen]
    #[arg(long)]
    price: Option<Number>,
    /// Wait for a boundary with spot at least this [default: when lowering, the old floor, or 80% of it if frozen]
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
    /// What a lot is worth: sell none under 90% of it, or of spot if that is higher [default: asked at a terminal]
    #[arg(long)]
    price: Option<Number>,
    /// Sell no lot for less, and remove instead if the boundary starts below this [default: 90% of the highest of
    /// spot, your floor and your entry price]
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
        self.request.send(session, &venue, Change::Vote(vote), asked, None).await
    }
}

impl SetFloor {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let venue = self.request.enter(session).await?;
        let Venue { view, units, wallet, .. } = &venue;
        let floor = units.read_price(&self.floor)?;
        let min_spot = optional(&self.min_spot, |price| units.read_price(price))?;
        let usual = defaults::floor_request(view, wallet, floor);
        self.request.check(&venue, &Change::Floor(usual))?;
        let may_thaw =
            view.position(wallet).is_some_and(|position| position.frozen && floor < position.floor);
        let price = worth::read(session, &venue, &self.price, may_thaw && min_spot.is_none())?;
        let priced = price.map(|price| defaults::floor_request_at(view, wallet, floor, price)).transpose()?;
        let min_spot = min_spot.max(priced.map(|it| it.min_spot)).unwrap_or(usual.min_spot);
        let request = FloorRequest { floor, min_spot };
        session.warn(
            view.position(wallet).zip(price).and_then(|(it, price)| Warning::of_lowering(&it, floor, price)),
        );
        self.request
            .send(session, &venue, Change::Floor(request), describe_floor(&request, units), price)
            .await
    }
}

impl Exit {
    pub async fn remove(&self, session: &Session) -> Result<()> {
        let venue = self.request.enter(session).await?;
        let request = defaults::exit_request(&venue.view, ExitKind::Remove, self.percent.billionths()?);
        self.send(session, &venue, request, None).await
    }

    async fn send(
        &self,
        session: &Session,
        venue: &Venue,
        exit: ExitRequest,
        price: Option<Price>,
    ) -> Result<()> {
        self.request.send(session, venue, Change::Exit(exit), describe_exit(&exit, &venue.units), price).await
    }
}

impl Liquidate {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (venue, portion) = (self.exit.request.enter(session).await?, self.exit.percent.billionths()?);
        let min_spot = optional(&self.min_spot, |price| venue.units.read_price(price))?;
        let usual = defaults::exit_request(&venue.view, ExitKind::Liquidate, portion);
        self.exit.request.check(&venue, &Change::Exit(usual))?;
        let price = worth::read(session, &venue, &self.price, min_spot.is_none())?;
        let priced = price.map(|price| defaults::liquidation_at(&venue.view, portion, price)).transpose()?;
        let min_spot = min_spot.max(priced.map(|it| it.min_spot)).unwrap_or(usual.min_spot);
        self.exit.send(session, &venue, ExitRequest { min_spot, ..usual }, price).await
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
