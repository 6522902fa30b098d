//! The live stream, and what viewers cost the node.

use std::time::Duration;

use futures::future::join_all;
use lastcall_client::record::Trade;
use serde_json::Value;
use solana_rpc_client_api::client_error::reqwest::{RequestBuilder, Response};
use tokio::time::{sleep, timeout};

use crate::{site::*, support::*};

on_both_databases!(a_stream_gives_each_new_step_once_and_resumes);

struct Viewer {
    response: Response,
    unread: String,
}

#[derive(Debug, PartialEq)]
struct Event {
    name: String,
    id: String,
    data: Value,
}

impl Viewer {
    async fn open(request: RequestBuilder) -> Self {
        let response = request.send().await.unwrap().error_for_status().unwrap();
        let mut viewer = Self { response, unread: String::new() };
        assert_eq!(viewer.next_of_any_kind().await.name, "source");
        viewer
    }

    async fn next_of_any_kind(&mut self) -> Event {
        while !self.unread.contains("\n\n") {
            self.unread += str::from_utf8(&self.response.chunk().await.unwrap().unwrap()).unwrap();
        }
        let text: String = self.unread.drain(..self.unread.find("\n\n").unwrap() + 2).collect();
        let field =
            |name| text.lines().find_map(|line| line.strip_prefix(name)).unwrap_or_default().to_owned();
        Event {
            name: field("event: "),
            id: field("id: "),
            data: serde_json::from_str(&field("data: ")).unwrap(),
        }
    }

    /// The next events, apart from heartbeats.
    async fn take(&mut self, count: usize) -> Vec<Event> {
        let mut events = Vec::new();
        let reading = async {
            while events.len() < count {
                events.extend(Some(self.next_of_any_kind().await).filter(|event| event.name != "source"));
            }
        };
        timeout(Duration::from_secs(60), reading).await.expect("too few events came");
        events
    }
}

/// Waits until the stream's own poll of the database has seen all that is stored.
async fn settle(site: &Site) {
    let slot = site.database.handle.status().await.unwrap().unwrap().slot;
    eventually(async || {
        let failure: Value = site.send("/nothing").await.json().await.unwrap();
        (failure["source"]["slot"].as_u64() >= Some(slot)).then_some(()).ok_or(failure.to_string())
    })
    .await;
}

async fn a_stream_gives_each_new_step_once_and_resumes(kind: Kind) {
    let (site, gala) = (Site::at(kind, HISTORY.midway).await, HISTORY.gala);
    settle(&site).await;
    let before = site.node.client().record(&gala.market).await.unwrap().sequence;
    let path = format!("/v1/stream?market={}", gala.market);
    let mut all = Viewer::open(site.request(&path)).await;
    let mut own = Viewer::open(site.request(&format!("/v1/stream?owner={}", gala.creator))).await;
    site.advance_to(HISTORY.end).await;

    let record = site.node.client().record_after(&gala.market, before).await.unwrap();
    let events = all.take(record.steps.len()).await;
    let mut steps: Vec<(u64, Vec<Trade>)> = events
        .iter()
        .map(|it| (parse(it.data["sequence"].clone()), parse(it.data["trades"].clone())))
        .collect();
    steps.sort_by_key(|step| step.0);
    assert_eq!(steps, Vec::from_iter(record.steps.iter().map(|step| (step.sequence, step.trades.clone()))));

    // The organiser's own fills are those of their sale.
    let expected = record.trades(Some(&gala.creator)).trades;
    let count = expected.chunk_by(|a, b| a.sequence == b.sequence).count();
    let fills =
        own.take(count).await.into_iter().flat_map(|it| parse::<Vec<Trade>>(it.data["trades"].clone()));
    assert!(count > 0 && fills.eq(expected));

    // Another process resumes where this one was.
    let site = site.served_with(&LENIENT).await;
    settle(&site).await;
    let mut resumed = Viewer::open(site.request(&path).header("Last-Event-ID", &events[1].id)).await;
    assert_eq!(resumed.take(events.len() - 2).await, events[2..]);
    let mut lost = Viewer::open(site.request("/v1/stream?last_event_id=3-other-3")).await;
    assert_eq!(lost.take(1).await[0].name, "reset");
}

#[tokio::test]
async fn streams_are_limited_and_a_viewer_that_leaves_makes_room() {
    let site = Site::at(Kind::Sqlite, 1).await.served_with(&["--max-streams", "2"]).await;
    settle(&site).await;
    let first = Viewer::open(site.request("/v1/stream")).await;
    assert_eq!(
        refusal(site.send("/v1/stream").await).await,
        "503 busy: the server is busy: too many streams are open"
    );
    drop(first);
    eventually(async || {
        site.send("/v1/stream").await.error_for_status().map(drop).map_err(|it| it.to_string())
    })
    .await;
}

#[tokio::test]
async fn a_thousand_viewers_cause_no_request_to_the_node() {
    let mut site = Site::at(Kind::Sqlite, HISTORY.midway).await;
    site.server.kill().await;
    // This follower reads the next slot, and then rests for a day.
    site.node.state().slot += 1;
    let following = ["--url", &site.node.url, "--database", &site.database.name, "--interval", "1d"];
    site.server = Server::start(&[&following[..], &LENIENT].concat());
    site.url = site.server.url().await;
    site.database.reaches(HISTORY.midway + 1).await;
    settle(&site).await;
    let mut requests = 0;
    while requests != site.node.state().requests.len() {
        requests = site.node.state().requests.len();
        sleep(Duration::from_secs(1)).await;
    }

    let (market, creator) = (HISTORY.gala.market, HISTORY.gala.creator);
    let paths = [
        "/v1/events?limit=1".to_owned(),
        format!("/v1/markets/{market}/depth"),
        format!("/v1/markets/{market}/trades?limit=1"),
        format!("/v1/markets/{market}/statements/{creator}"),
    ];
    let visit = async |viewer: usize| match paths.get(viewer % 10) {
        Some(path) => drop(site.data(path).await),
        None => drop(Viewer::open(site.request("/v1/stream")).await),
    };
    for _ in 0..20 {
        join_all((0..50).map(visit)).await;
    }
    assert_eq!(site.node.state().requests.len(), requests);
}
