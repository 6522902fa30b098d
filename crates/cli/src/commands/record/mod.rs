//! `trades` and `statement`: a market's record, which outlasts the market.

pub mod describe;
mod statement;
mod trades;

use anyhow::Result;
use clap::Subcommand;

use crate::session::Session;

#[derive(Subcommand)]
pub enum RecordCommand {
    /// List each fill of a market, oldest first, even after it has closed
    Trades(trades::Trades),
    /// Show what a wallet put into a market and took out, even after it has closed
    Statement(statement::Statement),
}

impl RecordCommand {
    pub async fn run(&self, session: &Session) -> Result<()> {
        match self {
            Self::Trades(trades) => trades.run(session).await,
            Self::Statement(statement) => statement.run(session).await,
        }
    }
}
