//! `door scan` and `door return`: what a door does with its own key.

use std::{
    fs::File,
    io::{self, BufRead, Read},
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use lastcall_client::{
    Client, Error,
    entry::{DoorCode, ListedEntrance, Unwelcome},
    sales::BoxOfficeError,
};
use lastcall_operator::{path, text};
use solana_sdk::pubkey::Pubkey;

use crate::{
    commands::optional,
    input::Number,
    output::{Date, Decimal, Record},
    session::Session,
};

/// Far above any link.
const MAX_FILE_BYTES: u64 = 16 << 10;

#[derive(Args)]
pub struct Scan {
    /// The file that `door appoint` wrote
    file: PathBuf,
    /// Admit at most this many of each pass [default: all that it has left]
    #[arg(long, value_name = "COUNT")]
    seats: Option<Number>,
}

impl Scan {
    /// A code that is turned away is an answer, and not a failure.
    pub async fn run(&self, session: &Session) -> Result<()> {
        let most = optional(&self.seats, Number::seats)?.unwrap_or(u32::MAX);
        ensure!(most > 0, "--seats must be 1 or more");
        let (client, entrance) = as_door(session, &self.file).await?;
        let entrance = client.entrance(&entrance).await?;
        let door = client.door(&entrance.keys, &client.owner()?).await?;
        ensure!(!door.account.revoked, Error::SaleRule(BoxOfficeError::DoorRevoked));
        for line in io::stdin().lock().split(b'\n') {
            let line = String::from_utf8_lossy(&line.context("cannot read standard input")?).into_owned();
            if !text::visible(&line).is_empty() {
                session.print(&answer(&client, &entrance, &line, most).await?)?;
            }
        }
        Ok(())
    }
}

async fn answer(client: &Client, entrance: &ListedEntrance, code: &str, most: u32) -> Result<Record> {
    loop {
        let pass = match client.scan(&entrance.keys, code).await {
            Err(Error::Unwelcome(reason)) => return Ok(refusal(reason)),
            scanned => scanned?,
        };
        let seats = pass.account.seats_left().min(most);
        let outcome = match client.admit(&entrance.keys, &pass, seats).await {
            // Another door was first. The next scan says whether it left a seat.
            Err(error) if error.sale_reason() == Some(BoxOfficeError::AdmittedMeanwhile) => continue,
            admitted => admitted?,
        };
        return Ok(Record::new()
            .with("answer", "admit")
            .with("seats", seats)
            .with("seats_left", pass.account.seats_left() - seats)
            .detail("pass", pass.address)
            .detail("signature", outcome.signature));
    }
}

fn refusal(reason: Unwelcome) -> Record {
    let (answer, last) = match reason {
        Unwelcome::AlreadyAdmitted { last } => ("already_admitted", last),
        Unwelcome::Stale { .. } => ("stale", None),
        Unwelcome::Forged => ("forged", None),
        Unwelcome::OtherEvent => ("other_event", None),
        Unwelcome::Mistyped => ("mistyped", None),
        _ => ("not_a_pass", None),
    };
    Record::new()
        .with("answer", answer)
        .with("reason", reason.to_string())
        .with("admitted_at", last.map(|admission| Date(admission.time)))
}

pub async fn return_fees(session: &Session, file: &Path, to: Option<Pubkey>) -> Result<()> {
    let (client, entrance) = as_door(session, file).await?;
    let to = match to {
        Some(to) => to,
        None => {
            client
                .entrance(&entrance)
                .await
                .context("cannot find the organiser: name them with --to")?
                .keys
                .organiser
        }
    };
    let (lamports, receipt) =
        client.return_door_fees(&to).await?.context("the door has no SOL left to return")?;
    session.print(
        &Record::new()
            .with("to", to)
            .with("returned_sol", Decimal::sol(lamports))
            .with("signature", receipt.signature),
    )
}

/// A client that signs with the door's key, and the address of its entrance.
async fn as_door(session: &Session, file: &Path) -> Result<(Client, Pubkey)> {
    let (name, mut bytes) = (path::shown(file), Vec::new());
    let read = File::open(file).and_then(|file| file.take(MAX_FILE_BYTES).read_to_end(&mut bytes));
    read.with_context(|| format!("cannot read the door's file {name}"))?;
    let code =
        text::decode(&bytes).map_err(anyhow::Error::from).and_then(|text| Ok(text.parse::<DoorCode>()?));
    let DoorCode { entrance, key } = code.with_context(|| format!("cannot use {name}"))?;
    let client = session.reader().with_wallet(Arc::new(key));
    client.check_box_office().await?;
    Ok((client, entrance))
}
