//! A node, a database and a server that follows the one into the other.

use serde_json::Value;
use solana_rpc_client_api::client_error::reqwest::{self, RequestBuilder, Response};
use solana_sdk::clock::Slot;

use crate::support::*;

/// No test but the limits' own should meet them, however slow the machine.
pub const LENIENT: [&str; 6] = ["--rate", "100000", "--burst", "100000", "--behind-after", "600"];

pub struct Site {
    pub node: Node,
    pub database: TestDatabase,
    pub server: Server,
    pub url: String,
    http: reqwest::Client,
}

impl Site {
    pub async fn at(kind: Kind, slot: Slot) -> Self {
        let (node, database) = (Node::at(slot).await, TestDatabase::new(kind).await);
        let mut server = Server::following(&node, &database, &LENIENT);
        let url = server.url().await;
        let site = Self {
            node,
            database,
            server,
            url,
            http: reqwest::Client::builder().no_proxy().build().unwrap(),
        };
        site.advance_to(slot).await;
        site
    }

    /// The same database, with a server that only serves.
    pub async fn served_with(self, arguments: &[&str]) -> Self {
        self.server.kill().await;
        let mut server = Server::serving(&self.database, arguments);
        Self { url: server.url().await, server, ..self }
    }

    pub async fn advance_to(&self, slot: Slot) {
        self.node.state().slot = slot;
        self.database.reaches(slot).await;
        // A market that closed without describing itself is looked up afterwards.
        eventually(async || {
            let nameless = self.database.rows("SELECT address FROM markets WHERE facts IS NULL").await;
            nameless.is_empty().then_some(()).ok_or("a market has no facts".to_owned())
        })
        .await;
    }

    pub fn request(&self, path: &str) -> RequestBuilder {
        self.http.get(format!("{}{path}", self.url))
    }

    pub async fn send(&self, path: &str) -> Response {
        self.request(path).send().await.unwrap()
    }

    /// A whole answer, which must be a success.
    pub async fn answer(&self, path: &str) -> Value {
        let response = self.send(path).await;
        let (status, answer) = (response.status(), response.json::<Value>().await.unwrap());
        assert_eq!(status, 200, "{path}: {answer}");
        answer
    }

    pub async fn data(&self, path: &str) -> Value {
        self.answer(path).await["data"].take()
    }

    /// The rows at a JSON pointer into `data`, from every page of `limit`. `path` must have a `?`.
    pub async fn paged(&self, path: &str, pointer: &str, limit: usize) -> Vec<Value> {
        let (mut rows, mut cursor) = (Vec::new(), String::new());
        loop {
            let answer = self.answer(&format!("{path}&limit={limit}{cursor}")).await;
            let page = answer["data"].pointer(pointer).unwrap().as_array().unwrap();
            rows.extend(page.iter().cloned());
            let Some(next) = answer["next"].as_str() else { return rows };
            assert!(page.len() == limit && rows.len() < 1_000, "{path}");
            cursor = format!("&cursor={next}");
        }
    }
}

/// A refusal's status, code and message.
pub async fn refusal(response: Response) -> String {
    let (status, failure) = (response.status().as_u16(), response.json::<Value>().await.unwrap());
    let [code, message] = ["code", "message"].map(|field| failure["error"][field].as_str().unwrap());
    format!("{status} {code}: {message}")
}

/// The last slot before the gala's trading closes: it has bids, passes and admissions.
pub fn last_call() -> Slot {
    let retrieval = lastcall_sandbox::market::PLAIN_TERMS.retrieval;
    HISTORY.frames.iter().rfind(|frame| frame.time < retrieval).unwrap().slot
}

pub fn parse<T: serde::de::DeserializeOwned>(value: impl Into<Value>) -> T {
    serde_json::from_value(value.into()).unwrap()
}
