//! `door record`: the organiser records the admissions that a door's staff have handed over.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use lastcall_client::{BoxOfficeError, Error, entry::Handover};
use lastcall_operator::path;

use super::describe;
use crate::{
    input::read_text,
    output::{Date, Record},
    session::Session,
};

pub async fn record_handover(session: &Session, file: &Path) -> Result<()> {
    let handover = read_text(file, Handover::MAX_BYTES).and_then(|text| Ok(text.parse::<Handover>()?));
    let handover = handover.with_context(|| format!("cannot record {}", path::shown(file)))?;
    let client = session.signer()?;
    client.check_box_office().await?;
    let entrance = client.entrance(&handover.entrance).await?;
    ensure!(client.owner()? == entrance.keys.organiser, Error::SaleRule(BoxOfficeError::WrongOrganiser));
    let door = client.door(&entrance.keys, &handover.door).await?.account;
    let plan = client.plan_handover(&handover).await?;

    let refused = plan.refused.iter().map(|(row, reason)| {
        Record::new()
            .with("pass", row.pass)
            .detail("id", row.id)
            .with("seats", row.seats)
            .with("time", Date(row.time))
            .with("reason", reason.to_string())
    });
    let record = describe::heading(&entrance)
        .with("door", &*door.name)
        .with("key", door.key)
        .with("admissions", plan.pending.len() as u64)
        .with("seats", plan.seats())
        .with("excess", plan.excess)
        .remark("of those seats, which their passes no longer have")
        .with("already_recorded", plan.recorded.len() as u64)
        .with("not_recorded", refused.collect::<Vec<_>>());
    if !plan.pending.is_empty() {
        let question =
            "Record these admissions? Anyone can write such a file, so be sure that it is from your staff.";
        session.confirm(&client, &[entrance.keys.entrance], record.clone(), question).await?;
    }
    let receipts = client.record_handover(&entrance.keys, &door.key, &plan).await;
    let receipts = receipts.context("not every admission was recorded: run this again for the rest")?;
    session.print(&record.with("transactions", describe::signatures(&receipts)))
}
