//! Finds the sale that a command is about.

use anyhow::{Context, Result};
use clap::Args;
use lastcall_client::{
    Client, decode_market,
    sales::{Sale, SaleView},
};
use solana_sdk::pubkey::Pubkey;

use crate::{input::MarketName, output::Record, session::Session, units::Units};

#[derive(Args)]
pub struct WhichSale {
    /// The market's address, or the start of it
    pub market: MarketName,
    /// Whose sale [default: the market's creator's, or else yours]
    #[arg(long, value_name = "ADDRESS")]
    pub organiser: Option<Pubkey>,
}

pub struct FoundSale {
    pub view: SaleView,
    pub units: Units,
}

impl WhichSale {
    pub async fn find(&self, session: &Session) -> Result<FoundSale> {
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
            None => units_of(&client, &view.account).await?,
        };
        Ok(FoundSale { view, units })
    }
}

impl FoundSale {
    pub fn heading(&self) -> Record {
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

/// A sale's units, from its mints, for when its market has closed.
async fn units_of(client: &Client, sale: &Sale) -> Result<Units> {
    let (cash, token) = tokio::try_join!(client.mint(&sale.cash_mint), client.mint(&sale.token_mint))?;
    Units::of_mints(client, cash, token, sale.lot_size).await
}
