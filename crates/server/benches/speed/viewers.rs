//! What viewers cost the node, on a server that follows the tests' history at its usual pace.

use std::time::Duration;

use anyhow::Result;
use solana_rpc_client_api::client_error::reqwest::{Client, Response};
use tokio::time::{Instant, sleep, sleep_until};

use crate::support::{HISTORY, Kind, Node, Server, TestDatabase};

pub const MANY: usize = 1_000;
pub const WINDOW: Duration = Duration::from_secs(10);
/// The requests of one idle poll, which can fall just inside a window or just outside it.
pub const POLL_AT_AN_EDGE: usize = 4;
pub const UNLIMITED: [&str; 6] = ["--rate", "1000000", "--burst", "1000000", "--behind-after", "999999999"];

/// The node's requests in one [`WINDOW`], while each viewer holds a stream and loads the list once.
pub async fn node_requests(kind: Kind, viewers: usize) -> Result<usize> {
    let (node, database) = (Node::at(HISTORY.midway).await, TestDatabase::new(kind).await);
    let mut server =
        Server::start(&[&["--url", &node.url, "--database", &database.name][..], &UNLIMITED].concat());
    let url = server.url().await;
    database.reaches(HISTORY.midway).await;
    // The follower checks its work once, after it has first caught up.
    sleep(Duration::from_secs(5)).await;

    let (began, before) = (Instant::now(), node.state().requests.len());
    let viewing = async {
        let (streams, http) = (open_streams(&url, viewers).await?, Client::builder().no_proxy().build()?);
        for _ in 0..viewers {
            http.get(format!("{url}/v1/events")).send().await?.error_for_status()?.bytes().await?;
        }
        anyhow::Ok(streams)
    };
    let counting = async {
        sleep_until(began + WINDOW).await;
        node.state().requests.len() - before
    };
    let (streams, requests) = tokio::join!(viewing, counting);
    streams.map(|_| requests)
}

pub async fn open_streams(url: &str, count: usize) -> Result<Vec<Response>> {
    let (http, mut streams) = (Client::builder().no_proxy().build()?, Vec::new());
    for _ in 0..count {
        streams.push(http.get(format!("{url}/v1/stream")).send().await?.error_for_status()?);
    }
    Ok(streams)
}
