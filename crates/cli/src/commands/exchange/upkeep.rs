//! `crank`, `clear-lapsed` and `close`.

use anyhow::Result;
use clap::Args;
use lastcall_client::{Error, MissingAccounts, Outcome, cost::LARGEST_TOKEN_ACCOUNT};

use super::{asset_flags::TokenAccounts, context::MarketContext, describe};
use crate::{
    input::MarketName,
    output::{Decimal, Record},
    session::Session,
};

#[derive(Args)]
pub struct RentOptions {
    /// Create token accounts for owners who have none to be paid into, with rent that you do not get back
    #[arg(long)]
    pay_rent: bool,
}

#[derive(Args)]
pub struct Close {
    /// The market's address, or the start of it
    market: MarketName,
    #[command(flatten)]
    rent: RentOptions,
    #[command(flatten)]
    accounts: TokenAccounts,
}

impl RentOptions {
    /// Asks before paying for the accounts that this many payments may need.
    pub async fn agree(
        &self,
        session: &Session,
        context: &MarketContext,
        payments: usize,
    ) -> Result<MissingAccounts> {
        if !self.pay_rent || payments == 0 {
            return Ok(MissingAccounts::Skip);
        }
        let most = Decimal::sol(
            2 * payments as u64 * context.client.connection().rent(LARGEST_TOKEN_ACCOUNT).await?,
        );
        let preview = context.heading().with("payments", payments as u64).with("max_rent_sol", most);
        context.confirm(session, preview, "Pay rent for those who need it?").await?;
        Ok(MissingAccounts::Create)
    }
}

impl Close {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &self.accounts).await?;
        context.view.engine.check_closable().map_err(Error::from)?;
        let missing = self.rent.agree(session, &context, 1).await?;
        let outcome = context.client.close_market(&context.address, missing).await?;
        let left_behind = context.client.connection().balance(&context.view.keys.ladder).await.ok();
        let done = context
            .result()
            .with("creator", context.view.keys.creator)
            .remark("got what was left in the vaults, and the rent that does not stay")
            .with("tokens", outcome.paid().map(|left| context.units.tokens(left.tokens)))
            .with("cash", outcome.paid().map(|left| context.units.cash(left.cash)))
            .with("rent_left_sol", left_behind.map(Decimal::sol))
            .remark("stays for good, so that this address is never used again");
        session.print_outcome(done, &outcome)
    }
}

pub async fn crank(session: &Session, market: &MarketName) -> Result<()> {
    let client = session.signer()?;
    let market = market.address(&client).await?;
    let outcomes = client.crank(&market).await?;
    let record = Record::new().with("market", market).with("cranks", describe::signatures(&outcomes));
    session.print(&record.optional_remark(outcomes.is_empty().then_some("nothing was due")))
}

pub async fn clear_lapsed(session: &Session, market: &MarketName) -> Result<()> {
    let client = session.signer()?;
    let market = market.address(&client).await?;
    let outcomes = client.clear_lapsed(&market).await?;
    let record = Record::new()
        .with("market", market)
        .with("cleared", outcomes.iter().map(Outcome::cleared).sum::<Option<u32>>())
        .remark("from behind live orders; a crank takes those at the top")
        .with("transactions", describe::signatures(&outcomes));
    session.print(&record.optional_remark(outcomes.is_empty().then_some("no lapsed order rests")))
}
