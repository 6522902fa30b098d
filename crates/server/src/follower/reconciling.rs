//! Sets the stored accounts beside the chain's, to find what no transaction has told of.

use std::collections::{BTreeMap, BTreeSet};

use anchor_lang::Discriminator;
use anyhow::Result;
use lastcall_client::{
    Client,
    entry::{Door, Entrance, Pass, decode_entrance},
    program::state::Market,
    sales::Sale,
};
use solana_sdk::pubkey::Pubkey;
use sqlx::{AnyConnection, Row};
use tracing::warn;

use super::accounts::{Stale, data_of};
use crate::store::Field;

/// Where a Pass account has its entrance: after the discriminator and the version.
const ENTRANCE_OF_PASS: usize = 8 + 1;

type Accounts = BTreeMap<Pubkey, Vec<u8>>;

pub async fn find_stale(client: &Client, database: &mut AnyConnection, stale: &mut Stale) -> Result<()> {
    let (exchange, box_office) = (client.program_id(), client.box_office());
    let markets = stored(database, "SELECT market AS address, account FROM snapshots", None).await?;
    compare(client, &exchange, &[(0, Market::DISCRIMINATOR)], &markets, &mut stale.markets).await?;

    let stale = &mut stale.box_office;
    let sales =
        stored(database, "SELECT address, account FROM sales WHERE account IS NOT NULL", None).await?;
    compare(client, &box_office, &[(0, Sale::DISCRIMINATOR)], &sales, stale).await?;
    let doors =
        stored(database, "SELECT address, account FROM doors WHERE account IS NOT NULL", None).await?;
    compare(client, &box_office, &[(0, Door::DISCRIMINATOR)], &doors, stale).await?;
    let entrances =
        stored(database, "SELECT address, account FROM entrances WHERE account IS NOT NULL", None).await?;
    let entrances = compare(client, &box_office, &[(0, Entrance::DISCRIMINATOR)], &entrances, stale).await?;

    for entrance in with_other_passes(database, &entrances).await? {
        let sql = "SELECT address, account FROM passes WHERE entrance = $1";
        let passes = stored(database, sql, Some(entrance)).await?;
        let patterns = [(0, Pass::DISCRIMINATOR), (ENTRANCE_OF_PASS, entrance.as_ref())];
        compare(client, &box_office, &patterns, &passes, stale).await?;
    }
    Ok(())
}

/// The entrances whose passes are not the stored ones. Passes are too many to read each time, but an entrance counts
/// its own and sums their revisions.
async fn with_other_passes(database: &mut AnyConnection, entrances: &Accounts) -> Result<BTreeSet<Pubkey>> {
    let sums_of = |(address, data): (&Pubkey, &Vec<u8>)| {
        let Entrance { passes, revisions, .. } = decode_entrance(data).ok().filter(|it| it.passes > 0)?;
        Some((*address, (passes.stored(), revisions.stored())))
    };
    let current = entrances.iter().filter_map(sums_of).collect();
    let mut stored = BTreeMap::new();
    let sums = "SELECT entrance, count(*), CAST(sum(revision) AS BIGINT) FROM passes GROUP BY entrance";
    for row in sqlx::query(sums).fetch_all(database).await? {
        stored.insert(Pubkey::read(&row, "entrance")?, (row.try_get(1)?, row.try_get(2)?));
    }
    Ok(differing(&current, &stored))
}

async fn stored(
    database: &mut AnyConnection,
    sql: &'static str,
    parameter: Option<Pubkey>,
) -> Result<Accounts> {
    let query = parameter.iter().fold(sqlx::query(sql), |query, address| query.bind(address.stored()));
    let rows = query.fetch_all(database).await?;
    rows.iter().map(|row| Ok((Field::read(row, "address")?, Field::read(row, "account")?))).collect()
}

/// Adds to `stale` the accounts with these patterns that are new, changed or gone. Returns those that there are now.
async fn compare(
    client: &Client,
    program: &Pubkey,
    patterns: &[(usize, &[u8])],
    stored: &Accounts,
    stale: &mut BTreeSet<Pubkey>,
) -> Result<Accounts> {
    let current: Accounts = match client.connection().program_accounts(program, patterns).await {
        Ok(listed) => listed.into_iter().map(|(address, account)| (address, account.data)).collect(),
        Err(error) => {
            warn!("cannot list the accounts of {program}, so only the known ones are checked: {error}");
            let addresses = Vec::from_iter(stored.keys().copied());
            let accounts = client.connection().accounts(&addresses).await?;
            let found = addresses.into_iter().zip(accounts);
            found.filter_map(|(address, account)| Some((address, data_of(account, program)?))).collect()
        }
    };
    stale.extend(differing(&current, stored));
    Ok(current)
}

fn differing<T: PartialEq>(one: &BTreeMap<Pubkey, T>, other: &BTreeMap<Pubkey, T>) -> BTreeSet<Pubkey> {
    one.keys().chain(other.keys()).filter(|address| one.get(address) != other.get(address)).copied().collect()
}
