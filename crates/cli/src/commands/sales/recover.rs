//! `event recover`.

use anyhow::Result;
use clap::Args;
use lastcall_client::{MissingAccounts, TokenAccount};
use solana_sdk::pubkey::Pubkey;

use crate::{commands::exchange::describe, input::MarketName, output::Record, session::Session};

#[derive(Args)]
pub struct Recover {
    /// The market's address; if the market has closed, all of it
    market: MarketName,
    /// Take what there is of this mint; anyone can plant others [default: only list what the sale holds]
    #[arg(long, value_name = "ADDRESS")]
    mint: Option<Pubkey>,
}

impl Recover {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let client = session.signer()?;
        client.check_box_office().await?;
        let (market, organiser) = (self.market.address(&client).await?, client.owner()?);
        let sale = client.sale_address(&market, &organiser);
        let record = Record::new().with("market", market).with("sale", sale);
        if let Some(mint) = &self.mint {
            let outcomes = client.recover(&market, &organiser, mint, MissingAccounts::Skip).await?;
            return session.print(&record.with("transactions", describe::signatures(&outcomes)));
        }
        let row = |held: TokenAccount| {
            Record::new()
                .with("account", held.address)
                .with("mint", held.mint.address)
                .with("atoms", held.amount.to_string())
        };
        let held = client.token_accounts(&sale).await?.into_iter().filter(|held| held.amount > 0);
        session.print(&record.with("holds", held.map(row).collect::<Vec<_>>()))
    }
}
