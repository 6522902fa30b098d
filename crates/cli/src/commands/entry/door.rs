//! `door`: appointing, funding and revoking.

use std::{fs, path::PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use clap::{Args, Subcommand};
use lastcall_client::{
    BoxOfficeError, Error,
    box_office::entry::MAX_DOOR_NAME_BYTES,
    check_name, defaults,
    entry::{DoorCode, ListedDoor},
};
use lastcall_operator::path;
use solana_sdk::{pubkey::Pubkey, signer::Signer};

use super::{
    describe,
    door_file::{DoorFile, write_secret},
    door_name,
    find::WhichDoor,
    record::record_handover,
    restore::restore_door,
    scan,
};
use crate::{
    input::{MarketName, Number, optional},
    output::{Decimal, Reworded},
    session::Session,
};

const HOW_TO_HAND_OVER: &str =
    "staff can save any from the door's page as a file, which `lastcall door record FILE` records";

#[derive(Subcommand)]
pub enum DoorCommand {
    /// Make a door, fund its fees, and write its secret code to a file
    Appoint(Appoint),
    /// Send a door more SOL for its fees
    Fund {
        #[command(flatten)]
        which: WhichDoor,
        /// [default: 0.01]
        #[arg(long, value_name = "SOL")]
        fees: Option<Number>,
    },
    /// Stop a door for good
    Revoke(WhichDoor),
    /// Undo all of a door's admissions, such as those made with a link that leaked
    Restore(WhichDoor),
    /// As the organiser, record the admissions that a door could not send
    Record {
        /// The handover that the door's staff saved
        file: PathBuf,
    },
    /// Be a door: admit each pass's code that comes on standard input, one to a line; it needs no wallet
    Scan(scan::Scan),
    /// Send the organiser what a door has left of its fees
    Return {
        /// The file that `door appoint` wrote
        file: PathBuf,
        /// Where to send it, which is needed once the entrance has closed [default: the organiser]
        #[arg(long, value_name = "ADDRESS")]
        to: Option<Pubkey>,
    },
}

#[derive(Args)]
pub struct Appoint {
    /// The market's address, or the start of it
    market: MarketName,
    /// Up to 32 bytes, such as "North gate"
    name: String,
    /// A new file for the door's code; whoever has that can admit
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Write a link to the app at this address, instead of the bare code
    #[arg(long, value_name = "URL")]
    app: Option<String>,
    /// What the door gets for its fees [default: 0.01]
    #[arg(long, value_name = "SOL")]
    fees: Option<Number>,
}

impl DoorCommand {
    pub async fn run(&self, session: &Session) -> Result<()> {
        match self {
            Self::Appoint(appoint) => appoint.run(session).await,
            Self::Fund { which, fees } => {
                let (client, entrance, key, record) = which.find(session).await?;
                let lamports = lamports(fees)?;
                let record = record.with("fees_sol", Decimal::sol(lamports));
                session.confirm(&client, &[key], record.clone(), "Send the door this much?").await?;
                session.print_outcome(record, &client.fund_door(&entrance.keys, &key, lamports).await?)
            }
            Self::Revoke(which) => {
                let (client, entrance, key, record) = which.find(session).await?;
                let record = record.with("unsent_admissions", HOW_TO_HAND_OVER);
                let question = "Revoke this door for good?";
                session.confirm(&client, &[key], record.clone(), question).await?;
                session.print_outcome(record, &client.revoke_door(&entrance.keys, &key).await?)
            }
            Self::Restore(which) => restore_door(session, which).await,
            Self::Record { file } => record_handover(session, file).await,
            Self::Scan(scan) => scan.run(session).await,
            Self::Return { file, to } => DoorFile::open(session, file).await?.return_fees(session, *to).await,
        }
    }
}

impl Appoint {
    async fn run(&self, session: &Session) -> Result<()> {
        check_name(&self.name, MAX_DOOR_NAME_BYTES.into()).map_err(|bad| {
            anyhow!(Error::SaleRule(BoxOfficeError::InvalidDoorName)).context(Reworded(bad.to_string()))
        })?;
        let (client, lamports) = (session.signer()?, lamports(&self.fees)?);
        let entrance = self.market.entrance(&client).await?;
        ensure!(client.owner()? == entrance.keys.organiser, Error::SaleRule(BoxOfficeError::WrongOrganiser));
        self.check_name_is_free(&client.doors(&entrance.keys.entrance).await?)?;
        let kept = client.connection().rent(0).await?;
        ensure!(
            lamports > kept,
            "--fees must be over {} SOL, which an account cannot spend",
            Decimal::sol(kept)
        );
        let code = DoorCode::new(entrance.keys.entrance);
        let key = code.key.pubkey();
        let record = describe::heading(&entrance)
            .with("door", &*self.name)
            .with("key", key)
            .with("fees_sol", Decimal::sol(lamports))
            .with("file", path::shown(&self.out));
        session.confirm(&client, &[entrance.keys.entrance], record.clone(), "Appoint this door?").await?;

        // The code is saved before its key is paid anything.
        let link = self
            .app
            .as_ref()
            .map(|app| format!("{}#/door/", app.trim().split('#').next().unwrap_or_default()));
        write_secret(&self.out, &format!("{}{}\n", link.unwrap_or_default(), code.reveal()))?;
        let appointed = client.appoint_door(&entrance.keys, key, &self.name, lamports).await;
        if matches!(appointed, Err(Error::Refused(_) | Error::NeverLanded { .. })) {
            fs::remove_file(&self.out)?;
        }
        session.print_outcome(record, &appointed?)
    }

    /// Refuses a name that looks like another door's. A revoked door counts, since the export still names it.
    fn check_name_is_free(&self, doors: &[ListedDoor]) -> Result<()> {
        let mut doors = doors.iter().map(|it| &it.account);
        let Some(twin) = doors.find(|door| door_name::are_alike(&door.name, &self.name)) else {
            return Ok(());
        };
        let kind = if twin.revoked { "revoked door" } else { "door" };
        bail!(
            "this event has a {kind} named \"{}\" already. Choose another name, so that the export tells them apart",
            twin.name
        )
    }
}

fn lamports(fees: &Option<Number>) -> Result<u64> {
    Ok(optional(fees, Number::lamports)?.unwrap_or(defaults::DOOR_FEES))
}
