//! `trades`.

use std::time::Duration;

use anyhow::Result;
use clap::Args;
use lastcall_client::{
    Error,
    record::{self, TradeKind, Volume, csv},
};
use solana_sdk::pubkey::Pubkey;

use super::describe;
use crate::{
    input::MarketName,
    output::{self, Format},
    session::Session,
    units::Units,
};

const FOLLOWING_INTERVAL: Duration = Duration::from_secs(2);

#[derive(Args)]
pub struct Trades {
    /// The market's address or, while it exists, the start of it
    market: MarketName,
    /// Only this wallet's fills, and those of its sale [without an address: yours]
    #[arg(long, value_name = "ADDRESS")]
    owner: Option<Option<Pubkey>>,
    /// Only the fills after this event, which an earlier run gave as its `sequence`
    #[arg(long, value_name = "SEQUENCE", default_value_t = 0)]
    after: u64,
    /// Go on printing new fills until the market closes
    #[arg(long)]
    follow: bool,
}

impl Trades {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let client = session.reader();
        let market = self.market.address(&client).await?;
        let owner = self.owner.map(|owner| session.owner_or_wallet(owner)).transpose()?;
        let mut read = client.trades(&market, owner.as_ref(), self.after).await?;
        let units = Units::of_facts(&client, &read.market).await?;
        print(session, &read, &units, true)?;
        while self.follow && !read.is_closed {
            tokio::time::sleep(FOLLOWING_INTERVAL).await;
            match client.trades(&market, owner.as_ref(), read.sequence).await {
                // The node lists these events a little later than it shows their effect.
                Ok(newer) if newer.is_catching_up() => continue,
                Ok(newer) => read = newer,
                Err(error @ Error::Rpc(_)) => {
                    session.format().wait_notice()(&format!("{error}; trying again"));
                    continue;
                }
                Err(error) => return Err(error.into()),
            }
            if !read.trades.is_empty() || !read.gaps.is_empty() {
                print(session, &read, &units, false)?;
            }
        }
        Ok(())
    }
}

fn print(session: &Session, read: &record::Trades, units: &Units, is_first: bool) -> Result<()> {
    let record::Trades { market, trades, gaps, .. } = read;
    if session.format() == Format::Csv {
        let file = csv::of_trades(market, trades, gaps);
        let rows = file.split_once('\n').map_or("", |(_, rows)| rows);
        return output::write_csv(if is_first { &file } else { rows }, gaps);
    }
    let total = |kind: Option<TradeKind>| {
        let mut total = Volume::default();
        for trade in trades.iter().filter(|trade| kind.is_none_or(|kind| trade.kind == kind)) {
            total += Volume::new(trade.lots, trade.cash);
        }
        Some(total).filter(|total| total.lots > 0).map(|total| describe::volume(total, market, units))
    };
    let record = describe::heading(market, units)
        .with("closed", read.is_closed)
        .with("sequence", read.sequence)
        .remark("--after takes it, to go on from here")
        .with("total", total(None))
        .with("in_the_auction", total(Some(TradeKind::Auction)))
        .and(describe::gaps(gaps));
    session.print(&record.with("trades", describe::trades(trades, units)))
}
