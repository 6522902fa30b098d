//! `event create` and `event open`.

use anchor_spl::token::spl_token::native_mint;
use anyhow::{Context, Result, ensure};
use clap::Args;
use lastcall_client::{
    Error, LastcallError, MintInfo, Warning,
    box_office::sales::pricing::period_start,
    engine::{Lots, Tokens},
    sales::{EventStep, NewEvent, SaleTerms},
};
use solana_sdk::pubkey::Pubkey;

use super::show::describe_terms;
use crate::{
    commands::exchange::{asset_flags::TokenAccounts, context::MarketContext, describe, shortage},
    input::{MarketName, Number, Time, check_market_name, optional},
    output::{Date, Decimal, Record},
    session::Session,
    units::Units,
};

const FLOAT_IS_FOR: &str = "of the rent; it pays for rows in the book, and what is left comes back";

#[derive(Args)]
struct Prices {
    /// How many tickets to sell
    #[arg(long, value_name = "COUNT")]
    seats: Number,
    /// The price while sales keep to the plan
    #[arg(long, value_name = "PRICE")]
    price: Number,
    /// The least that the sale asks [default: 60% of the price]
    #[arg(long, value_name = "PRICE")]
    lowest: Option<Number>,
    /// The most that it asks [default: three times the price]
    #[arg(long, value_name = "PRICE")]
    highest: Option<Number>,
}

#[derive(Args)]
pub struct Create {
    /// Up to 64 bytes
    name: String,
    /// When the event begins, and its market expires
    #[arg(long, value_name = "TIME")]
    starts: Time,
    #[command(flatten)]
    prices: Prices,
    /// The currency [default: SOL]
    #[arg(long, value_name = "ADDRESS")]
    cash_mint: Option<Pubkey>,
    /// The lowest bid accepted, and the least that a seat fetches at the auction [default: half of --lowest]
    #[arg(long, value_name = "PRICE")]
    reserve_price: Option<Number>,
    /// Sell every seat at --price, in the closing auction too
    #[arg(long, conflicts_with_all = ["lowest", "highest", "reserve_price"])]
    face_value: bool,
    /// When selling stops and the auction is due [default: an hour before the start]
    #[arg(long, value_name = "TIME")]
    sales_close: Option<Time>,
    /// When passes and doors stop working [default: a day after the start]
    #[arg(long, value_name = "TIME")]
    ends: Option<Time>,
    /// Sell tickets of this mint that you hold, and issue none
    #[arg(long, value_name = "ADDRESS")]
    token_mint: Option<Pubkey>,
    /// Take them from this account, instead of the associated one
    #[arg(long, value_name = "ADDRESS", requires = "token_mint")]
    token_account: Option<Pubkey>,
}

#[derive(Args)]
pub struct Open {
    /// The market's address, or the start of it
    market: MarketName,
    #[command(flatten)]
    prices: Prices,
    /// Take the tickets from this account, instead of the associated one
    #[arg(long, value_name = "ADDRESS")]
    token_account: Option<Pubkey>,
}

impl Prices {
    fn read(&self, units: &Units) -> Result<SaleTerms> {
        let usual = SaleTerms::new(units.read_lots(&self.seats)?, units.read_price(&self.price)?);
        let price = |typed| optional(typed, |typed| units.read_price(typed));
        let terms = SaleTerms {
            lowest: price(&self.lowest)?.unwrap_or(usual.lowest),
            highest: price(&self.highest)?.unwrap_or(usual.highest),
            ..usual
        };
        terms.check().map_err(Error::SaleRule)?;
        Ok(terms)
    }
}

impl Create {
    pub async fn run(&self, session: &Session) -> Result<()> {
        check_market_name(&self.name)?;
        let mut client = session.signer()?;
        if let Some((mint, account)) = self.token_mint.zip(self.token_account) {
            client = client.with_token_account(mint, account);
        }
        let cash = client.mint(&self.cash_mint.unwrap_or(native_mint::ID)).await?;
        let tickets = match &self.token_mint {
            Some(mint) => client.mint(mint).await?,
            // Only its decimals matter until the plan has found its address.
            None => MintInfo { decimals: 0, ..cash },
        };
        let lot_size =
            10u64.checked_pow(tickets.decimals.into()).context("the mint has too many decimals")?;
        let now = client.connection().clock().await?.unix_timestamp;
        let new = self.read(&Units::of_mints(&client, cash, tickets, Tokens(lot_size)).await?, now)?;
        let plan = client.plan_event(&new).await?;
        let units = Units::of_mints(&client, cash, plan.tickets, Tokens(lot_size)).await?;
        let event = Record::new()
            .with("market", plan.market.market)
            .with("name", &*new.name)
            .with("sale", plan.sale.sale)
            .with("token_mint", plan.sale.token_mint.address)
            .with("cash_mint", plan.sale.cash_mint.address)
            .optional_remark(plan.sale.cash_mint.is_native().then_some("SOL"))
            .and(units.describe_scales())
            .date("starts", new.starts, now);

        if plan.next != EventStep::Done {
            let issues = plan.next == EventStep::IssueTickets;
            let preview = (event.clone())
                .date("sales_close", new.sales_close, now)
                .date("ends", new.end(), now)
                .and(describe_terms(&new.sale, &units))
                .with("reserve_price", units.price(new.reserve_price))
                .remark("the least that a seat fetches at the auction")
                .with("issues_tickets", issues)
                .optional_remark(
                    (!issues && new.token_mint.is_none()).then_some("an earlier run issued them"),
                )
                .with("rent_sol", Decimal::sol(plan.rent))
                .remark("at most; most of it comes back when the sale and the market close")
                .with("float_sol", Decimal::sol(plan.float))
                .remark(FLOAT_IS_FOR)
                .with("prices", price_path(&new.sale, now, new.sales_close, &units));
            session.warn(plan.warnings.iter().copied());
            let question = "Create this event? Its name, start and reserve price can never change, and its prices only \
                            by ending the sale and opening another.";
            session.confirm(&client, &[client.owner()?], preview, question).await?;
        }
        let opened = shortage::explained(client.create_event(&new).await, &client, &units).await;
        let outcomes = opened
            .context("the event is not open yet, and running this again goes on where it stopped")?
            .outcomes;
        let done = event
            .with("was_open", outcomes.is_empty())
            .optional_remark(outcomes.is_empty().then_some("on the terms that it was first given"));
        session.print(&done.with("transactions", describe::signatures(&outcomes)))
    }

    fn read(&self, units: &Units, now: i64) -> Result<NewEvent> {
        let mut new = NewEvent::new(
            &self.name,
            self.starts.resolve(now),
            units.cash.mint.address,
            self.prices.read(units)?,
        );
        new.token_mint = self.token_mint;
        new.ends = self.ends.map(|time| time.resolve(now));
        new.sales_close = self.sales_close.map_or(new.sales_close, |time| time.resolve(now));
        new.reserve_price =
            optional(&self.reserve_price, |typed| units.read_price(typed))?.unwrap_or(new.reserve_price);
        ensure!(
            new.sales_close > now,
            "sales would close at {}, which has passed: they close an hour before --starts, or at --sales-close",
            Date(new.sales_close)
        );
        ensure!(
            new.sales_close < new.starts,
            "--sales-close must come before --starts, to leave time for the auction"
        );
        Ok(if self.face_value { new.at_face_value() } else { new })
    }
}

impl Open {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let accounts = TokenAccounts { cash_account: None, token_account: self.token_account };
        let context = MarketContext::load(session, &self.market, &accounts).await?;
        let (units, now, params) = (&context.units, context.view.now, &context.view.engine.state.params);
        let terms = self.prices.read(units)?;
        ensure!(now < params.retrieval, Error::Rule(LastcallError::TradingClosed));
        let preview = context
            .heading()
            .date("sales_close", params.retrieval, now)
            .and(describe_terms(&terms, units))
            .with("reserve_price", units.price(params.reserve_price))
            .remark("the market's; unsold seats may go for this at the auction")
            .with("float_sol", Decimal::sol(context.client.opening_float(terms.seats).await?))
            .remark(FLOAT_IS_FOR)
            .with("prices", price_path(&terms, now, params.retrieval, units));
        session.warn(Warning::of_sale(&terms, params.reserve_price));
        session.warn(context.client.shared_tickets_warning(&context.view.keys).await);
        let question = "Open this sale? To change its terms, you must end it and open another.";
        context.confirm(session, preview, question).await?;
        let (keys, outcome) =
            context.explained(context.client.open_sale(&context.address, terms).await).await?;
        session.print_outcome(context.result().with("sale", keys.sale), &outcome)
    }
}

/// How the cheapest seat's price will move: if nothing sells, on plan, and with a fifth less stock than planned.
fn price_path(terms: &SaleTerms, opens: i64, closes: i64, units: &Units) -> Vec<Record> {
    let row = |period| {
        let plan = terms.plan(period);
        let price = |unsold| terms.rungs(period, unsold).next().map(|rung| units.price(rung.price));
        Record::new()
            .with("from", Date(period_start(opens, closes, period)))
            .with("planned_sold", units.lots(terms.seats - plan))
            .with("if_none_sold", price(terms.seats))
            .with("if_on_plan", price(plan))
            .with("if_a_fifth_ahead", price(Lots((plan.0 * 4).div_ceil(5))))
    };
    [0, 3, 6, 15, 29].map(row).into()
}
