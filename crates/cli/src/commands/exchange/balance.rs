//! `balance`.

use anyhow::Result;
use lastcall_client::TokenAccount;
use solana_sdk::pubkey::Pubkey;

use super::holdings::Whose;
use crate::{
    output::{Decimal, Record},
    session::Session,
    units::{Unit, Units},
};

pub async fn show(session: &Session, whose: &Whose) -> Result<()> {
    let (client, owner) = (session.reader(), session.owner_or_wallet(whose.owner)?);
    let sol = Decimal::sol(client.connection().balance(&owner).await?);
    let mut record = Record::new().with("owner", owner).with("sol", sol);
    let markets = match &whose.market {
        Some(name) => {
            let (view, units) = session.read_market(name).await?;
            let spendable = client.spendable(&view.keys, &owner).await?;
            let with_sol =
                |unit: Unit| unit.mint.is_native().then_some("with the SOL that fees and rent leave");
            record = record
                .with("market", view.keys.market)
                .with("name", view.account.name())
                .with("tokens", units.tokens(spendable.tokens))
                .optional_remark(with_sol(units.token))
                .with("cash", units.cash(spendable.cash))
                .optional_remark(with_sol(units.cash))
                .and(units.describe_scales());
            vec![units]
        }
        None => {
            Units::fetch_all(&client, client.markets().await?.iter().map(|market| &market.account)).await?
        }
    };
    let mut accounts = client.token_accounts(&owner).await?;
    accounts.sort_by_key(|held| held.mint.address);
    let rows: Vec<_> = accounts.iter().filter_map(|held| describe(held, &owner, &markets)).collect();
    session.print(&record.with("accounts", rows))
}

/// A token account's row. `None` if none of the markets has its mint.
fn describe(held: &TokenAccount, owner: &Pubkey, markets: &[Units]) -> Option<Record> {
    let mut assets = markets.iter().flat_map(|units| [("cash", units.cash), ("tokens", units.token)]);
    let (asset, unit) = assets.find(|(_, unit)| unit.mint == held.mint)?;
    let is_associated = held.address == held.mint.associated_account(owner);
    let remarks = [(!is_associated).then_some("not the associated one"), held.is_frozen.then_some("frozen")];
    Some(
        Record::new()
            .with("asset", asset)
            .with("amount", unit.amount(held.amount))
            .with("mint", held.mint.address)
            .with("account", held.address)
            .optional_remark(
                remarks.into_iter().flatten().map(str::to_owned).reduce(|one, two| one + ", " + &two),
            )
            .detail("associated", is_associated)
            .detail("frozen", held.is_frozen),
    )
}
