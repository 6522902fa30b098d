//! What the server refuses, what it says of itself, and the app's files.

use std::{fs, time::Duration};

use serde_json::{Value, json};
use solana_rpc_client_api::client_error::reqwest::{self, Method};
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::timeout,
};

use crate::{site::*, support::*};

#[test]
fn the_committed_description_is_current() {
    let committed =
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/openapi.json")).unwrap();
    assert!(
        committed == lastcall_server::api::description(),
        "run lastcall-server --openapi > docs/openapi.json"
    );
}

#[tokio::test]
async fn bad_requests_are_refused_with_their_cause() {
    let site = Site::at(Kind::Sqlite, 1).await;
    let (market, stranger) = (HISTORY.gala.market, HISTORY.gala.creator);
    let cases = [
        ("/v1/markets?limit=101".to_owned(), "400 bad_request: `limit` must be from 1 to 100, and is 101"),
        (format!("/v1/markets/{market}/depth?levels=0"), "`levels` must be from 1 to 500"),
        ("/v1/markets?limt=1".to_owned(), "unknown field `limt`"),
        ("/v1/markets?cursor=abc".to_owned(), "cursor: it is not the `next`"),
        ("/v1/markets?status=soon".to_owned(), "expected one of `open`, `ended`, `closed`"),
        ("/v1/markets?owner=me".to_owned(), "owner: an address is 32 bytes in base58"),
        (format!("/v1/markets?creators={}", format!("{stranger},").repeat(101)), "at most 100 values"),
        (format!("/v1/markets?search={}", "é".repeat(257)), "at most 256 characters"),
        (format!("/v1/markets?search={}", "a".repeat(8_192)), "414 url_too_long"),
        ("/v1/markets/%FF/trades".to_owned(), "400 bad_request: an address in the path"),
        (format!("/v1/markets/{stranger}/trades"), "404 no_market"),
        (format!("/v1/wallets/{stranger}/offers?market={stranger}"), "404 no_market"),
        ("/".to_owned(), "404 no_route"),
    ];
    for (path, expected) in cases {
        let refusal = refusal(site.send(&path).await).await;
        assert!(refusal.contains(expected), "{refusal}");
    }
    assert!(refusal(site.request("/health").body("x").send().await.unwrap()).await.starts_with("413"));

    let http = reqwest::Client::builder().no_proxy().no_gzip().build().unwrap();
    let request =
        |method| http.request(method, format!("{}/v1/markets", site.url)).header("Origin", "http://app.test");
    let posted = request(Method::POST).send().await.unwrap();
    assert_eq!(posted.headers()["access-control-allow-origin"], "*");
    assert!(refusal(posted).await.starts_with("405 method_not_allowed"));
    let packed = request(Method::GET).header("Accept-Encoding", "gzip").send().await.unwrap();
    assert_eq!(
        [&packed.headers()["content-encoding"], &packed.headers()["access-control-allow-origin"]],
        ["gzip", "*"]
    );

    let metrics = site.send("/metrics").await.text().await.unwrap();
    assert!(
        metrics
            .contains(r#"lastcall_api_requests_total{route="/v1/markets/{market}/trades",status="404"} 1"#)
    );
    assert!(!metrics.contains(&stranger.to_string()));
}

#[tokio::test]
async fn each_caller_has_a_rate_and_only_a_trusted_proxy_can_name_one() {
    let mut site = Site::at(Kind::Sqlite, 1).await;
    for header in ["X-Forwarded-For", "X-Real-IP"] {
        site = site.served_with(&["--rate", "1", "--burst", "2", "--trusted-proxy-header", header]).await;
        let from = async |address: String| {
            site.request("/openapi.json").header("X-Forwarded-For", address).send().await.unwrap()
        };
        // Only the last address is the proxy's own word.
        let lying =
            futures::future::join_all((0..30).map(|it| from(format!("192.0.2.{it}, 198.51.100.1")))).await;
        let refused = lying.into_iter().find(|it| it.status() == 429).unwrap();
        assert!(["1", "2"].contains(&refused.headers()["retry-after"].to_str().unwrap()));
        assert!(refusal(refused).await.starts_with("429 rate_limited"));
        let others = futures::future::join_all((0..30).map(|it| from(format!("192.0.2.{it}")))).await;
        assert_eq!(others.iter().all(|it| it.status() == 200), header == "X-Forwarded-For");
    }
}

#[tokio::test]
async fn a_caller_that_stalls_has_half_of_the_connections_and_not_for_long() {
    let site = Site::at(Kind::Sqlite, 1).await.served_with(&["--max-connections", "2"]).await;
    let mut slow = TcpStream::connect(site.url.trim_start_matches("http://")).await.unwrap();
    slow.write_all(b"GET /health HT").await.unwrap();
    assert!(site.request("/openapi.json").send().await.is_err());
    timeout(Duration::from_secs(60), slow.read_to_end(&mut Vec::new())).await.expect("it is dropped").ok();
    eventually(async || site.request("/openapi.json").send().await.map(drop).map_err(|it| it.to_string()))
        .await;
}

#[tokio::test]
async fn health_names_the_chain_and_says_when_the_server_is_behind() {
    let site = Site::at(Kind::Sqlite, HISTORY.midway).await.served_with(&LENIENT).await;
    let (client, health) = (site.node.client(), site.answer("/health").await);
    let source = json!({
        "chain": site.node.state().genesis.to_string(),
        "exchange": client.program_id().to_string(),
        "box_office": client.box_office().to_string(),
        "slot": HISTORY.midway,
        "time": HISTORY.frames.iter().rfind(|frame| frame.slot <= HISTORY.midway).unwrap().time,
        "is_behind": false,
    });
    assert_eq!(health, json!({"status": "ok", "source": source}));
    assert_eq!(site.answer("/v1/markets").await["source"], source);

    let health = async || {
        let response = site.send("/health").await;
        json!([response.status().as_u16(), response.json::<Value>().await.unwrap()["status"]])
    };
    site.database.execute("UPDATE status SET caught_up_at = caught_up_at - 601000").await;
    assert_eq!(health().await, json!([503, "behind"]));
    assert_eq!(site.answer("/v1/markets").await["source"]["is_behind"], true);
    site.database.execute("DROP TABLE candles").await;
    let broken = site.send(&format!("/v1/markets/{}/candles", HISTORY.gala.market)).await;
    assert_eq!(refusal(broken).await, "503 database: the server cannot read its database");
    site.database.execute("UPDATE status SET caught_up_at = NULL").await;
    assert_eq!(health().await, json!([503, "not_ready"]));
    assert!(refusal(site.send("/v1/markets").await).await.starts_with("503 not_ready"));
}

#[tokio::test]
async fn the_app_is_served_and_nothing_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let app = folder.path().join("dist");
    fs::create_dir_all(app.join("assets")).unwrap();
    for (name, text) in
        [("index.html", "app"), ("assets/a-1.js", "code"), (".env", "hidden"), ("../other", "hidden")]
    {
        fs::write(app.join(name), text).unwrap();
    }
    let mut site = Site::at(Kind::Sqlite, 1).await.served_with(&["--app", app.to_str().unwrap()]).await;
    for (path, kind, cache, text) in
        [("/", "text/html", "no-cache", "app"), ("/assets/a-1.js", "text/javascript", "immutable", "code")]
    {
        let response = site.send(path).await;
        let has = |name: &str, part: &str| response.headers()[name].to_str().unwrap().contains(part);
        assert!(has("content-type", kind) && has("cache-control", cache));
        assert!(
            has("content-security-policy", "frame-ancestors 'none'")
                && has("x-content-type-options", "nosniff")
        );
        assert_eq!(response.text().await.unwrap(), text);
    }
    let long = format!("/{}", "a".repeat(300));
    for path in
        ["/.env", "/%2eenv", "/../other", "/assets/..%2f..%2fother", "/assets", "/a%00", "/v1/none", &long]
    {
        let (status, body) = site.server.get(path).await;
        assert!(status == 404 && body.contains("no_route"), "{path}: {status} {body}");
    }
    let unbuilt = Server::serving(&site.database, &["--app", folder.path().to_str().unwrap()]);
    assert!(unbuilt.refusal().await.contains("has no index.html"));
}
