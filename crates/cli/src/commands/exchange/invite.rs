//! `invite`.

use anyhow::{Result, ensure};
use clap::Args;
use lastcall_client::{Error, LastcallError, Warning};
use solana_sdk::pubkey::Pubkey;

use super::{asset_flags::TokenAccounts, context::MarketContext};
use crate::{input::MarketName, output::Record, session::Session};

#[derive(Args)]
pub struct Invite {
    /// The market's address, or the start of it
    market: MarketName,
    /// The wallet that may deposit
    owner: Pubkey,
}

impl Invite {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let context = MarketContext::load(session, &self.market, &TokenAccounts::default()).await?;
        let view = &context.view;
        view.engine.clone().invite(self.owner.as_array(), view.now).map_err(Error::from)?;
        ensure!(
            context.wallet == view.keys.creator,
            anyhow::Error::new(Error::Rule(LastcallError::WrongCreator))
                .context(format!("only {} can invite", view.keys.creator))
        );
        let invitee = Record::new().with("owner", self.owner);
        let done = context.result().and(invitee.clone());
        if view.position(&self.owner).is_some() {
            return session.print(&done.with("already_invited", true).remark("nothing was sent"));
        }
        session.warn(Warning::of_partners(&view.engine.state.params));
        let preview = context.heading().and(invitee);
        context
            .confirm(session, preview, "Invite this wallet? An invitation can never be taken back.")
            .await?;

        let outcome = context.client.invite(&context.address, &self.owner).await?;
        session.print_outcome(done.detail("already_invited", false), &outcome)
    }
}
