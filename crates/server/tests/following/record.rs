//! The database holds what the client reads from the node.

use std::collections::{BTreeMap, HashSet};

use lastcall_client::{
    MarketKeys, box_office,
    engine::Phase,
    entry::EntranceKeys,
    record::{
        Dealings, Gap, GapCause, Offer, Record, Stage, Statement, Step, Takings, Trade, TradeKind, Volume,
    },
    sales::SaleKeys,
};
use lastcall_server::store::{Field, Fills, Table, gaps, get, rows::*};
use solana_sdk::pubkey::Pubkey;
use sqlx::{AssertSqlSafe, Row};

use crate::{
    support::*,
    unbroken::{followed, unbroken},
};

on_both_databases!(every_figure_is_the_clients);

async fn every_figure_is_the_clients(kind: Kind) {
    let (node, database) = (Node::at(HISTORY.midway).await, TestDatabase::new(kind).await);
    let _server = Server::following(&node, &database, &[]);
    let mut kinds = HashSet::new();
    for (slot, dump) in [(HISTORY.midway, &unbroken().await.midway), (HISTORY.end, &unbroken().await.end)] {
        node.state().slot = slot;
        database.reaches(slot).await;
        database.comes_to(dump).await;
        for keys in HISTORY.markets() {
            let record = node.client().record(&keys.market).await.unwrap();
            assert_holds(&database, &record).await;
            assert_eq!(
                record.gaps.is_empty(),
                keys != HISTORY.busy && keys != HISTORY.old,
                "{:?}",
                record.gaps
            );
            kinds.extend(record.trades(None).trades.iter().map(|trade| trade.kind));
        }
    }
    assert_eq!(kinds.len(), 6, "the history lacks a kind of fill: {kinds:?}");
}

#[tokio::test]
async fn an_event_that_has_closed_keeps_its_name_and_who_came() {
    let (_, database) = followed(Kind::Sqlite).await;
    let gala = market_row(&database, &HISTORY.gala).await;
    assert_eq!(gala.facts.as_ref().unwrap().name, "Gala 🎻");
    assert!(gala.is_closed && gala.is_event && gala.auction.is_some());
    assert!(!market_row(&database, &HISTORY.busy).await.is_event);

    for (keys, open_passes) in [(HISTORY.gala, 0), (HISTORY.matinee, 2)] {
        let address = EntranceKeys::address(&box_office::ID, &keys.market);
        let entrance: EntranceRow = get(&mut *database.connection().await, address).await.unwrap().unwrap();
        assert_eq!(entrance.counts(), Some(EntranceCounts { seats: 5, admitted: 3, excess: 1 }));
        assert!(entrance.is_whole());
        assert_eq!(rows::<PassRow>(&database, "entrance", &address).await.len(), open_passes);

        let doors = rows::<DoorRow>(&database, "entrance", &address).await;
        let name = |door| doors.iter().find(|it| Some(it.address) == door).unwrap().name.as_str();
        let admissions = rows::<AdmissionRow>(&database, "entrance", &address).await;
        let mut told: Vec<_> = admissions
            .iter()
            .map(|it| (it.door_number, name(it.door), it.is_restoration, it.seats, it.excess))
            .collect();
        told.sort();
        let north = [(0, "North", false, 1, 1), (0, "North", false, 2, 0), (0, "North", true, 1, 0)];
        assert_eq!(told, [&north[..], &[(1, "=South", false, 1, 0); 2]].concat());
    }
}

#[tokio::test]
async fn a_cut_log_is_named_with_the_events_that_it_hid() {
    let (_, database) = followed(Kind::Sqlite).await;
    let cut = HISTORY.frames.iter().find(|frame| frame.logs.last().unwrap() == "Log truncated").unwrap();
    let (market, mut connection) = (market_row(&database, &HISTORY.busy).await, database.connection().await);
    let found = gaps(&mut connection, &market, 0).await.unwrap();
    // Three events came before the transaction, and it made eighteen.
    assert_eq!((found[0].cause, found[0].to), (GapCause::Missing, Some(21)));
    assert_eq!(found[1..], [Gap::in_transaction(GapCause::Cut, cut.signature)]);
    assert_eq!(gaps(&mut connection, &market, 20).await.unwrap(), [Gap::missing(21, Some(21))]);
    assert_eq!(gaps(&mut connection, &market, 21).await.unwrap(), []);
}

#[tokio::test]
async fn viewers_and_idle_markets_cost_the_node_nothing() {
    let (node, database) = (Node::at(HISTORY.end).await, TestDatabase::new(Kind::Sqlite).await);
    let mut server = Server::following(&node, &database, &[]);
    database.reaches(HISTORY.end).await;
    database.comes_to(&unbroken().await.end).await;
    let fed =
        database.rows("SELECT (SELECT max(id) FROM feed), CAST(sum(events) AS BIGINT) FROM markets").await;
    assert_eq!(fed[0].get::<i64, _>(0), fed[0].get::<i64, _>(1));

    node.state().requests.clear();
    let matinee = HISTORY.matinee.market.to_string();
    for path in ["/v1/events".to_owned(), format!("/v1/markets/{matinee}/depth")].iter().cycle().take(20) {
        assert_eq!(server.get(path).await.0, 200);
    }
    eventually(async || {
        (node.state().requests.len() > 15).then_some(()).ok_or("it does not poll".to_owned())
    })
    .await;
    for (method, params) in &node.state().requests {
        assert!(["getMultipleAccounts", "getSignaturesForAddress"].contains(&method.as_str()), "{method}");
        assert!(!params.to_string().contains(&matinee), "{method} {params}");
    }
}

pub async fn market_row(database: &TestDatabase, keys: &MarketKeys) -> MarketRow {
    get(&mut *database.connection().await, keys.market).await.unwrap().expect("the market is known")
}

/// Sets every stored figure of a market beside the client's record of it.
pub async fn assert_holds(database: &TestDatabase, record: &Record) {
    let (facts, address, connection) =
        (&record.market, record.market.address, &mut *database.connection().await);
    let market: MarketRow = get(connection, address).await.unwrap().unwrap();
    let stored_gaps = gaps(connection, &market, 0).await.unwrap();
    assert_eq!((&**market.facts.as_ref().unwrap(), market.is_closed), (facts, record.is_closed()));
    assert_eq!((market.true_sequence, &stored_gaps), (Some(record.sequence), &record.gaps));

    let trades = record.trades(None).trades;
    let stored: Vec<_> =
        rows::<TradeRow>(database, "market", &address).await.iter().map(TradeRow::trade).collect();
    assert_eq!(stored, trades);
    assert_summaries(&market, &rows(database, "market", &address).await, &trades);

    let snapshot = get::<SnapshotRow>(connection, address).await.unwrap().map(|row| row.decode().unwrap());
    let live = snapshot.as_ref().map(|snapshot| &snapshot.engine);
    let now = database.handle.status().await.unwrap().unwrap().time;
    let trading = live.filter(|live| live.state.phase() != Phase::Settled);
    let stage = trading.map_or(Stage::Over, |live| Stage::Trading(live, now));
    let totals = rows::<TotalsRow>(database, "market", &address).await;
    let totals_of = |owner| totals.iter().find(|it| it.owner == owner).cloned().unwrap_or_default().totals.0;
    let orders = rows::<OrderTotalsRow>(database, "market", &address).await;
    let offers = rows::<OfferRow>(database, "market", &address).await;
    let after = |row: &OfferRow| -> Offer {
        let since = orders.iter().find(|it| Some(it.order_id) == row.order_id).cloned().unwrap_or_default();
        row.offer.0.clone().after(&since.totals, facts, stage)
    };

    for owner in
        HashSet::<Pubkey>::from_iter(record.steps.iter().flat_map(Step::owners).chain([facts.creator]))
    {
        let sale = SaleKeys::address(&box_office::ID, &address, &owner);
        let payments = get::<SaleRow>(connection, sale).await.unwrap().unwrap_or_default().totals.0;
        let statement = Statement::new(Dealings {
            market: facts,
            owner,
            totals: &totals_of(owner),
            sale_trading: &totals_of(sale),
            sale: &payments,
            live,
            swept: market.swept(),
            sequence: record.sequence,
            last_price: market.last_price(),
            gaps: stored_gaps.clone(),
        });
        assert_eq!(statement, record.statement(&owner));
        let books = (&totals_of(sale), &payments);
        assert_eq!(
            Takings::new(facts, [owner, sale], books, record.sequence, stored_gaps.clone()),
            record.takings(&owner).0
        );
        assert_eq!(
            Vec::from_iter(offers.iter().filter(|it| it.owner == owner).map(after)),
            record.offers(&owner)
        );
    }
}

/// The count, the volume, and the open, high, low and close.
type Summary = (u64, Volume, [u64; 4]);

fn assert_summaries(market: &MarketRow, candles: &[CandleRow], trades: &[Trade]) {
    let stored = |it: &Fills| (it.count, it.volume, [it.open, it.high, it.low, it.close]);
    assert_eq!(market.fills.as_deref().map(stored), summary(trades, |_| true));
    assert_eq!(market.auction.as_deref().map(stored), summary(trades, |it| it.kind == TradeKind::Auction));
    let mut expected = BTreeMap::new();
    for (seconds, trade) in
        CANDLE_SECONDS.into_iter().flat_map(|it| trades.iter().map(move |trade| (it, trade)))
    {
        let start = trade.time / seconds * seconds;
        expected.insert(
            (seconds, start),
            summary(trades, |it| (start..start + seconds).contains(&it.time)).unwrap(),
        );
    }
    assert_eq!(
        BTreeMap::from_iter(candles.iter().map(|it| ((it.seconds, it.start), stored(&it.fills)))),
        expected
    );
}

fn summary(trades: &[Trade], is_wanted: impl Fn(&Trade) -> bool) -> Option<Summary> {
    let (mut prices, mut volume) = (Vec::new(), Volume::default());
    for trade in trades.iter().filter(|it| is_wanted(it)) {
        prices.push(trade.price());
        volume += Volume::new(trade.lots, trade.cash);
    }
    let ends = [prices.first()?, prices.iter().max()?, prices.iter().min()?, prices.last()?];
    Some((prices.len() as u64, volume, ends.map(|price| *price)))
}

/// In the order of their keys.
async fn rows<T: Table>(database: &TestDatabase, column: &str, address: &Pubkey) -> Vec<T> {
    let sql = format!("SELECT * FROM {} WHERE {column} = $1 ORDER BY {}", T::NAME, T::KEY_COLUMNS.join(", "));
    sqlx::query_as(AssertSqlSafe(sql)).bind(address.stored()).fetch_all(database.handle.pool()).await.unwrap()
}
