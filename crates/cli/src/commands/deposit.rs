//! `deposit` and `top-up`.

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use lastcall_client::{
    Error, LastcallError, Warning, defaults,
    engine::{Cash, DepositRequest, Exponent, Lots, limits::BILLION},
};

use super::{markets, optional, trade::Slippage};
use crate::{
    input::{MarketName, Number},
    output::Decimal,
    session::Session,
    units::Units,
    venue::{TokenAccounts, Venue},
};

#[derive(Args)]
pub struct TopUp {
    /// The market's address, or the start of it
    market: MarketName,
    /// How many to put in; cash goes with them at the pool's ratio
    tokens: Number,
    /// Refuse if that takes more cash than this
    #[arg(long, value_name = "CASH")]
    max_cash: Option<Number>,
    /// Refuse if that takes less cash than this
    #[arg(long, value_name = "CASH")]
    min_cash: Option<Number>,
    #[command(flatten)]
    slippage: Slippage,
    #[command(flatten)]
    accounts: TokenAccounts,
}

#[derive(Args)]
pub struct Deposit {
    #[command(flatten)]
    funds: TopUp,
    #[command(flatten)]
    joining: Joining,
}

/// What only a joining provider chooses.
#[derive(Args)]
pub struct Joining {
    /// For a market's first deposit: the opening price, which decides the cash
    #[arg(long)]
    price: Option<Number>,
    /// For a market's first deposit: the cash, which decides the opening price
    #[arg(long, conflicts_with = "price")]
    cash: Option<Number>,
    /// The price below which your cash stops buying; at most three significant digits [default: 0]
    #[arg(long, value_name = "PRICE")]
    floor: Option<Number>,
    /// The exponent that you want [default: today's]
    #[arg(long, value_name = "C")]
    vote: Option<Number>,
}

impl Deposit {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let venue = session.enter(&self.funds.market, &self.funds.accounts).await?;
        ensure!(
            !is_providing(&venue) || (self.joining.floor.is_none() && self.joining.vote.is_none()),
            "you are a provider already, so this would ignore --floor and --vote: use set-floor and vote"
        );
        let lots = venue.units.read_lots(&self.funds.tokens)?;
        let opening = self.joining.opening(&venue.units, lots, venue.view.engine.state.curve.c)?;
        let request = match (self.funds.at_pool_ratio(&venue, lots)?, opening) {
            (Some(request), None) | (None, Some(request)) => request,
            (None, None) => bail!("the first deposit sets the price: add --price or --cash"),
            (Some(_), Some(_)) => {
                bail!("the market has a price already: leave out --price and --cash, or use --max-cash")
            }
        };
        self.funds.execute(session, &venue, self.joining.with_floor_and_vote(request, &venue.units)?).await
    }
}

impl Joining {
    /// The deposit that sets the price, if one was named.
    pub fn opening(&self, units: &Units, lots: Lots, c: Exponent) -> Result<Option<DepositRequest>> {
        let at_price = |price: &Number| {
            // spot = x / (c · y). Rounding up keeps spot from falling short of a floor at that price.
            let value = u128::from(units.read_price(price)?.0) * u128::from(lots.0);
            let cash = value.checked_mul(c.0.into());
            let cash = cash.and_then(|cash| cash.div_ceil(BILLION.into()).try_into().ok());
            cash.map(Cash).context("that price takes more cash than a mint can have")
        };
        let cash = optional(&self.price, at_price)?.or(optional(&self.cash, |cash| units.read_cash(cash))?);
        // Both bounds, so that it is refused if someone else sets another ratio first.
        Ok(cash.map(|cash| DepositRequest { min_cash: cash, ..DepositRequest::new(lots, cash) }))
    }

    pub fn with_floor_and_vote(&self, request: DepositRequest, units: &Units) -> Result<DepositRequest> {
        Ok(DepositRequest {
            vote: optional(&self.vote, Number::billionths)?.map(Exponent),
            floor: optional(&self.floor, |floor| units.read_price(floor))?.unwrap_or_default(),
            ..request
        })
    }

    pub fn first_given(&self) -> Option<&'static str> {
        [("--price", &self.price), ("--cash", &self.cash), ("--floor", &self.floor), ("--vote", &self.vote)]
            .into_iter()
            .find_map(|(flag, value)| value.is_some().then_some(flag))
    }
}

impl TopUp {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let venue = session.enter(&self.market, &self.accounts).await?;
        let request = self.at_pool_ratio(&venue, venue.units.read_lots(&self.tokens)?)?;
        let request =
            request.filter(|_| is_providing(&venue)).ok_or(Error::Rule(LastcallError::NotAProvider))?;
        self.execute(session, &venue, request).await
    }

    fn at_pool_ratio(&self, venue: &Venue, lots: Lots) -> Result<Option<DepositRequest>> {
        Ok(defaults::bounded_deposit(&venue.view, lots, self.slippage.basis_points()?))
    }

    async fn execute(&self, session: &Session, venue: &Venue, mut request: DepositRequest) -> Result<()> {
        let units = &venue.units;
        let (mut after, owner) = (venue.view.engine.clone(), venue.wallet.as_array());
        let paid = after.deposit(owner, &request, venue.view.now).map_err(Error::from)?.paid;
        if let Some(cash) = optional(&self.max_cash, |cash| units.read_cash(cash))? {
            ensure!(paid.cash <= cash, Error::Rule(LastcallError::CashAboveBound));
            request.max_cash = request.max_cash.min(cash);
        }
        if let Some(cash) = optional(&self.min_cash, |cash| units.read_cash(cash))? {
            ensure!(paid.cash >= cash, Error::Rule(LastcallError::CashBelowBound));
            request.min_cash = request.min_cash.max(cash);
        }
        // The client takes zero for a bound left out, and a slippage of 100% is the user's own choice.
        request.min_cash = request.min_cash.max(Cash(1));
        let is_at_once = after.state.params.is_invited();
        let standing = after.standing(owner, venue.view.now).ok();
        let preview = venue
            .heading()
            .with("tokens", units.tokens(paid.tokens))
            .with("cash", units.cash(paid.cash))
            .with("min_cash", units.cash(request.min_cash))
            .with("max_cash", units.cash(request.max_cash))
            .with("spot", markets::spot(&after.state, units))
            .with("floor", standing.map(|standing| units.price(standing.floor)))
            .with("vote", standing.map(|standing| Decimal::of_billionths(standing.vote.0)))
            .date("earliest_exit", (!is_at_once).then_some(after.state.next_deadline), venue.view.now);
        session.warn(Warning::of_pool(venue.view.pool_kind()));
        session.confirm(venue, preview, "Deposit this?").await?;

        let outcome = venue.explained(venue.client.deposit(&venue.address, &request).await).await?;
        let done = venue
            .result()
            .with("tokens", units.tokens(paid.tokens))
            .with("cash", outcome.paid().map(|paid| units.cash(paid.cash)));
        session.print_outcome(done, &outcome)
    }
}

fn is_providing(venue: &Venue) -> bool {
    venue.view.position(&venue.wallet).is_some_and(|position| position.providing)
}
