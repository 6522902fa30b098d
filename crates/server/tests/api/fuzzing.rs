//! Schemathesis, against the OpenAPI description. `./run fuzz --api` installs it, and runs these.

use std::{collections::BTreeSet, env, fs};

use serde_json::json;
use tokio::process::Command;

use crate::{site::*, support::*};

const CHECKS: &str = "not_a_server_error,status_code_conformance,content_type_conformance,\
    response_headers_conformance,response_schema_conformance,unsupported_method";
const ROUTES: u64 = 15;

#[tokio::test]
#[ignore = "./run fuzz --api"]
async fn on_sqlite() {
    fuzz(Kind::Sqlite).await;
}

#[tokio::test]
#[ignore = "./run fuzz --api"]
async fn on_postgres() {
    fuzz(Kind::Postgres).await;
}

async fn fuzz(kind: Kind) {
    let setting = |name| env::var(name).expect("./run fuzz --api sets it");
    let site = Site::at(kind, HISTORY.end)
        .await
        .served_with(&[&LENIENT[..4], &["--behind-after", "999999"]].concat())
        .await;
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("schemathesis.toml"), configuration(&site).await).unwrap();
    let examples = setting("LASTCALL_FUZZ_OPERATIONS").parse::<u64>().unwrap().div_ceil(ROUTES);
    let mut command = Command::new(setting("LASTCALL_SCHEMATHESIS"));
    command.current_dir(folder.path()).env("NO_PROXY", "127.0.0.1");
    command.args(["run", &format!("{}/openapi.json", site.url), "--checks", CHECKS]);
    command.args(["--seed", &setting("LASTCALL_FUZZ_SEED"), "--max-examples", &examples.to_string()]);
    command.args(["--phases", "coverage,fuzzing", "--suppress-health-check", "all"]);
    assert!(command.status().await.unwrap().success());

    // Made-up addresses alone would give nothing but 404s.
    let metrics = site.send("/metrics").await.text().await.unwrap();
    let answered =
        metrics.lines().filter(|line| line.contains("route=\"/v1/") && line.contains("status=\"200\""));
    assert_eq!(answered.count() as u64, ROUTES - 2, "some route never answered:\n{metrics}");
}

/// Gives the fuzzer the history's addresses, and real cursors, for most of its requests.
async fn configuration(site: &Site) -> String {
    let mut wallets = BTreeSet::new();
    for keys in HISTORY.markets() {
        let record = site.node.client().record(&keys.market).await.unwrap();
        let owners = record.steps.iter().flat_map(|step| step.owners()).chain([keys.creator]);
        wallets.extend(owners.map(|owner| owner.to_string()));
    }
    let (gala, mut cursors) = (HISTORY.gala.market, BTreeSet::new());
    let of_market = ["trades", "candles", "admissions"].map(|route| format!("markets/{gala}/{route}"));
    let of_wallets =
        wallets.iter().flat_map(|it| ["offers", "tickets"].map(|route| format!("wallets/{it}/{route}")));
    for path in of_wallets.chain(of_market).chain(["markets".to_owned()]) {
        cursors.extend(site.answer(&format!("/v1/{path}?limit=1")).await["next"].as_str().map(str::to_owned));
    }
    let markets = HISTORY.markets().map(|keys| keys.market.to_string());
    let mut text = format!(
        "max-stream-events = 1\n[dictionaries]\nmarkets.values = {}\nwallets.values = {}\ncursors.values = {}\n[parameters]\n",
        json!(markets),
        json!(wallets),
        json!(cursors),
    );
    let uses = [
        ("market", "markets"),
        ("owner", "wallets"),
        ("organiser", "wallets"),
        ("holder", "wallets"),
        ("cursor", "cursors"),
    ];
    for (parameter, dictionary) in uses {
        text += &format!("{parameter} = {{ dictionary = \"{dictionary}\", probability = 0.8 }}\n");
    }
    text
}
