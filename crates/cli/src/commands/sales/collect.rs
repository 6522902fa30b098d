//! `event collect`, `event end` and `event close`.

use anyhow::Result;
use clap::Args;
use lastcall_client::{Client, MissingAccounts, Outcome, cost::LARGEST_TOKEN_ACCOUNT, engine::Amounts};

use super::find::{FoundSale, WhichSale};
use crate::{
    commands::exchange::{
        asset_flags::{Asset, TokenAccounts, assets},
        describe,
    },
    input::MarketName,
    output::{Decimal, Record},
    session::Session,
};

#[derive(Args)]
pub struct Close {
    #[command(flatten)]
    which: WhichSale,
    /// Create the token accounts that another organiser lacks, with rent that you do not get back
    #[arg(long)]
    pay_rent: bool,
    #[command(flatten)]
    accounts: TokenAccounts,
}

#[derive(Args)]
pub struct Collect {
    #[command(flatten)]
    payout: Close,
    /// Take one asset, and leave the other for later
    #[arg(long, value_name = "ASSET")]
    only: Option<Asset>,
}

#[derive(Args)]
pub struct End {
    /// The market's address, or the start of it
    market: MarketName,
    /// Take one asset, and leave the other for later
    #[arg(long, value_name = "ASSET")]
    only: Option<Asset>,
    #[command(flatten)]
    accounts: TokenAccounts,
}

impl Close {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (found, client, missing) = self.prepare(session).await?;
        let sale = &found.view.keys.sale;
        found.report(session, &client, &client.close_sale(sale, missing).await?).await
    }

    async fn prepare(&self, session: &Session) -> Result<(FoundSale, Client, MissingAccounts)> {
        let found = self.which.find(session).await?;
        let client = found.signer(session, &self.accounts)?;
        if !self.pay_rent {
            return Ok((found, client, MissingAccounts::Skip));
        }
        let most = 2 * client.connection().rent(LARGEST_TOKEN_ACCOUNT).await?;
        let preview = found.heading().with("max_rent_sol", Decimal::sol(most));
        found.confirm(session, &client, preview, "Pay rent for the organiser, if they need it?").await?;
        Ok((found, client, MissingAccounts::Create))
    }
}

impl Collect {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let (found, client, missing) = self.payout.prepare(session).await?;
        let assets = assets(self.only);
        found
            .report(session, &client, &client.collect_sale(&found.view.keys.sale, assets, missing).await?)
            .await
    }
}

impl End {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let organiser = Some(session.owner_or_wallet(None)?);
        let found = WhichSale { market: self.market.clone(), organiser }.find(session).await?;
        let client = found.signer(session, &self.accounts)?;
        if !found.view.is_over() {
            let preview = found.heading().with("unsold", found.units.lots(found.view.unsold()));
            let question = "End this sale? The unsold tickets come back to you, and miss the auction.";
            found.confirm(session, &client, preview, question).await?;
        }
        let assets = assets(self.only);
        found.report(session, &client, &[client.end_sale(&found.view.keys.sale, assets).await?]).await
    }
}

impl FoundSale {
    fn signer(&self, session: &Session, accounts: &TokenAccounts) -> Result<Client> {
        let sale = &self.view.account;
        Ok(accounts.apply(session.signer()?, sale.cash_mint, sale.token_mint))
    }

    async fn confirm(
        &self,
        session: &Session,
        client: &Client,
        preview: Record,
        question: &str,
    ) -> Result<()> {
        session.confirm(client, &[self.view.keys.market], preview, question).await
    }

    /// Prints what the organiser was paid, if the node has the logs.
    async fn report(&self, session: &Session, client: &Client, outcomes: &[Outcome]) -> Result<()> {
        let mut total = Some(Amounts::ZERO);
        for outcome in outcomes {
            let paid = client.sale_events(&outcome.signature).await.paid(&self.view.keys);
            total = total.zip(paid).map(|(mut total, paid)| {
                total += paid;
                total
            });
        }
        let record = self
            .heading()
            .with("cash", total.map(|paid| self.units.cash(paid.cash)))
            .with("tokens", total.map(|paid| self.units.tokens(paid.tokens)));
        session.print(&record.with("transactions", describe::signatures(outcomes)))
    }
}
