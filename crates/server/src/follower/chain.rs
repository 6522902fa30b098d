//! Makes sure that the node's chain is the database's.

use anyhow::{Context, Result, bail};
use lastcall_client::{Client, MarketKeys, decode_market, record::MarketFacts};
use solana_sdk::clock::Clock;
use sqlx::AnyConnection;
use tokio::time::sleep;

use crate::store::{
    Field, Programs, Writer, get, other_chain,
    rows::{MarketRow, StatusRow},
};

/// Surfpool's clock can show an earlier slot for a moment after it has skipped ahead.
const LOOKS_AT_THE_CLOCK: u32 = 4;

pub fn programs(client: &Client) -> Programs {
    Programs { exchange: client.program_id(), box_office: client.box_office() }
}

pub async fn genesis_hash(client: &Client) -> Result<String> {
    let connection = client.connection();
    Ok(connection.retry(|| connection.rpc().get_genesis_hash()).await?.to_string())
}

/// Some localnets always have the same genesis hash, so a known market must be there too. Even one that has closed
/// leaves its ladder's account behind.
pub async fn check(client: &Client, writer: &mut Writer) -> Result<()> {
    writer.claim(&genesis_hash(client).await?, &programs(client)).await?;
    let database = &mut writer.connection;
    let slot = clock(client, database).await?.slot;
    let witness: Option<MarketRow> =
        sqlx::query_as("SELECT * FROM markets WHERE facts IS NOT NULL ORDER BY slot, address LIMIT 1")
            .fetch_optional(database)
            .await?;
    let Some(MarketRow { address, facts: Some(facts), .. }) = witness.filter(|it| it.slot <= slot) else {
        return Ok(());
    };
    let [market, ladder, ..] = MarketKeys::state_accounts_of(&client.program_id(), &address);
    let accounts = client.connection().accounts(&[market, ladder]).await?;
    let market = accounts[0].as_ref().and_then(|account| decode_market(&account.data).ok());
    if accounts[1].is_none() || market.is_some_and(|it| MarketFacts::of_account(&address, &it) != *facts) {
        bail!(other_chain(&format!("the node has never had its market {address}")));
    }
    Ok(())
}

/// The chain's clock, from a node that is at least as far as the database.
pub async fn clock(client: &Client, database: &mut AnyConnection) -> Result<Clock> {
    let status: StatusRow = get(database, 0).await?.context("the database has no chain yet")?;
    let listed: i64 =
        sqlx::query_scalar("SELECT coalesce(max(top), 0) FROM listings WHERE address IN ($1, $2)")
            .bind(status.exchange.stored())
            .bind(status.box_office.stored())
            .fetch_one(database)
            .await?;
    let reached = status.slot.max(listed.cast_unsigned());
    let connection = client.connection();
    connection.saw(reached);
    for _ in 0..LOOKS_AT_THE_CLOCK {
        let clock = connection.clock().await?;
        if clock.slot >= reached {
            return Ok(clock);
        }
        sleep(connection.settings().poll_interval).await;
    }
    bail!(
        "the node has not reached slot {reached}, as the database has; if its chain was reset, start with --rebuild"
    )
}
