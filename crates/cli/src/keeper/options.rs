use std::time::Duration;

use anyhow::Result;
use clap::{Args, value_parser};
use lastcall_client::{
    MissingAccounts,
    engine::{Params, limits::MAX_CRANK_BUDGET},
    rpc::Pacing,
};
use lastcall_operator::pacing;
use solana_sdk::pubkey::Pubkey;

use crate::input::{MarketName, Number, parse_duration};

#[derive(Args)]
#[group(id = "keeper")]
pub struct Options {
    /// Keep this market, named by its address or the start of it; may be repeated [default: all]
    #[arg(long = "market", value_name = "ADDRESS")]
    pub markets: Vec<MarketName>,
    /// Keep this creator's markets and sales; may be repeated [default: everyone's]
    #[arg(long = "creator", value_name = "ADDRESS", conflicts_with = "markets")]
    pub creators: Vec<Pubkey>,
    /// Do what is due, then exit
    #[arg(long)]
    pub once: bool,
    /// The most to spend in any 24 hours
    #[arg(long, value_name = "SOL", default_value = "0.5", value_parser = lamports)]
    pub daily_cap: u64,
    /// The most to spend on one market, or one sale, in any 24 hours
    #[arg(long, value_name = "SOL", default_value = "0.05", value_parser = lamports)]
    pub daily_market_cap: u64,
    /// Create token accounts for owners who have none, within the caps; they can close them and keep the rent
    #[arg(long)]
    pub pay_rent: bool,
    /// Close a market or a sale as soon as it owes nothing, instead of leaving its result on show for up to an hour,
    /// and an event's passes when it ends, instead of a week later
    #[arg(long)]
    pub close_early: bool,
    /// Warn when the balance is below this
    #[arg(long, value_name = "SOL", default_value = "0.1", value_parser = lamports)]
    pub low_balance: u64,
    /// How often to read the chain's clock, and invited pools
    #[arg(long, value_name = "DURATION", default_value = "1s", value_parser = parse_duration)]
    pub interval: Duration,
    /// How often to look for new markets and claims
    #[arg(long, value_name = "DURATION", default_value = "10s", value_parser = parse_duration)]
    pub scan_interval: Duration,
    /// The most RPC requests in any 10 seconds, two fifths of them of one method; or none
    #[arg(long, value_name = "REQUESTS", default_value = "90", value_parser = pacing::parse)]
    pub rate_limit: Pacing,
    /// Compute units of work in one crank [default: as much as fits]
    #[arg(long, value_name = "UNITS", value_parser = value_parser!(u32).range(1..=i64::from(MAX_CRANK_BUDGET)))]
    pub crank_budget: Option<u32>,
    /// Serve /health and /metrics on this port of 127.0.0.1; 0 picks a free one
    #[arg(long, value_name = "PORT", conflicts_with = "once")]
    pub status_port: Option<u16>,
}

impl Options {
    /// When a market or its sale may be closed. The auction's result goes with the market's account, and bidders come
    /// back to look at it.
    pub fn closing_time(&self, params: &Params) -> i64 {
        const ON_SHOW: i64 = 3_600;
        if self.close_early { params.retrieval } else { params.expiry.min(params.retrieval + ON_SHOW) }
    }

    /// When an event's passes may be closed. They are the record of who came, which its organiser may not export on
    /// the day.
    pub fn entrance_closing_time(&self, ends: i64) -> i64 {
        const ON_RECORD: i64 = 7 * 86_400;
        if self.close_early { ends } else { ends.saturating_add(ON_RECORD) }
    }

    pub fn missing_accounts(&self) -> MissingAccounts {
        if self.pay_rent { MissingAccounts::Create } else { MissingAccounts::Skip }
    }
}

fn lamports(typed: &str) -> Result<u64> {
    typed.parse::<Number>()?.lamports()
}
