//! A provider's requests: `vote`, `set-floor`, `remove`, `liquidate` and `stay`.

mod send;

use anyhow::Result;
use clap::Args;
use lastcall_client::{
    Warning, defaults,
    engine::{Change, ExitKind, ExitRequest, Exponent, FloorRequest, Price, math::Scaled},
};

use self::send::RequestOptions;
use super::{context::MarketContext, describe, named_price};
use crate::{
    input::{MarketName, Number, Percent, optional},
    output::{Decimal, Record},
    session::Session,
};

#[derive(Args)]
pub struct Vote {
    #[command(flatten)]
    request: RequestOptions,
    /// The exponent; a higher one asks for a lower price
    c: Number,
}

#[derive(Args)]
pub struct SetFloor {
    #[command(flatten)]
    request: RequestOptions,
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
    request: RequestOptions,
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
        let context = self.request.load_market(session).await?;
        let (vote, state) = (Exponent(self.c.billionths()?), &context.view.engine.state);
        let spot = state.spot().filter(|_| vote.0 > 0);
        let price = spot.map(|spot| spot * Scaled::ratio(state.curve.c.0, vote.0));
        let asked = Record::new()
            .with("vote", Decimal::of_billionths(vote.0))
            .with("asks_for_price", price.map(|price| context.units.rounded_cash(price.fixed())))
            .remark("at today's reserves");
        self.request.send(session, &context, Change::Vote(vote), asked, None).await
    }
}

impl SetFloor {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = self.request.load_market(session).await?;
        let MarketContext { view, units, wallet, .. } = &context;
        let floor = units.read_price(&self.floor)?;
        let min_spot = optional(&self.min_spot, |price| units.read_price(price))?;
        let usual = defaults::floor_request(view, wallet, floor);
        self.request.check(&context, &Change::Floor(usual))?;
        let may_thaw =
            view.position(wallet).is_some_and(|position| position.frozen && floor < position.floor);
        let price = named_price::read(session, &context, &self.price, may_thaw && min_spot.is_none())?;
        let priced = price.map(|price| defaults::floor_request_at(view, wallet, floor, price)).transpose()?;
        let min_spot = min_spot.max(priced.map(|it| it.min_spot)).unwrap_or(usual.min_spot);
        let request = FloorRequest { floor, min_spot };
        session.warn(
            view.position(wallet).zip(price).and_then(|(it, price)| Warning::of_lowering(&it, floor, price)),
        );
        self.request
            .send(session, &context, Change::Floor(request), describe::floor_request(&request, units), price)
            .await
    }
}

impl Exit {
    pub async fn remove(&self, session: &Session) -> Result<()> {
        let context = self.request.load_market(session).await?;
        let request = defaults::exit_request(&context.view, ExitKind::Remove, self.percent.billionths()?);
        self.send(session, &context, request, None).await
    }

    async fn send(
        &self,
        session: &Session,
        context: &MarketContext,
        exit: ExitRequest,
        price: Option<Price>,
    ) -> Result<()> {
        self.request
            .send(session, context, Change::Exit(exit), describe::exit_request(&exit, &context.units), price)
            .await
    }
}

impl Liquidate {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (context, portion) =
            (self.exit.request.load_market(session).await?, self.exit.percent.billionths()?);
        let min_spot = optional(&self.min_spot, |price| context.units.read_price(price))?;
        let usual = defaults::exit_request(&context.view, ExitKind::Liquidate, portion);
        self.exit.request.check(&context, &Change::Exit(usual))?;
        let price = named_price::read(session, &context, &self.price, min_spot.is_none())?;
        let priced =
            price.map(|price| defaults::liquidation_at(&context.view, portion, price)).transpose()?;
        let min_spot = min_spot.max(priced.map(|it| it.min_spot)).unwrap_or(usual.min_spot);
        self.exit.send(session, &context, ExitRequest { min_spot, ..usual }, price).await
    }
}

pub async fn stay(session: &Session, market: &MarketName) -> Result<()> {
    let client = session.signer()?;
    let market = market.address(&client).await?;
    let outcome = client.stay(&market).await?;
    session.print_outcome(Record::new().with("market", market), &outcome)
}
