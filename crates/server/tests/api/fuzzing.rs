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
    let markets = HISTORY.markets().map(|keys| keys.market.to_string());
    let mut text = format!("max-stream-events = 1\n[dictionaries.markets]\nvalues = {}\n", json!(markets));
    text += &format!("[dictionaries.wallets]\nvalues = {}\n[parameters]\n", json!(wallets));
    text += &from_dictionary("market", "markets");
    text.extend(["owner", "organiser", "holder"].map(|name| from_dictionary(name, "wallets")));

    let gala = HISTORY.gala.market;
    let mints = [HISTORY.matinee, HISTORY.busy].map(|keys| keys.token_mint.address.to_string()).join(",");
    for route in ["markets", "trades", "candles", "admissions", "offers", "tickets"] {
        let paths = match route {
            "markets" => vec!["markets?".to_owned()],
            "offers" => wallets.iter().map(|wallet| format!("wallets/{wallet}/offers?")).collect(),
            "tickets" => vec![format!("wallets/{gala}/tickets?mints={mints}")],
            _ => vec![format!("markets/{gala}/{route}?")],
        };
        let mut cursors = Vec::new();
        for path in paths {
            let answer = site.answer(&format!("/v1/{path}&limit=1")).await;
            cursors.extend(answer["next"].as_str().map(str::to_owned));
        }
        text += &format!("[dictionaries.after_{route}]\nvalues = {}\n", json!(cursors));
        text += &format!("[[operations]]\ninclude-operation-id = \"{route}\"\n[operations.parameters]\n");
        text += &from_dictionary("cursor", &format!("after_{route}"));
    }
    text
}

fn from_dictionary(parameter: &str, dictionary: &str) -> String {
    format!("{parameter} = {{ dictionary = \"{dictionary}\", probability = 0.8 }}\n")
}
