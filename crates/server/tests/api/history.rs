//! What the server says of the past is what the client reads from the node.

use std::collections::BTreeSet;

use lastcall_client::record::{Offer, Record, Statement, Takings, Trade, TradeKind, Trades, Volume};
use serde_json::{Value, json};
use solana_sdk::pubkey::Pubkey;

use crate::{site::*, support::*};

on_both_databases!(the_past_is_the_clients_own_record, admissions_outlast_their_entrance);

async fn the_past_is_the_clients_own_record(kind: Kind) {
    let site = Site::at(kind, last_call()).await;
    let mut kinds = BTreeSet::new();
    for (slot, markets) in [(last_call(), &[HISTORY.gala][..]), (HISTORY.end, &HISTORY.markets()[..])] {
        site.advance_to(slot).await;
        for keys in markets {
            let record = site.node.client().record(&keys.market).await.unwrap();
            kinds.extend(record.trades(None).trades.iter().map(|trade| trade.kind.name()));
            check_trades(&site, &record).await;
            check_sums(&site, &record).await;
            let owners: BTreeSet<_> = record.steps.iter().flat_map(|step| step.owners()).collect();
            for owner in owners.into_iter().chain([keys.creator]) {
                check_wallet(&site, &record, &owner).await;
            }
        }
    }
    assert_eq!(kinds.len(), 6, "the history has every kind of fill");
    check_pages_across_markets(&site).await;
}

/// Each of the history's wallets deals in one market, so this gives all of their offers and stakes to one.
async fn check_pages_across_markets(site: &Site) {
    let owner = HISTORY.busy.creator;
    let creator = "(SELECT creator FROM markets WHERE folded_name = 'busy')";
    site.database.execute(&format!("UPDATE offers SET owner = {creator}")).await;
    site.database.execute(&format!("INSERT INTO stakes SELECT {creator}, address, 0 FROM markets")).await;

    let path = format!("/v1/wallets/{owner}/offers?");
    let (whole, offers) = (site.data(&path).await, site.paged(&path, "/offers", 3).await);
    assert_eq!(offers.len(), site.database.rows("SELECT place FROM offers").await.len());
    assert_eq!((&whole["offers"], whole["markets"].as_array().unwrap().len()), (&json!(offers), 2));
    assert!(offers.iter().rev().is_sorted_by_key(|offer| offer["time"].as_i64()));

    let mints = HISTORY.matinee.token_mint.address;
    let tickets = site.paged(&format!("/v1/wallets/{owner}/tickets?mints={mints}"), "", 1).await;
    let listed = tickets.iter().map(|it| it["listing"]["market"]["address"].as_str().unwrap().parse().ok());
    assert!(listed.eq(BTreeSet::from_iter(HISTORY.markets().map(|keys| Some(keys.market)))));
}

async fn check_trades(site: &Site, record: &Record) {
    let (path, expected) = (format!("/v1/markets/{}/trades?", record.market.address), record.trades(None));
    let whole = site.data(&path).await;
    assert_eq!(whole["trades"][0]["tokens"], record.market.tokens(expected.trades[0].lots).to_string());
    assert_eq!(parse::<Trades>(whole), expected);
    assert_eq!(parse::<Vec<Trade>>(site.paged(&path, "/trades", 3).await), expected.trades);

    let after = expected.trades[expected.trades.len() / 2].sequence;
    let later: Vec<_> = expected.trades.into_iter().filter(|trade| trade.sequence > after).rev().collect();
    let newest = site.paged(&format!("{path}order=newest&after={after}"), "/trades", 2).await;
    assert_eq!(parse::<Vec<Trade>>(newest), later);
    assert_eq!(site.data(&format!("{path}after={}", u64::MAX)).await["trades"], json!([]));
}

async fn check_sums(site: &Site, record: &Record) {
    let (path, trades) = (format!("/v1/markets/{}", record.market.address), record.trades(None).trades);
    let market = site.data(&path).await;
    assert_eq!(market["market"], json!(record.market));
    assert_eq!([&market["gaps"], &market["trades"]], [&json!(record.gaps), &json!(trades.len())]);
    assert_eq!(market["last_price"], trades.last().unwrap().price().to_string());
    assert_eq!(market["volume"], volume_of(&trades));
    let auction: Vec<_> = trades.iter().filter(|trade| trade.kind == TradeKind::Auction).cloned().collect();
    let result = |last: &Trade| json!({"sold": volume_of(&auction), "last_price": last.price().to_string()});
    assert_eq!(market["auction"], json!(auction.last().map(result)));

    for (interval, seconds) in [("1m", 60), ("15m", 900), ("1h", 3_600), ("1d", 86_400)] {
        let candle = |trades: &[Trade]| {
            let prices = || trades.iter().map(Trade::price);
            let [open, high, low, close] =
                [prices().next(), prices().max(), prices().min(), prices().next_back()]
                    .map(|price| price.unwrap().to_string());
            let (start, volume) = (trades[0].time / seconds * seconds, volume_of(trades));
            json!({
                "start": start, "open": open, "high": high, "low": low, "close": close,
                "volume": volume, "trades": trades.len(),
            })
        };
        let runs = trades.chunk_by(|a, b| a.time / seconds == b.time / seconds);
        let (path, expected) =
            (format!("{path}/candles?interval={interval}"), Vec::from_iter(runs.rev().map(candle)));
        assert_eq!(site.paged(&path, "/candles", 2).await, expected);
        let middle = &expected[expected.len() / 2];
        let one = site.data(&format!("{path}&from={0}&to={0}", middle["start"])).await;
        assert_eq!(one["candles"], json!([middle]));
    }
}

async fn check_wallet(site: &Site, record: &Record, owner: &Pubkey) {
    let (market, statement) = (record.market.address, record.statement(owner));
    let path = format!("/v1/markets/{market}");
    let own = site.paged(&format!("{path}/trades?owner={owner}"), "/trades", 4).await;
    assert_eq!(parse::<Vec<Trade>>(own), record.trades(Some(owner)).trades);
    assert_eq!(parse::<Statement>(site.data(&format!("{path}/statements/{owner}")).await), statement);
    assert_eq!(
        parse::<Takings>(site.data(&format!("{path}/takings/{owner}")).await),
        record.takings(owner).0
    );

    let offers: Vec<_> = record.offers(owner).into_iter().rev().collect();
    let path = format!("/v1/wallets/{owner}/offers?");
    assert_eq!(
        parse::<Vec<Offer>>(site.paged(&format!("{path}market={market}"), "/offers", 5).await),
        offers
    );
    assert_eq!(site.data(&format!("{path}market={market}")).await["markets"][0]["gaps"], json!(record.gaps));
    let mut everywhere = site.paged(&path, "/offers", 5).await;
    everywhere.retain(|offer| offer["market"] == market.to_string());
    assert_eq!(parse::<Vec<Offer>>(everywhere), offers);

    let tickets = site.paged(&format!("/v1/wallets/{owner}/tickets?"), "", 1).await;
    match tickets.iter().find(|it| it["listing"]["market"]["address"] == market.to_string()) {
        Some(holding) => assert_eq!(
            json!([holding["bought"], holding["sold"], holding["has_gaps"]]),
            json!([statement.bought, statement.sold, !record.gaps.is_empty()])
        ),
        None => assert_eq!(statement.put_in, Default::default()),
    }
}

fn volume_of(trades: &[Trade]) -> Value {
    let mut volume = Volume::default();
    trades.iter().for_each(|trade| volume += Volume::new(trade.lots, trade.cash));
    json!(volume)
}

async fn admissions_outlast_their_entrance(kind: Kind) {
    let site = Site::at(kind, HISTORY.end).await;
    for market in [HISTORY.gala.market, HISTORY.matinee.market] {
        let path = format!("/v1/markets/{market}/admissions?");
        let it = site.data(&path).await;
        assert_eq!(
            json!([it["seats"], it["admitted"], it["excess"], it["has_gaps"]]),
            json!([5, 3, 1, false])
        );
        let all = site.paged(&path, "/admissions", 2).await;
        assert_eq!(json!(all), it["admissions"]);
        let line =
            |it: &Value| format!("{} {} {} {}", it["door_name"], it["kind"], it["seats"], it["excess"]);
        let mut lines: Vec<_> = all.iter().map(|it| line(it).replace('"', "")).collect();
        lines.sort();
        let expected = [
            "=South admitted 1 0",
            "=South admitted 1 0",
            "North admitted 1 1",
            "North admitted 2 0",
            "North restored 1 0",
        ];
        assert_eq!(lines, expected);
        let holder = all[0]["holder"].as_str().unwrap();
        let own: Vec<_> = all.iter().filter(|it| it["holder"] == holder).cloned().collect();
        assert_eq!(site.paged(&format!("{path}holder={holder}"), "/admissions", 1).await, own);
    }
    let without = site.send(&format!("/v1/markets/{}/admissions", HISTORY.busy.market)).await;
    assert!(refusal(without).await.starts_with("404 no_entrance"));
}
