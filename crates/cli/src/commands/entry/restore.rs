//! `pass restore` and `door restore`: undoing admissions that should not have been made.

use anyhow::{Context, Result, ensure};
use clap::Args;
use lastcall_client::{
    BoxOfficeError, Client, Error,
    entry::{ListedEntrance, Restoration},
};
use solana_sdk::pubkey::Pubkey;

use super::{describe, find::WhichDoor};
use crate::{
    input::{MarketName, Number, optional},
    output::Record,
    session::Session,
};

#[derive(Args)]
pub struct RestorePass {
    /// The market's address, or the start of it
    market: MarketName,
    /// The pass's holder or its own address, as `entrance export` lists them
    holder: Pubkey,
    /// How many admissions to undo, the latest first [default: all]
    #[arg(long, value_name = "COUNT")]
    seats: Option<Number>,
}

impl RestorePass {
    pub async fn run(&self, session: &Session) -> Result<()> {
        let client = session.signer()?;
        let entrance = self.market.entrance(&client).await?;
        let passes = client.passes(&entrance.keys.entrance).await?;
        let doors = client.doors(&entrance.keys.entrance).await?;
        let pass = passes.iter().find(|it| [it.address, it.account.holder].contains(&self.holder));
        let pass = pass.ok_or(Error::NoPass(self.holder))?;
        let (asked, taken) = (optional(&self.seats, Number::seats)?, pass.account.taken());
        ensure!(asked != Some(0), "--seats must be 1 or more");
        ensure!(asked.is_none_or(|seats| seats <= taken), "only {taken} have been admitted on this pass");
        let plan = Restoration::of_pass(pass, asked.unwrap_or(taken), &passes, &doors);
        let still_in = u64::from(taken) - plan.seats();
        let record = describe::heading(&entrance)
            .with("holder", pass.account.holder)
            .with("pass", pass.address)
            .with("seats_left", u64::from(pass.account.seats).saturating_sub(still_in))
            .remark("after this");
        send(session, &client, &entrance, &plan, record).await
    }
}

pub async fn restore_door(session: &Session, which: &WhichDoor) -> Result<()> {
    let client = session.signer()?;
    let entrance = which.market.entrance(&client).await?;
    // The doors come second. A count that is newer than the passes can then only make the plan more cautious.
    let passes = client.passes(&entrance.keys.entrance).await?;
    let doors = client.doors(&entrance.keys.entrance).await?;
    let door = which.among(doors.iter(), "door")?;
    let plan = Restoration::of_door(door, &passes, &doors);
    let uncertain = plan.uncertain.iter().map(|holder| {
        Record::new()
            .with("holder", *holder)
            .with("advice", "it may have lost more: see `lastcall pass restore`")
    });
    let record = describe::heading(&entrance)
        .with("door", &*door.name)
        .with("key", door.key)
        .with("revoked", door.revoked)
        .optional_remark(
            (!door.revoked).then_some("if its link has leaked, revoke it, or it can take them again"),
        )
        .with("passes", plan.steps.len() as u64)
        .with("uncertain", uncertain.collect::<Vec<_>>());
    send(session, &client, &entrance, &plan, record).await
}

async fn send(
    session: &Session,
    client: &Client,
    entrance: &ListedEntrance,
    plan: &Restoration,
    record: Record,
) -> Result<()> {
    ensure!(client.owner()? == entrance.keys.organiser, Error::SaleRule(BoxOfficeError::WrongOrganiser));
    let record = record.with("seats_restored", plan.seats());
    if !plan.steps.is_empty() {
        let question = "Restore these seats? Anyone who really came in on them can be admitted again.";
        session.confirm(client, &[entrance.keys.entrance], record.clone(), question).await?;
    }
    let receipts = client.restore(&entrance.keys, plan).await;
    let receipts =
        receipts.context("not every seat was restored: `lastcall entrance export` shows which were")?;
    session.print(&record.with("transactions", describe::signatures(&receipts)))
}
