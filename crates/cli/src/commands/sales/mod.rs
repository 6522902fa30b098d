//! `event`: the commands of an organiser who sells seats through the box office.

mod collect;
mod export;
mod find;
mod float;
mod open;
mod recover;
mod show;

use anyhow::Result;
use clap::Subcommand;
use solana_sdk::pubkey::Pubkey;

use self::find::WhichSale;
use crate::session::Session;

#[derive(Subcommand)]
pub enum EventCommand {
    /// Issue tickets, create their market and open the sale; run it again to go on after an interruption
    Create(Box<open::Create>),
    /// Open a sale of your tickets on a market that exists
    Open(Box<open::Open>),
    /// List the sales
    List {
        /// Only this organiser's
        #[arg(long, value_name = "ADDRESS")]
        organiser: Option<Pubkey>,
    },
    /// Show seats sold against the plan, revenue, and the bids that wait
    Show(WhichSale),
    /// Write the sale's own sales as CSV, without resales, even after it has closed
    Export(WhichSale),
    /// Place the unsold seats at this period's prices; anyone may
    Reprice(WhichSale),
    /// Add SOL to the float from which the sale's reprices pay for rows in the book
    Fund(float::Fund),
    /// Pay the organiser the proceeds, and the leftovers once the sale is over
    Collect(collect::Collect),
    /// End your sale early, and take back the unsold tickets
    End(collect::End),
    /// Collect all from a sale that is over, and return its rent to the organiser
    Close(collect::Close),
    /// Find and take what lies in odd token accounts of a sale of yours, even of one that has closed
    Recover(recover::Recover),
}

impl EventCommand {
    pub async fn run(&self, session: &Session) -> Result<()> {
        match self {
            Self::Create(create) => create.run(session).await,
            Self::Open(open) => open.run(session).await,
            Self::List { organiser } => show::list(session, organiser.as_ref()).await,
            Self::Show(which) => show::show(session, which).await,
            Self::Export(which) => export::run(session, which).await,
            Self::Reprice(which) => show::reprice(session, which).await,
            Self::Fund(fund) => fund.run(session).await,
            Self::Collect(collect) => collect.run(session).await,
            Self::End(end) => end.run(session).await,
            Self::Close(close) => close.run(session).await,
            Self::Recover(recover) => recover.run(session).await,
        }
    }
}
