//! The file that holds a door's secret code, and `door return`, which empties its key.

use std::{fs::OpenOptions, io::Write, path::Path, sync::Arc};

use anyhow::{Context, Result, bail};
use lastcall_client::{
    Client, Error,
    entry::{DoorCode, ListedDoor, ListedEntrance},
};
use lastcall_operator::path;
use solana_sdk::pubkey::Pubkey;

use crate::{
    input::read_text,
    output::{Decimal, Record},
    session::Session,
};

/// The largest door's file, far above any link.
const MAX_FILE_BYTES: usize = 16 << 10;

pub struct DoorFile {
    /// A client whose wallet is the door's key.
    pub client: Client,
    entrance: Pubkey,
}

impl DoorFile {
    pub async fn open(session: &Session, file: &Path) -> Result<Self> {
        let code = read_text(file, MAX_FILE_BYTES).and_then(|text| Ok(text.parse::<DoorCode>()?));
        let DoorCode { entrance, key } =
            code.with_context(|| format!("cannot use the door's file {}", path::shown(file)))?;
        let client = session.reader().with_wallet(Arc::new(key));
        client.check_box_office().await?;
        Ok(Self { client, entrance })
    }

    /// The code's entrance and door. A code has no checksum, so it is here that a damaged one of the right length is
    /// found out.
    pub async fn find(&self) -> Result<(ListedEntrance, ListedDoor)> {
        let entrance = self.entrance().await?;
        match self.client.door(&entrance.keys, &self.client.owner()?).await {
            Err(Error::NoDoor(_)) => {
                bail!(
                    "the door's code is damaged, or its key is not a door of this event: ask the organiser for it again"
                )
            }
            found => Ok((entrance, found?)),
        }
    }

    pub async fn return_fees(&self, session: &Session, to: Option<Pubkey>) -> Result<()> {
        let to = match to {
            Some(to) => to,
            None => {
                let entrance =
                    self.entrance().await.context("cannot find the organiser: name them with --to")?;
                entrance.keys.organiser
            }
        };
        let Some((lamports, receipt)) = self.client.return_door_fees(&to).await? else {
            let doubt = if self.find().await.is_ok() { "" } else { ", or its code is damaged" };
            bail!("the door has no SOL left to return{doubt}");
        };
        session.print(
            &Record::new()
                .with("to", to)
                .with("returned_sol", Decimal::sol(lamports))
                .with("signature", receipt.signature),
        )
    }

    /// The code's entrance. The address in a damaged code may hold a part of the secret, so the error does not repeat
    /// it.
    async fn entrance(&self) -> Result<ListedEntrance> {
        match self.client.entrance(&self.entrance).await {
            Err(Error::NoEntrance(_)) => bail!(
                "there is no entrance for this door's code. The code is damaged, or its event has closed or is on \
                 another cluster"
            ),
            found => Ok(found?),
        }
    }
}

/// Writes a new file that only its owner can read. It never replaces one, which may hold another door's code.
pub fn write_secret(file: &Path, text: &str) -> Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let written =
        options.write(true).create_new(true).open(file).and_then(|mut it| it.write_all(text.as_bytes()));
    written.with_context(|| format!("cannot create {}, so no door was appointed", path::shown(file)))
}
