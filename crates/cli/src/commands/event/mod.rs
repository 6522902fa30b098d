//! `event`: the box office.

mod float;
mod open;
mod pay;
mod recover;
mod show;

use anyhow::{Context, Result};
use clap::{Args, Subcommand};
use lastcall_client::{Client, decode_market, sales::SaleView};
use solana_sdk::pubkey::Pubkey;

use crate::{input::MarketName, output::Record, session::Session, units::Units};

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
    /// Place the unsold seats at this period's prices; anyone may
    Reprice(WhichSale),
    /// Add SOL to the float from which the sale's reprices pay for rows in the book
    Fund(float::Fund),
    /// Pay the organiser the proceeds, and the leftovers once the sale is over
    Collect(pay::Collect),
    /// End your sale early, and take back the unsold tickets
    End(pay::End),
    /// Collect all from a sale that is over, and return its rent to the organiser
    Close(pay::Close),
    /// Find and take what lies in odd token accounts of a sale of yours, even of one that has closed
    Recover(recover::Recover),
}

#[derive(Args)]
pub struct WhichSale {
    /// The market's address, or the start of it
    market: MarketName,
    /// Whose sale [default: the market's creator's, or else yours]
    #[arg(long, value_name = "ADDRESS")]
    organiser: Option<Pubkey>,
}

/// A sale that a command is about.
struct Found {
    view: SaleView,
    units: Units,
}

impl EventCommand {
    pub async fn run(&self, session: &Session) -> Result<()> {
        match self {
            Self::Create(create) => create.run(session).await,
            Self::Open(open) => open.run(session).await,
            Self::List { organiser } => show::list(session, organiser.as_ref()).await,
            Self::Show(which) => show::show(session, which).await,
            Self::Reprice(which) => show::reprice(session, which).await,
            Self::Fund(fund) => fund.run(session).await,
            Self::Collect(collect) => collect.run(session).await,
            Self::End(end) => end.run(session).await,
            Self::Close(close) => close.run(session).await,
            Self::Recover(recover) => recover.run(session).await,
        }
    }
}

impl WhichSale {
    async fn find(&self, session: &Session) -> Result<Found> {
        let client = session.reader();
        client.check_box_office().await?;
        let market = self.market.address(&client).await?;
        let organiser = match self.organiser {
            Some(organiser) => organiser,
            None => match creator_with_a_sale(&client, &market).await? {
                Some(creator) => creator,
                None => session
                    .owner_or_wallet(None)
                    .context("the market's creator has no sale: add --organiser")?,
            },
        };
        let view = client.sale(&client.sale_address(&market, &organiser)).await;
        let view = view.with_context(|| format!("cannot read the sale of {organiser} on market {market}"))?;
        let units = match &view.market {
            Some(market) => Units::fetch(&client, &market.account).await?,
            None => Units::of_sale(&client, &view.account).await?,
        };
        Ok(Found { view, units })
    }
}

impl Found {
    fn heading(&self) -> Record {
        let SaleView { keys, market, .. } = &self.view;
        Record::new()
            .with("market", keys.market)
            .with("name", market.as_ref().map(|market| market.account.name()))
            .with("sale", keys.sale)
            .with("organiser", keys.organiser)
            .and(self.units.describe_scales())
    }
}

async fn creator_with_a_sale(client: &Client, market: &Pubkey) -> Result<Option<Pubkey>> {
    let account = client.connection().account(market).await?;
    let Some(Ok(account)) = account.map(|account| decode_market(&account.data)) else { return Ok(None) };
    let sales = client.sales_at(&[client.sale_address(market, &account.creator)]).await?;
    Ok(sales.first().map(|sale| sale.keys.organiser))
}
