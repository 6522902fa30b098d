//! Finds the entrance or the door that a command is about.

use anyhow::{Result, bail};
use clap::Args;
use lastcall_client::{
    Client,
    entry::{Door, ListedDoor, ListedEntrance},
};
use solana_sdk::pubkey::Pubkey;

use super::describe;
use crate::{
    input::{MarketName, names_of},
    output::Record,
    session::Session,
};

#[derive(Args)]
pub struct WhichDoor {
    /// The market's address, or the start of it
    pub market: MarketName,
    /// The door's name or its key, as `entrance show` lists them
    door: String,
}

impl MarketName {
    /// The market's entrance, which is found even after the market has closed.
    pub async fn entrance(&self, client: &Client) -> Result<ListedEntrance> {
        client.check_box_office().await?;
        let market = match self.whole_address() {
            Some(address) => address,
            None => {
                let (markets, entrances) = tokio::try_join!(client.markets(), client.entrances(None))?;
                let mut names = names_of(&markets);
                names.extend(entrances.iter().map(|it| (it.keys.market, &*it.account.name)));
                self.only_match(names)?
            }
        };
        Ok(client.entrance_of(&market).await?)
    }
}

impl WhichDoor {
    pub async fn find(&self, session: &Session) -> Result<(Client, ListedEntrance, Pubkey, Record)> {
        let client = session.signer()?;
        let entrance = self.market.entrance(&client).await?;
        let doors = client.doors(&entrance.keys.entrance).await?;
        let door = self.among(doors.iter().filter(|it| !it.account.revoked), "door in service")?;
        let record = describe::heading(&entrance).with("door", &*door.name).with("key", door.key);
        Ok((client, entrance, door.key, record))
    }

    /// The one of `doors` that has this name or key. `kind` describes those doors in an error.
    pub fn among<'a>(&self, doors: impl Iterator<Item = &'a ListedDoor>, kind: &str) -> Result<&'a Door> {
        let typed = self.door.trim();
        let is_named = |door: &&Door| door.name.trim() == typed || door.key.to_string() == typed;
        match doors.map(|it| &it.account).filter(is_named).collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            [] => bail!("no {kind} has that name or key: see `lastcall entrance show`"),
            ref all => {
                bail!("{} doors have that name, so give the key: see `lastcall entrance show`", all.len())
            }
        }
    }
}
