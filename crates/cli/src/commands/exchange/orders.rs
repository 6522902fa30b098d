//! `bid` and `ask`.

use anyhow::{Result, ensure};
use clap::Args;
use lastcall_client::{
    OrderPlan,
    cost::LARGEST_TOKEN_ACCOUNT,
    engine::{Fill, Lots, NewOrder, OrderKind, OrderRequest, Side},
};

use super::{asset_flags::TokenAccounts, context::MarketContext, describe, parts};
use crate::{
    input::{MarketName, Number, Quantity, Time},
    output::{Decimal, Record},
    session::Session,
};

#[derive(Args)]
pub struct Place {
    /// The market's address, or the start of it
    market: MarketName,
    /// How many; an ask takes `all`
    tokens: Quantity,
    /// Cash per lot
    #[arg(long)]
    price: Number,
    /// Refuse if any of it would trade at once
    #[arg(long)]
    post_only: bool,
    /// Refuse unless all of it trades at once
    #[arg(long, conflicts_with_all = ["post_only", "good_till"])]
    fill_or_kill: bool,
    /// The last second in which it trades: a date, or a duration such as 2h
    #[arg(long, value_name = "TIME")]
    good_till: Option<Time>,
    #[command(flatten)]
    accounts: TokenAccounts,
}

#[derive(Args)]
pub struct Ask {
    #[command(flatten)]
    order: Place,
    /// Sell what is left in the closing auction, at whatever it fetches there, down to the reserve price
    #[arg(long, conflicts_with = "fill_or_kill")]
    to_auction: bool,
}

impl Ask {
    pub async fn run(&self, session: &Session) -> Result<()> {
        self.order.place(session, Side::Sell, self.to_auction).await
    }
}

impl Place {
    pub async fn bid(&self, session: &Session) -> Result<()> {
        self.place(session, Side::Buy, false).await
    }

    async fn place(&self, session: &Session, side: Side, to_auction: bool) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &self.accounts).await?;
        let (units, now) = (&context.units, context.view.now);
        let request = OrderRequest {
            side,
            lots: match side {
                Side::Buy => units.read_lots(self.tokens.number()?)?,
                Side::Sell => context.lots_to_sell(&self.tokens).await?,
            },
            price: units.read_price(&self.price)?,
            kind: self.kind(),
            good_till: self.good_till.map(|time| time.resolve(now)),
        };
        check_auction(&context, &NewOrder { request, to_auction })?;
        let OrderPlan { placed, put_out, .. } =
            context.view.plan_order(&context.wallet, &request, to_auction)?;
        let order = Record::new()
            .with("side", describe::order_side(side))
            .with("tokens", units.lots(request.lots))
            .with("price", units.price(request.price))
            .date("good_till", request.good_till, now)
            .and(describe::to_auction(&context, to_auction));
        let effect = |fill: Fill| {
            let resting = if fill.cut_short { Lots::ZERO } else { request.lots - fill.lots };
            Record::new()
                .with("fill", (!fill.lots.is_zero()).then(|| describe::fill(&fill, units)))
                .with("resting", units.lots(resting))
                .optional_remark(fill.cut_short.then_some("the rest did not fit in one transaction"))
        };
        let at_once = if self.fill_or_kill { request.lots } else { Lots::ZERO };
        let preview = context
            .heading()
            .and(order.clone())
            .and(effect(placed.traded.fill))
            .and(context.vet_trade(session, side, &placed.traded.fill).await?)
            .and(parts::preview(session, &context, side, &placed.traded.fill, at_once));
        let preview = match side {
            Side::Buy => preview.with("cash_paid_in", units.cash(placed.traded.paid.cash)),
            Side::Sell => preview.with("tokens_paid_in", units.tokens(placed.traded.paid.tokens)),
        };
        let most_rent = match put_out {
            Some(_) => Decimal::sol(2 * context.client.connection().rent(LARGEST_TOKEN_ACCOUNT).await?),
            None => Decimal::sol(0),
        };
        let preview = preview
            .remark("what rests is held in escrow, and can trade at its full price until trading ends")
            .with("puts_out_order", put_out.map(|(order, _)| order.id))
            .remark(format!("the book is full; paying its owner back may cost you {most_rent} SOL in rent"));
        context.confirm(session, preview, &format!("Place this {}?", describe::order_side(side))).await?;

        let outcome = if to_auction {
            context.client.place_order_to_auction(&context.address, &request).await
        } else {
            context.client.place_order(&context.address, &request).await
        };
        let outcome = parts::explained(session, &context, outcome).await?;
        let unknown = || Record::new().with("fill", None::<Record>).with("resting", None::<Record>);
        let done = context
            .result()
            .with("order", outcome.resting_order().map(|order| order.id))
            .and(order)
            .and(outcome.fill().map_or_else(unknown, effect));
        session.print_outcome(done, &outcome)
    }

    fn kind(&self) -> OrderKind {
        match self {
            Self { post_only: true, .. } => OrderKind::PostOnly,
            Self { fill_or_kill: true, .. } => OrderKind::FillOrKill,
            _ => OrderKind::Limit,
        }
    }
}

pub(super) fn check_auction(context: &MarketContext, order: &NewOrder) -> Result<()> {
    let retrieval = context.view.engine.state.params.retrieval;
    ensure!(
        !order.to_auction || order.request.good_till.is_none_or(|last| last >= retrieval),
        "--good-till ends this ask before retrieval, so --to-auction would do nothing"
    );
    Ok(())
}
