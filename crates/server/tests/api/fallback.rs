//! The Rust client gives the node's answer, from the server if it can, and otherwise says why not.

use std::cell::RefCell;

use axum::{Router, http::Uri};
use lastcall_client::{Client, Connection, Error, program};
use serde_json::{Value, json};
use solana_rpc_client_api::client_error::reqwest;
use solana_sdk::{hash::Hash, pubkey::Pubkey};
use tokio::net::TcpListener;

use crate::{site::*, support::*};

type Lie = fn(&mut Value);

thread_local! {
    static NOTICES: RefCell<String> = const { RefCell::new(String::new()) };
}

fn client(node: &Node, server: &str) -> Client {
    let note = |words: &str| {
        if words.starts_with("the server") {
            NOTICES.with_borrow_mut(|notices| *notices += words);
        }
    };
    Client::new(Connection::new(&node.url).with_wait_notice(note), program::ID).with_server(server).unwrap()
}

/// Every call that can use a server.
async fn read_all(client: &Client, market: &Pubkey, owner: &Pubkey) -> String {
    let organiser = HISTORY.gala.creator;
    let markets = client.list_markets().await.unwrap();
    format!(
        "{:#?}",
        (
            client.market_facts(market).await.unwrap(),
            client.trades(market, None, 0).await.unwrap(),
            client.trades(market, Some(owner), 9).await.unwrap(),
            client.statement(market, owner).await.unwrap(),
            client.offers(market, owner).await.unwrap(),
            client.takings(market, &organiser).await.unwrap(),
            markets,
            client.list_sales(None).await.unwrap(),
            client.list_sales(Some(&organiser)).await.unwrap(),
        )
    )
}

async fn assert_falls_back(node: &Node, server: &str, cause: &str) {
    let market = HISTORY.gala.market;
    let trades = client(node, server).trades(&market, None, 0).await.unwrap();
    assert_eq!(trades, node.client().trades(&market, None, 0).await.unwrap());
    let notice = NOTICES.take();
    assert!(notice.contains(cause) && notice.ends_with("reading from the node instead"), "{notice}");
}

/// A server that changes the real one's answers.
async fn altering(site: &Site, alter: Lie) -> String {
    let (socket, real) = (TcpListener::bind("127.0.0.1:0").await.unwrap(), site.url.clone());
    let url = format!("http://{}", socket.local_addr().unwrap());
    let router = Router::new().fallback(async move |uri: Uri| {
        let http = reqwest::Client::builder().no_proxy().build().unwrap();
        let mut answer = http.get(format!("{real}{uri}")).send().await.unwrap().json().await.unwrap();
        alter(&mut answer);
        axum::Json(answer)
    });
    tokio::spawn(async { axum::serve(socket, router).await });
    url
}

#[tokio::test]
async fn a_current_server_gives_the_same_without_a_transaction_being_read() {
    let mut site = Site::at(Kind::Sqlite, last_call()).await;
    let market = HISTORY.gala.market;
    let fan = site.node.client().record(&market).await.unwrap().trades(None).trades[0].buyer.owner().unwrap();
    for slot in [last_call(), HISTORY.end] {
        site.advance_to(slot).await;
        if slot == HISTORY.end {
            // The client waits when it is told to.
            site = site.served_with(&["--rate", "5", "--burst", "5", "--behind-after", "600"]).await;
        }
        let own_node = Node::at(slot).await;
        let served = read_all(&client(&own_node, &site.url), &market, &fan).await;
        assert_eq!(NOTICES.take(), "");
        let is_costly = |method: &str| ["getTransaction", "getProgramAccounts"].contains(&method);
        assert!(!own_node.state().requests.iter().any(|(method, _)| is_costly(method)));
        assert_eq!(served, read_all(&own_node.client(), &market, &fan).await);
    }
}

#[tokio::test]
async fn the_node_is_read_when_the_server_will_not_do() {
    let site = Site::at(Kind::Sqlite, HISTORY.midway).await.served_with(&LENIENT).await;
    let lies: [(Lie, &str); 8] = [
        (|it| *it = json!("hello"), "cannot be right (invalid type"),
        (|it| it["pad"] = "x".repeat(5 << 20).into(), "sent more than 4 MB"),
        (|it| it["source"]["chain"] = Hash::default().to_string().into(), "follows another chain"),
        (|it| it["source"]["box_office"] = program::ID.to_string().into(), "or other programs"),
        (|it| it["source"]["is_behind"] = true.into(), "is behind"),
        (|it| it["data"]["market"]["cash_decimals"] = 2.into(), "other terms"),
        (|it| it["data"]["trades"].as_array_mut().unwrap().reverse(), "out of order"),
        (|it| it["data"]["trades"][0]["time"] = i64::MAX.into(), "from the future"),
    ];
    for (lie, cause) in lies {
        assert_falls_back(&site.node, &altering(&site, lie).await, cause).await;
    }
    assert_falls_back(
        &site.node,
        &format!("{}/elsewhere", site.url),
        "refused: there is nothing at this path",
    )
    .await;

    // The server does not know yet that it is behind, and the market's own sequence shows it.
    site.node.state().slot = last_call();
    assert_falls_back(&site.node, &site.url, "is behind the node").await;
    site.database.execute("DELETE FROM markets").await;
    assert_falls_back(&site.node, &site.url, "has no record of that market").await;

    let socket = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let hangs_up = format!("http://me:SECRET@{}/SECRET", socket.local_addr().unwrap());
    tokio::spawn(async move { while socket.accept().await.is_ok() {} });
    assert_eq!(client(&site.node, &hangs_up).list_markets().await.unwrap().len(), 4);
    let notice = NOTICES.take();
    assert!(notice.contains("cannot be reached") && !notice.contains("SECRET"), "{notice}");
    assert!(matches!(site.node.client().with_server("localhost:8787"), Err(Error::BadServerUrl)));
}
