//! `deposit` and `top-up`.

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use lastcall_client::{
    Error, LastcallError, Warning, defaults,
    engine::{Cash, DepositRequest, Exponent, Lots, Price},
};

use super::{asset_flags::TokenAccounts, context::MarketContext, describe, named_price, trade::Slippage};
use crate::{
    input::{MarketName, Number, optional},
    output::{Decimal, Reworded},
    session::Session,
    units::Units,
};

#[derive(Args)]
struct DepositOptions {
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
pub struct TopUp {
    #[command(flatten)]
    funds: DepositOptions,
    /// What a lot is worth: refuse if the pool's price is over 5% from it [default: asked at a terminal]
    #[arg(long)]
    price: Option<Number>,
}

#[derive(Args)]
pub struct Deposit {
    #[command(flatten)]
    funds: DepositOptions,
    #[command(flatten)]
    joining: JoiningOptions,
}

/// What only a joining provider chooses.
#[derive(Args)]
pub struct JoiningOptions {
    /// What a lot is worth. A first deposit opens the pool at it; a later one is refused if the pool's price is over
    /// 5% from it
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
        let Self { funds, joining } = self;
        let context = MarketContext::load(session, &funds.market, &funds.accounts).await?;
        let (units, state) = (&context.units, &context.view.engine.state);
        ensure!(
            !context.view.is_provider(&context.wallet) || (joining.floor.is_none() && joining.vote.is_none()),
            "you are a provider already, so this would ignore --floor and --vote: use set-floor and vote"
        );
        let lots = units.read_lots(&funds.tokens)?;
        let (request, price) = match funds.at_pool_ratio(&context, lots)? {
            Some(_) if joining.cash.is_some() => {
                bail!("the market has a price already: leave out --cash, or use --max-cash")
            }
            Some(request) => (request, &joining.price),
            None => {
                let price = named_price::read(session, &context, &joining.price, joining.cash.is_none())?;
                let opening = joining.opening_at(price, units, lots, state.curve.c)?;
                (opening, &None)
            }
        };
        funds.execute(session, &context, joining.with_floor_and_vote(request, units)?, price).await
    }
}

impl JoiningOptions {
    /// The deposit that sets the price.
    pub fn opening(&self, units: &Units, lots: Lots, c: Exponent) -> Result<DepositRequest> {
        self.opening_at(optional(&self.price, |price| units.read_price(price))?, units, lots, c)
    }

    fn opening_at(
        &self,
        price: Option<Price>,
        units: &Units,
        lots: Lots,
        c: Exponent,
    ) -> Result<DepositRequest> {
        let cash = match (price, &self.cash) {
            (Some(price), _) => defaults::cash_at_price(c, lots, price)
                .context("that price takes more cash than a mint can have")?,
            (None, Some(cash)) => units.read_cash(cash)?,
            (None, None) => bail!("the first deposit sets the price: add --price or --cash"),
        };
        // The deposit has both bounds, so that it is refused if someone else sets another ratio first.
        Ok(DepositRequest { min_cash: cash, ..DepositRequest::new(lots, cash) })
    }

    pub fn with_floor_and_vote(&self, request: DepositRequest, units: &Units) -> Result<DepositRequest> {
        Ok(DepositRequest {
            vote: optional(&self.vote, Number::billionths)?.map(Exponent),
            floor: optional(&self.floor, |floor| units.read_price(floor))?.unwrap_or_default(),
            ..request
        })
    }

    /// The first of these flags that was given.
    pub fn first_given(&self) -> Option<&'static str> {
        [("--price", &self.price), ("--cash", &self.cash), ("--floor", &self.floor), ("--vote", &self.vote)]
            .into_iter()
            .find_map(|(flag, value)| value.is_some().then_some(flag))
    }
}

impl TopUp {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.funds.market, &self.funds.accounts).await?;
        let request = self.funds.at_pool_ratio(&context, context.units.read_lots(&self.funds.tokens)?)?;
        let request = request.filter(|_| context.view.is_provider(&context.wallet));
        self.funds
            .execute(session, &context, request.ok_or(Error::Rule(LastcallError::NotAProvider))?, &self.price)
            .await
    }
}

impl DepositOptions {
    fn at_pool_ratio(&self, context: &MarketContext, lots: Lots) -> Result<Option<DepositRequest>> {
        Ok(defaults::bounded_deposit(&context.view, lots, self.slippage.basis_points()?))
    }

    async fn execute(
        &self,
        session: &Session,
        context: &MarketContext,
        mut request: DepositRequest,
        price: &Option<Number>,
    ) -> Result<()> {
        let (units, is_first) = (&context.units, context.view.engine.state.providers == 0);
        let (mut after, owner) = (context.view.engine.clone(), context.wallet.as_array());
        let paid = after.deposit(owner, &request, context.view.now).map_err(Error::from)?.paid;
        let has_own_bounds = is_first || (self.min_cash.is_some() && self.max_cash.is_some());
        let price = named_price::read(session, context, price, !has_own_bounds)?;
        if let Some(price) = price {
            request = near_price(context, request, price)?;
        }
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
        let standing = after.standing(owner, context.view.now).ok();
        let preview = context
            .heading()
            .with("tokens", units.tokens(paid.tokens))
            .with("cash", units.cash(paid.cash))
            .with("min_cash", units.cash(request.min_cash))
            .with("max_cash", units.cash(request.max_cash))
            .with("spot", describe::spot(&after.state, units))
            .with("your_price", price.map(|price| units.price(price)))
            .with("floor", standing.map(|standing| units.price(standing.floor)))
            .with("vote", standing.map(|standing| Decimal::of_billionths(standing.vote.0)))
            .date("earliest_exit", (!is_at_once).then_some(after.state.next_deadline), context.view.now);
        session
            .warn(context.client.deposit_warnings(&context.view, has_own_bounds || price.is_some()).await?);
        session.warn(Warning::of_opening(&after.state).filter(|_| is_first));
        context.confirm(session, preview, "Deposit this?").await?;

        let outcome = context.explained(context.client.deposit(&context.address, &request).await).await?;
        let done = context
            .result()
            .with("tokens", units.tokens(paid.tokens))
            .with("cash", outcome.paid().map(|paid| units.cash(paid.cash)));
        session.print_outcome(done, &outcome)
    }
}

fn near_price(context: &MarketContext, request: DepositRequest, price: Price) -> Result<DepositRequest> {
    let units = &context.units;
    defaults::deposit_at(&context.view, request, price).map_err(|error| match error {
        Error::FarFromPrice { spot, .. } => anyhow::Error::new(error).context(Reworded(format!(
            "the pool's price is {}, more than 5% from your price of {}, so nothing was sent. Anyone can move it: \
             wait, or trade it back first",
            units.price(Price(spot)),
            units.price(price)
        ))),
        _ => error.into(),
    })
}
