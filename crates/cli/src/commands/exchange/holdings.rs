//! `positions` and `orders`.

use anyhow::Result;
use clap::Args;
use lastcall_client::{
    MarketView, Stake,
    engine::{Price, Standing},
};
use solana_sdk::pubkey::Pubkey;

use super::{describe, simulate};
use crate::{
    input::MarketName,
    output::{Date, Decimal, Format, Record, pool_name},
    session::Session,
    units::Units,
};

#[derive(Args)]
pub struct Whose {
    /// The market's address, or the start of it [default: every market]
    pub market: Option<MarketName>,
    /// Someone else's; it needs no key file
    #[arg(long, value_name = "ADDRESS")]
    pub owner: Option<Pubkey>,
}

#[derive(Args)]
pub struct Positions {
    #[command(flatten)]
    whose: Whose,
    /// Ask the deployed program, in a simulation, instead of the built-in engine
    #[arg(long)]
    on_chain: bool,
}

impl Whose {
    async fn stakes(&self, session: &Session) -> Result<(Pubkey, Vec<(Stake, Units)>)> {
        let (client, owner) = (session.reader(), session.owner_or_wallet(self.owner)?);
        let stakes = match &self.market {
            Some(name) => {
                let market = name.view(&client).await?;
                vec![Stake { position: market.position(&owner), orders: market.orders_of(&owner), market }]
            }
            None => client.portfolio(&owner).await?,
        };
        let units = Units::fetch_all(&client, stakes.iter().map(|stake| &stake.market.account)).await?;
        Ok((owner, stakes.into_iter().zip(units).collect()))
    }
}

impl Positions {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (owner, stakes) = self.whose.stakes(session).await?;
        let mut records = Vec::new();
        for (Stake { market, position, .. }, units) in stakes {
            let Some(mut standing) = position else { continue };
            if self.on_chain {
                standing =
                    simulate::returned(session, &market, &[], market.keys.view_position(owner)).await?;
            }
            let entry = session.reader().entry_price(&market, &owner).await?;
            records.push(describe_position(&market, &units, &owner, &standing, entry));
        }
        // A position is too wide for a table's row.
        if session.format() == Format::Text && !records.is_empty() {
            let blocks = records.into_iter().map(|record| Record::new().with("position", record));
            return session.print(&blocks.fold(Record::new().with("owner", owner), Record::and));
        }
        session.print(&Record::new().with("owner", owner).with("positions", records))
    }
}

fn describe_position(
    view: &MarketView,
    units: &Units,
    owner: &Pubkey,
    standing: &Standing,
    entry: Option<Price>,
) -> Record {
    Record::new()
        .with("market", view.keys.market)
        .with("name", view.account.name())
        .with("pool", pool_name(view.pool_kind()))
        .and(units.describe_scales())
        .with("status", describe::position_status(view, standing))
        .with("tokens", units.rounded_lots(standing.lots))
        .with("cash", units.cash(standing.cash))
        .with("claimable_tokens", units.tokens(standing.claimable.tokens))
        .with("claimable_cash", units.cash(standing.claimable.cash))
        .and(describe::token_fraction(view.token_fraction(owner), units))
        .with("fees_earned", units.cash(standing.fees))
        .with("risk", units.rounded_cash(standing.risk.fixed()))
        .remark("its weight in the auction")
        .with("entry_price", entry.map(|price| units.price(price)))
        .with("floor", units.price(standing.floor))
        .with("vote", Decimal::of_billionths(standing.vote.0))
        .with("vote_waits", standing.vote_waits)
        .with("next_floor", standing.next_floor.map(|request| describe::floor_request(&request, units)))
        .with("exit", standing.exit.map(|request| describe::exit_request(&request, units)))
        .date("next_boundary", view.engine.state.next_boundary(), view.now)
}

pub async fn orders(session: &Session, whose: &Whose) -> Result<()> {
    let (owner, stakes) = whose.stakes(session).await?;
    let mut rows = Vec::new();
    for (Stake { market, orders, .. }, units) in stakes {
        let to_auction = market.asks_to_auction();
        rows.extend(orders.iter().map(|order| {
            let (address, pool) = (market.keys.market, pool_name(market.pool_kind()));
            let row = match whose.market {
                Some(_) => Record::new().detail("market", address).detail("pool", pool),
                None => Record::new().with("market", address).with("pool", pool),
            };
            row.with("order", order.reference.id)
                .with("side", describe::order_side(order.reference.side))
                .with("price", units.price(order.price))
                .with("resting", units.lots(order.resting))
                .with("filled", units.lots(order.filled))
                .with("claimable_tokens", units.tokens(order.claimable.tokens))
                .with("claimable_cash", units.cash(order.claimable.cash))
                .with("good_till", order.good_till.map(Date))
                .with("to_auction", to_auction.contains(&order.reference))
        }));
    }
    session.print(&Record::new().with("owner", owner).with("orders", rows))
}
