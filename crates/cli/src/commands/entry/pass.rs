//! `pass`: the fan's side.

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, Subcommand};
use lastcall_client::{
    BoxOfficeError, Error,
    entry::{CODE_LIFE, ListedEntrance, Pass, PassCode, TicketHolding},
};
use qrcode::{QrCode, render::unicode::Dense1x2};
use solana_sdk::{
    hash::hashv,
    pubkey::Pubkey,
    signature::{Keypair, Signer},
};

use super::{describe, restore::RestorePass};
use crate::{
    input::{MarketAddress, MarketName, Number, optional},
    output::{self, Date, Decimal, Format, Record},
    session::Session,
};

#[derive(Subcommand)]
pub enum PassCommand {
    /// List your tickets and passes, with tickets that you have won and not claimed
    List {
        /// Someone else's
        #[arg(long, value_name = "ADDRESS")]
        owner: Option<Pubkey>,
    },
    /// Burn tickets for a pass, or add them to the one that you have; this cannot be undone
    Get(Get),
    /// Show a code for the door, which is good for a minute
    Show(MarketAddress),
    /// Move your pass here from a phone, whose codes then stop working
    Recover(MarketAddress),
    /// As the organiser, undo a pass's admissions, so that its seats can come in again
    Restore(RestorePass),
}

#[derive(Args)]
pub struct Get {
    /// The market's address, or the start of it
    market: MarketName,
    /// How many tickets [default: all in the account]
    seats: Option<Number>,
    /// Take them from this account, instead of the associated one
    #[arg(long, value_name = "ADDRESS")]
    token_account: Option<Pubkey>,
}

impl PassCommand {
    pub async fn run(&self, session: &Session) -> Result<()> {
        match self {
            Self::List { owner } => list(session, *owner).await,
            Self::Get(get) => get.run(session).await,
            Self::Show(address) => show(session, &address.market).await,
            Self::Recover(address) => recover(session, &address.market).await,
            Self::Restore(restore) => restore.run(session).await,
        }
    }
}

impl Get {
    async fn run(&self, session: &Session) -> Result<()> {
        let client = session.signer()?;
        let (entrance, holder) = (self.market.entrance(&client).await?, client.owner()?);
        let (mint, event) = (entrance.keys.token_mint, &entrance.account);
        let now = client.connection().clock().await?.unix_timestamp;
        ensure!(!event.is_over(now), Error::SaleRule(BoxOfficeError::EventOver));
        session.warn(client.vet_entrance(&entrance.keys).await?);

        let source = self.token_account.unwrap_or(mint.associated_account(&holder));
        let client = client.with_token_account(mint.address, source);
        let held = client.balance_in(&mint, &source).await? / event.lot_size;
        let seats = optional(&self.seats, Number::seats)?.unwrap_or(held.try_into().unwrap_or(u32::MAX));
        if held < seats.max(1).into() {
            let way_out = match client.unused_account(&mint.address).await {
                Ok(Some(other)) => format!(
                    "Another of the wallet's has {}: use it with --token-account {}",
                    other.amount / event.lot_size,
                    other.address
                ),
                _ => "Tickets that an order bought must first be taken with `lastcall claim`".to_owned(),
            };
            bail!("too few tickets: the account in use holds {held}. {way_out}");
        }
        Pass::seats_with(0, seats).map_err(Error::SaleRule)?;

        let record = describe::heading(&entrance).with("seats_burned", seats);
        let preview = (record.clone())
            .date("starts", event.starts, now)
            .with("token_mint", mint.address)
            .with("rent_sol", Decimal::sol(client.connection().rent(Pass::SIZE).await?))
            .remark("for a first pass; it comes back after the event");
        let question = "Burn these tickets for a pass? This cannot be undone, and a pass cannot be sold.";
        session.confirm(&client, &[entrance.keys.entrance], preview, question).await?;
        let outcome = client.redeem(&entrance, seats, pass_key(session, &entrance)?.pubkey()).await?;
        session.print_outcome(record.with("pass", entrance.keys.pass(&holder)), &outcome)
    }
}

async fn list(session: &Session, owner: Option<Pubkey>) -> Result<()> {
    let client = session.reader();
    client.check_box_office().await?;
    let row = |holding: &TicketHolding| {
        let pass = holding.pass.as_ref().map(|pass| &pass.account);
        Record::new()
            .with("market", holding.market)
            .detail("organiser", holding.organiser)
            .detail("token_mint", holding.token_mint)
            .detail("is_issuers", holding.is_issuers)
            .detail("entrance", holding.entrance.as_ref().map(|it| it.keys.entrance))
            .with("starts", Date(holding.starts))
            .with("tickets", holding.held.0)
            .with("unclaimed", holding.unclaimed.0)
            .with("on_pass", pass.map(|pass| pass.seats))
            .with("admitted", pass.map(|pass| pass.admitted))
            .with("name", &*holding.name)
    };
    let holdings = client.tickets(&session.owner_or_wallet(owner)?).await?;
    session.print(&Record::new().with("events", holdings.iter().map(row).collect::<Vec<_>>()))
}

async fn show(session: &Session, market: &MarketName) -> Result<()> {
    let client = session.signer()?;
    let (entrance, holder) = (market.entrance(&client).await?, client.owner()?);
    let pass = client.pass(&entrance.keys, &holder).await?;
    let pass = pass.context("this wallet has no pass for the event: `lastcall pass get` makes one")?;
    let key = pass_key(session, &entrance)?;
    ensure!(
        pass.account.key == key.pubkey(),
        "the pass is on another device: `lastcall pass recover` moves it here"
    );
    let now = client.code_time().await?;
    let code = PassCode::sign(&pass, &key, now).to_string();
    if session.format() == Format::Text {
        // White on black whatever the terminal's colours, with a block for each light square.
        let picture =
            QrCode::new(&code)?.render().dark_color(Dense1x2::Light).light_color(Dense1x2::Dark).build();
        let lines: String = picture.lines().map(|line| format!("\x1b[97;40m{line}\x1b[0m\n")).collect();
        output::write_out(lines.as_bytes())?;
    }
    let record = describe::heading(&entrance)
        .with("seats", pass.account.seats)
        .with("admitted", pass.account.admitted)
        .with("code", code)
        .date("good_till", now.saturating_add_unsigned(CODE_LIFE), now);
    session.print(&record)
}

async fn recover(session: &Session, market: &MarketName) -> Result<()> {
    let client = session.signer()?;
    let entrance = market.entrance(&client).await?;
    let outcome = client.replace_pass_key(&entrance.keys, pass_key(session, &entrance)?.pubkey()).await?;
    session.print_outcome(describe::heading(&entrance), &outcome)
}

/// The key that signs this pass's codes. It is derived from the wallet, so that there is no second file to lose.
fn pass_key(session: &Session, entrance: &ListedEntrance) -> Result<Keypair> {
    let wallet = session.config.keypair()?;
    let parts = [b"lastcall pass key", &wallet.secret_bytes()[..], entrance.keys.entrance.as_ref()];
    Ok(Keypair::new_from_array(hashv(&parts).to_bytes()))
}
