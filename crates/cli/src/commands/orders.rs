//! `bid` and `ask`.

use anyhow::Result;
use clap::Args;
use lastcall_client::engine::{Fill, Lots, OrderKind, OrderRequest, Side};
use solana_sdk::pubkey::Pubkey;

use super::{holdings::side_name, trade::describe_fill};
use crate::{
    input::{Number, Time},
    output::Record,
    session::{Session, TokenAccounts},
};

#[derive(Args)]
pub struct Place {
    /// The market's address
    market: Pubkey,
    /// How many
    tokens: Number,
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

impl Place {
    pub async fn run(&self, session: &Session, side: Side) -> Result<()> {
        let venue = session.enter(self.market, &self.accounts).await?;
        let (units, now) = (&venue.units, venue.view.now);
        let request = OrderRequest {
            side,
            lots: units.read_lots(&self.tokens)?,
            price: units.read_price(&self.price)?,
            kind: self.kind(),
            good_till: self.good_till.map(|time| time.resolve(now)),
        };
        let placed = venue.view.quote_order(&venue.wallet, &request)?;
        let order = Record::new()
            .with("side", side_name(side))
            .with("tokens", units.lots(request.lots))
            .with("price", units.price(request.price))
            .date("good_till", request.good_till, now);
        let effect = |fill: Fill| {
            let resting = if fill.cut_short { Lots::ZERO } else { request.lots - fill.lots };
            Record::new()
                .with("fill", (!fill.lots.is_zero()).then(|| describe_fill(&fill, units)))
                .with("resting", units.lots(resting))
                .optional_remark(fill.cut_short.then_some("the rest did not fit in one transaction"))
        };
        let preview = venue.heading().and(order.clone()).and(effect(placed.traded.fill));
        let preview = match side {
            Side::Buy => preview.with("cash_paid_in", units.cash(placed.traded.paid.cash)),
            Side::Sell => preview.with("tokens_paid_in", units.tokens(placed.traded.paid.tokens)),
        };
        let question = format!("Place this {}?", side_name(side));
        session.confirm(&preview.remark("what rests is held in escrow"), &question)?;

        let placing = venue.client.place_order(&venue.address, &request);
        let outcome = placing.await.map_err(|error| venue.explain(error))?;
        let unknown = || Record::new().with("fill", None::<Record>).with("resting", None::<Record>);
        let done = Record::new()
            .detail("market", venue.address)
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
