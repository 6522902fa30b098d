//! `markets`, `market`, `book` and `floors`.

use anyhow::{Result, ensure};
use lastcall_client::{
    ListedMarket, MarketView,
    engine::{Lots, Phase, PoolKind, Side, State},
};
use solana_sdk::pubkey::Pubkey;

use super::describe;
use crate::{
    input::MarketName,
    output::{Date, Decimal, Record, pool_name},
    session::Session,
    units::Units,
};

pub async fn list(session: &Session, creator: Option<Pubkey>) -> Result<()> {
    let client = session.reader();
    let (mut markets, clock) = tokio::try_join!(client.list_markets(), client.connection().clock())?;
    if markets.is_empty() {
        let program = client.program_id();
        ensure!(
            client.connection().account(&program).await?.is_some_and(|account| account.executable),
            "no program is deployed at {program} on this cluster: check --program-id and --url"
        );
    }
    markets.retain(|market| creator.is_none_or(|creator| market.keys.creator == creator));
    let units = Units::fetch_all(&client, markets.iter().map(|market| &market.account)).await?;
    let row = |(ListedMarket { keys, account }, units): (&ListedMarket, Units)| {
        let state = &account.state;
        Record::new()
            .with("market", keys.market)
            .with("status", status(state, clock.unix_timestamp))
            .with("pool", pool_name(state.params.pool_kind()))
            .with("spot", describe::spot(state, &units))
            .with("retrieval", Date(state.params.retrieval))
            .detail("expiry", Date(state.params.expiry))
            .detail("creator", keys.creator)
            .detail("token_mint", keys.token_mint.address)
            .detail("cash_mint", keys.cash_mint.address)
            .with("name", account.name())
    };
    session.print(&Record::new().with("markets", markets.iter().zip(units).map(row).collect::<Vec<_>>()))
}

pub async fn show(session: &Session, market: &MarketName) -> Result<()> {
    let (view, units) = session.read_market(market).await?;
    let (state, now) = (&view.engine.state, view.now);
    let best = |side| view.depth(side).first().map(|level| units.price(level.price));
    let frozen: u32 = view.floors().iter().filter(|floor| floor.is_frozen).map(|floor| floor.providers).sum();
    let reserves = Some(state.pool.reserves).filter(|_| !view.is_over());
    let record = Record::new()
        .with("market", view.keys.market)
        .with("name", view.account.name())
        .with("pool", pool_name(view.pool_kind()))
        .remark(explain_pool(view.pool_kind()))
        .with("status", status(&view.account.state, now))
        .with("crank_due", view.is_crank_due())
        .optional_remark(view.is_crank_due().then_some("the figures below are those after it"))
        .with("spot", describe::spot(state, &units))
        .and(describe::next_lot(&view, &units))
        .with("best_bid", best(Side::Buy))
        .with("best_ask", best(Side::Sell))
        .with("pool_tokens", reserves.map(|reserves| units.rounded_lots(reserves.lots)))
        .with("pool_cash", reserves.map(|reserves| units.rounded_cash(reserves.cash)))
        .with("providers", state.providers)
        .with("frozen_providers", frozen)
        .with("auction_result", view.is_over().then(|| auction_result(state, &units)))
        .with("chain_time", Date(now))
        .date("next_boundary", state.next_boundary(), now)
        .with("boundaries_run", state.boundaries_run)
        .with("c", Decimal::of_billionths(state.curve.c.0))
        .and(describe::terms(&state.params, &units, now))
        .with("creator", view.keys.creator)
        .with("token_mint", view.keys.token_mint.address)
        .and(describe::ticket_risks(session, &view.keys.token_mint.address).await?)
        .with("cash_mint", view.keys.cash_mint.address)
        .detail("token_decimals", units.token.decimals)
        .detail("cash_decimals", units.cash.decimals)
        .and(units.describe_scales());
    session.print(&record.with("invited", state.params.is_invited().then(|| invitees(&view))))
}

fn explain_pool(kind: PoolKind) -> &'static str {
    match kind {
        PoolKind::Invited => {
            "only those whom the creator invites provide, and their requests take effect at once"
        }
        PoolKind::Fixed => "anyone provides, and nobody votes",
        PoolKind::Open => "anyone provides and votes, so providers can prey on each other",
    }
}

/// An invited pool's providers. They have to trust each other, so each can see who the others are.
fn invitees(view: &MarketView) -> Vec<Record> {
    let row = |(owner, standing)| {
        Record::new().with("owner", owner).with("status", describe::position_status(view, &standing))
    };
    view.positions().map(row).collect()
}

pub async fn book(session: &Session, market: &MarketName, depth: usize) -> Result<()> {
    let (view, units) = session.read_market(market).await?;
    let side = |side| {
        let (mut rows, mut total) = (Vec::new(), Lots::ZERO);
        for level in view.depth(side).into_iter().take(depth) {
            total += level.lots;
            rows.push(
                Record::new()
                    .with("price", units.price(level.price))
                    .with("tokens", units.lots(level.lots))
                    .with("orders", level.orders)
                    .with("total_tokens", units.lots(total)),
            );
        }
        rows
    };
    session.print(&heading(&view, &units).with("bids", side(Side::Buy)).with("asks", side(Side::Sell)))
}

pub async fn floors(session: &Session, market: &MarketName) -> Result<()> {
    let (view, units) = session.read_market(market).await?;
    let rows = view.floors().into_iter().rev().map(|floor| {
        Record::new()
            .with("floor", units.price(floor.price))
            .with("frozen", floor.is_frozen)
            .with("providers", floor.providers)
            .with("tokens", units.rounded_lots(floor.holdings.lots))
            .with("cash", units.rounded_cash(floor.holdings.cash))
    });
    session.print(&heading(&view, &units).with("floors", rows.collect::<Vec<_>>()))
}

fn heading(view: &MarketView, units: &Units) -> Record {
    Record::new()
        .with("market", view.keys.market)
        .with("name", view.account.name())
        .with("pool", pool_name(view.pool_kind()))
        .with("spot", describe::spot(&view.engine.state, units))
        .and(units.describe_scales())
}

fn status(state: &State, now: i64) -> &'static str {
    match state.phase() {
        Phase::Settled => "settled",
        _ if now < state.params.retrieval => "open",
        _ if now < state.params.expiry || state.auction.was_held != 0 => "auction",
        _ => "expired",
    }
}

fn auction_result(state: &State, units: &Units) -> Record {
    let auction = &state.auction;
    let price = |price| (!auction.sold.is_zero()).then(|| units.price(price));
    Record::new()
        .with("held", auction.was_held != 0)
        .with("tokens_sold", units.lots(auction.sold))
        .with("revenue", units.cash(auction.revenue))
        .with("first_price", price(auction.first_price))
        .with("last_price", price(auction.last_price))
}
