//! `entrance`: the organiser's side.

use anyhow::Result;
use clap::Subcommand;
use lastcall_client::{
    BoxOfficeError, Client, Error, Warning,
    entry::{ListedDoor, ListedEntrance, ListedPass},
};

use super::{csv, describe};
use crate::{
    input::{MarketAddress, MarketName, Time},
    output::{self, Date, Decimal, Record, Reworded},
    session::Session,
};

const AS_OF: &str = "by the chain's clock; admissions that doors have yet to send are missing";

#[derive(Subcommand)]
pub enum EntranceCommand {
    /// Offer passes for a market of yours; `event create` does this itself
    Open {
        /// The market's address, or the start of it
        market: MarketName,
        /// When passes and doors stop working [default: a day after the market's expiry]
        #[arg(long, value_name = "TIME")]
        ends: Option<Time>,
    },
    /// Move the event's end to a later time
    Extend {
        /// The market's address, or the start of it
        market: MarketName,
        #[arg(long, value_name = "TIME")]
        ends: Time,
    },
    /// Show the seats on passes and admitted, the doors, and passes that were admitted too often
    Show(MarketAddress),
    /// Print every pass as CSV, and on standard error the time as of which that is true
    Export(MarketAddress),
    /// Once the event is over, close its passes and doors, and return each rent to whoever paid it; anyone may
    Close(MarketAddress),
}

impl EntranceCommand {
    pub async fn run(&self, session: &Session) -> Result<()> {
        match self {
            Self::Open { market, ends } => {
                let client = session.signer()?;
                let view = market.view(&client).await?;
                let (market, now) = (view.keys.market, view.now);
                if let Some(warning) = client.shared_tickets_warning(&view.keys).await {
                    session.warn([warning]);
                    // A script opens an entrance without --yes, so only a person is asked.
                    if session.can_ask() {
                        let preview = Record::new().with("market", market).with("name", view.account.name());
                        session.confirm(&client, &[market], preview, "Offer passes all the same?").await?;
                    }
                }
                let outcome = client.open_entrance(&market, ends.map(|time| time.resolve(now))).await?;
                session.print_outcome(Record::new().with("market", market), &outcome)
            }
            Self::Extend { market, ends } => extend(session, market, *ends).await,
            Self::Show(address) => show(session, &address.market).await,
            Self::Export(address) => export(session, &address.market).await,
            Self::Close(address) => close(session, &address.market).await,
        }
    }
}

async fn extend(session: &Session, market: &MarketName, ends: Time) -> Result<()> {
    let client = session.signer()?;
    let (entrance, now) = (market.entrance(&client).await?, now(&client).await?);
    let (old, new) = (entrance.account.ends, ends.resolve(now));
    let outcome =
        client.extend_entrance(&entrance.keys, new).await.map_err(|error| explain_end(error, old, new))?;
    session.print_outcome(describe::heading(&entrance).date("ends", new, now), &outcome)
}

/// Explains an end that is too early. The program has one error for that and for an end that is too late.
fn explain_end(error: Error, old: i64, new: i64) -> anyhow::Error {
    if new > old || error.sale_reason() != Some(BoxOfficeError::InvalidEnd) {
        return error.into();
    }
    let message = format!(
        "an event's end can only move later. It is {}, and {} is not after that. To stop admitting sooner, revoke \
         its doors",
        Date(old),
        Date(new)
    );
    anyhow::Error::new(error).context(Reworded(message))
}

async fn export(session: &Session, market: &MarketName) -> Result<()> {
    let GuestList { entrance, passes, doors, as_of } = GuestList::read(&session.reader(), market).await?;
    output::write_out(csv::of_passes(&entrance.account.name, &passes, &doors).as_bytes())?;
    session.format().print_aside(&Record::new().with("as_of", Date(as_of)).remark(AS_OF));
    Ok(())
}

async fn show(session: &Session, market: &MarketName) -> Result<()> {
    let client = session.reader();
    let GuestList { entrance, passes, doors, as_of: now } = GuestList::read(&client, market).await?;
    let keys: Vec<_> = doors.iter().map(|door| door.account.key).collect();
    let funds = client.connection().accounts(&keys).await?;
    let door_rows = doors.iter().zip(funds).map(|(ListedDoor { account: door, .. }, funds)| {
        Record::new()
            .detail("number", door.number)
            .with("key", door.key)
            .with("revoked", door.revoked)
            .with("admitted", door.admitted)
            .with("fees_sol", Decimal::sol(funds.map_or(0, |account| account.lamports)))
            .with("name", &*door.name)
    });
    let conflicts = passes.iter().map(|pass| &pass.account).filter(|pass| pass.excess > 0).map(|pass| {
        Record::new()
            .with("holder", pass.holder)
            .with("seats", pass.seats)
            .with("excess", pass.excess)
            .with("doors", csv::doors_of(pass, &doors))
    });
    let event = &entrance.account;
    let record = describe::heading(&entrance)
        .date("starts", event.starts, now)
        .date("ends", event.ends, now)
        .with("as_of", Date(now))
        .remark(AS_OF)
        .with("passes", event.passes)
        .with("seats", event.seats)
        .with("admitted", event.admitted)
        .with("excess", event.excess)
        .remark("let in beyond their passes' seats, by doors that were offline")
        .with("restored", passes.iter().map(|pass| u64::from(pass.account.restored())).sum::<u64>())
        .remark("admissions that the organiser has undone")
        .with("doors", door_rows.collect::<Vec<_>>())
        .with("conflicts", conflicts.collect::<Vec<_>>());
    session.print(&record)
}

async fn close(session: &Session, market: &MarketName) -> Result<()> {
    let client = session.signer()?;
    let entrance = market.entrance(&client).await?;
    let record = describe::heading(&entrance)
        .with("passes", entrance.account.passes)
        .with("doors", entrance.account.doors);
    if entrance.account.is_over(now(&client).await?) {
        let question = if client.owner()? == entrance.keys.organiser {
            "Close them all? The record of who came goes with them, so record any handovers and export it first."
        } else {
            session.warn([Warning::ErasesOrganisersList]);
            "Erase the organiser's list all the same?"
        };
        session.confirm(&client, &[entrance.keys.entrance], record.clone(), question).await?;
    }
    let receipts = client.close_entrance(&entrance).await?;
    session.print(&record.with("transactions", describe::signatures(&receipts)))
}

struct GuestList {
    entrance: ListedEntrance,
    passes: Vec<ListedPass>,
    doors: Vec<ListedDoor>,
    /// No change from before this time of the chain's is missing.
    as_of: i64,
}

impl GuestList {
    async fn read(client: &Client, market: &MarketName) -> Result<Self> {
        // The clock comes first, since no later read is older than it.
        let (as_of, entrance) = (now(client).await?, market.entrance(client).await?);
        let (passes, doors) =
            tokio::try_join!(client.passes(&entrance.keys.entrance), client.doors(&entrance.keys.entrance))?;
        Ok(Self { entrance, passes, doors, as_of })
    }
}

async fn now(client: &Client) -> Result<i64> {
    Ok(client.connection().clock().await?.unix_timestamp)
}
