//! `quote`, `buy`, `sell` and `spend`.

use anyhow::Result;
use clap::{Args, ValueEnum};
use lastcall_client::{
    MarketView, defaults,
    engine::{BuyRequest, Cash, Fill, Lots, Price, SellRequest, SpendRequest, Trade},
};

use super::{asset_flags::TokenAccounts, context::MarketContext, describe, parts, simulate, unfilled};
use crate::{
    input::{MarketName, Number, Percent, Quantity, optional},
    output::{Record, pool_name},
    session::Session,
    units::Units,
};

#[derive(Args)]
pub struct Buy {
    /// The market's address, or the start of it
    market: MarketName,
    /// How many to buy
    tokens: Number,
    /// Refuse if they cost more than this in all
    #[arg(long, value_name = "CASH")]
    max_cash: Option<Number>,
    /// In a rush: pay up to this for each lot, however far that is above the quote
    #[arg(long, value_name = "PRICE", conflicts_with_all = ["limit", "slippage"])]
    up_to: Option<Number>,
    #[command(flatten)]
    bounds: Bounds,
}

#[derive(Args)]
pub struct Sell {
    /// The market's address, or the start of it
    market: MarketName,
    /// How many to sell, or `all`
    tokens: Quantity,
    /// Refuse if they fetch less than this in all
    #[arg(long, value_name = "CASH")]
    min_cash: Option<Number>,
    #[command(flatten)]
    bounds: Bounds,
}

#[derive(Args)]
pub struct Spend {
    /// The market's address, or the start of it
    market: MarketName,
    /// The budget
    cash: Number,
    #[command(flatten)]
    bounds: Bounds,
}

#[derive(Args)]
struct Bounds {
    /// Stop before a lot whose price, fee included, is worse than this
    #[arg(long, value_name = "PRICE")]
    limit: Option<Number>,
    /// Refuse unless at least this many fill
    #[arg(long, value_name = "TOKENS")]
    min_tokens: Option<Number>,
    #[command(flatten)]
    slippage: Slippage,
    #[command(flatten)]
    accounts: TokenAccounts,
}

#[derive(Args)]
pub struct Slippage {
    /// Refuse if the cash is this much worse than quoted [default: 1%]
    #[arg(long, value_name = "PERCENT")]
    slippage: Option<Percent>,
}

#[derive(Args)]
pub struct Quote {
    trade: Kind,
    /// The market's address, or the start of it
    market: MarketName,
    /// Tokens to buy or sell, or cash to spend; a sale takes `all`
    amount: Quantity,
    /// Stop before a lot whose price, fee included, is worse than this
    #[arg(long, value_name = "PRICE")]
    limit: Option<Number>,
    /// Ask the deployed program, in a simulation, instead of the built-in engine
    #[arg(long)]
    on_chain: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Buy,
    Sell,
    Spend,
}

impl Slippage {
    pub fn basis_points(&self) -> Result<u16> {
        Ok(optional(&self.slippage, Percent::basis_points)?.unwrap_or(defaults::SLIPPAGE_BPS))
    }
}

impl Buy {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &self.bounds.accounts).await?;
        let units = context.units;
        let (lots, (limit, min_lots)) = (units.read_lots(&self.tokens)?, self.bounds.read(&units)?);
        let max_cash = optional(&self.max_cash, |cash| units.read_cash(cash))?.unwrap_or(Cash::MAX);
        let requested = BuyRequest { lots, limit, min_lots, max_cash };
        let Some(most) = optional(&self.up_to, |price| units.read_price(price))? else {
            return self.bounds.execute(session, &context, Trade::Buy(requested)).await;
        };
        let requested = BuyRequest { limit: Some(most), ..requested };
        let fill = unfilled::quote(&context.view, &units, &Trade::Buy(requested))?;
        let (lots, max_cash) = (fill.lots, max_cash.min(fill.lots * most));
        let trade = BuyRequest { lots, min_lots: lots, max_cash, ..requested };
        send(session, &context, [requested, trade].map(Trade::Buy), fill).await
    }
}

impl Sell {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &self.bounds.accounts).await?;
        let units = context.units;
        let (lots, (limit, min_lots)) =
            (context.lots_to_sell(&self.tokens).await?, self.bounds.read(&units)?);
        let min_cash = optional(&self.min_cash, |cash| units.read_cash(cash))?.unwrap_or_default();
        self.bounds
            .execute(session, &context, Trade::Sell(SellRequest { lots, limit, min_lots, min_cash }))
            .await
    }
}

impl Spend {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &self.bounds.accounts).await?;
        let (cash, (limit, min_lots)) =
            (context.units.read_cash(&self.cash)?, self.bounds.read(&context.units)?);
        self.bounds.execute(session, &context, Trade::Spend(SpendRequest { cash, limit, min_lots })).await
    }
}

impl Bounds {
    fn read(&self, units: &Units) -> Result<(Option<Price>, Lots)> {
        let min_lots = optional(&self.min_tokens, |tokens| units.read_lots(tokens))?;
        Ok((optional(&self.limit, |price| units.read_price(price))?, min_lots.unwrap_or_default()))
    }

    async fn execute(&self, session: &Session, context: &MarketContext, requested: Trade) -> Result<()> {
        let fill = unfilled::quote(&context.view, &context.units, &requested)?;
        let trade = defaults::bounded_trade(requested, &fill, self.slippage.basis_points()?);
        send(session, context, [requested, trade], fill).await
    }
}

/// Shows the requested trade and its quote, asks, and sends the trade that is bound to them.
async fn send(
    session: &Session,
    context: &MarketContext,
    [requested, trade]: [Trade; 2],
    fill: Fill,
) -> Result<()> {
    let units = &context.units;
    let quote = describe_quote(&context.view, units, &requested, &fill);
    let quote = match trade {
        Trade::Buy(buy) => quote.with("max_cash", units.cash(buy.max_cash)),
        Trade::Sell(sell) => quote.with("min_cash", units.cash(sell.min_cash)),
        Trade::Spend(spend) => {
            quote.with("max_cash", units.cash(spend.cash)).with("min_tokens", units.lots(spend.min_lots))
        }
    };
    // The bound trade's own minimum is only its quote, and must not keep it from being sent in parts.
    let (Trade::Buy(BuyRequest { min_lots: at_once, .. })
    | Trade::Sell(SellRequest { min_lots: at_once, .. })
    | Trade::Spend(SpendRequest { min_lots: at_once, .. })) = requested;
    let quote = quote.and(context.vet_trade(session, trade.side(), &fill).await?).and(parts::preview(
        session,
        context,
        trade.side(),
        &fill,
        at_once,
    ));
    let (verb, tokens, cash) =
        (describe::trade_side(trade.side()), units.lots(fill.lots), units.cash(fill.cash));
    context
        .confirm(
            session,
            context.heading().and(quote.clone()),
            &format!("Go ahead and {verb} {tokens} for {cash}?"),
        )
        .await?;

    let outcome = context.client.trade_in_parts(&context.address, &trade, at_once).await;
    let outcome = parts::explained(session, context, outcome).await?;
    let done = context
        .result()
        .detail("quote", quote)
        .with("fill", outcome.fill().map(|fill| describe::fill(&fill, units)));
    session.print_outcome(done, &outcome)
}

impl Quote {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (view, units) = session.read_market(&self.market).await?;
        let (limit, min_lots) = (optional(&self.limit, |price| units.read_price(price))?, Lots::ZERO);
        let lots = async || match (self.trade, &self.amount) {
            (Kind::Sell, all @ Quantity::All) => {
                MarketContext::load(session, &view.keys.market.into(), &TokenAccounts::default())
                    .await?
                    .lots_to_sell(all)
                    .await
            }
            (_, amount) => units.read_lots(amount.number()?),
        };
        let trade = match self.trade {
            Kind::Buy => Trade::Buy(BuyRequest { lots: lots().await?, limit, min_lots, max_cash: Cash::MAX }),
            Kind::Sell => {
                Trade::Sell(SellRequest { lots: lots().await?, limit, min_lots, min_cash: Cash::ZERO })
            }
            Kind::Spend => {
                Trade::Spend(SpendRequest { cash: units.read_cash(self.amount.number()?)?, limit, min_lots })
            }
        };
        let fill = if self.on_chain {
            let clearings = view.plan_trade(&trade).map(|(_, clearings)| clearings).unwrap_or_default();
            simulate::returned(session, &view, &clearings, view.keys.quote(trade)).await?
        } else {
            unfilled::quote(&view, &units, &trade)?
        };
        let market = Record::new()
            .with("market", view.keys.market)
            .detail("pool", pool_name(view.pool_kind()))
            .and(units.describe_scales());
        session.print(&market.and(describe_quote(&view, &units, &trade, &fill)))
    }
}

fn describe_quote(view: &MarketView, units: &Units, trade: &Trade, fill: &Fill) -> Record {
    let unfilled = match trade {
        Trade::Buy(BuyRequest { lots, .. }) | Trade::Sell(SellRequest { lots, .. }) if *lots > fill.lots => {
            Some(units.lots(*lots - fill.lots))
        }
        _ => None,
    };
    let why = if fill.cut_short {
        "they do not fit in one transaction"
    } else {
        "no more are on offer at this price"
    };
    Record::new()
        .with("side", describe::trade_side(trade.side()))
        .and(describe::fill(fill, units))
        .with("unfilled_tokens", unfilled)
        .remark(why)
        .with("spot", describe::spot(&view.engine.state, units))
}
