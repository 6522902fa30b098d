//! Reads from a Lastcall server over HTTP, within limits of size and time. Nothing here knows what the answers mean.

use std::time::Duration;

use solana_rpc_client_api::client_error::reqwest::{
    self, Response, StatusCode, Url, header::RETRY_AFTER, redirect::Policy,
};
use solana_sdk::hash::Hash;
use tokio::sync::OnceCell;

use crate::{Error, Result, rpc::host_of};

/// The largest page takes under 1 MB, and a market's gaps can add to that.
const MAX_ANSWER_BYTES: usize = 4 << 20;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(3);
const ANSWER_TIMEOUT: Duration = Duration::from_secs(10);
/// The longest that one request waits in all, when the server asks it to slow down.
const LONGEST_WAIT: Duration = Duration::from_secs(5);

pub(crate) struct Endpoint {
    http: reqwest::Client,
    url: Url,
    /// The genesis hash of the client's own node, which the server's must equal.
    pub chain: OnceCell<Hash>,
}

/// Why no answer came.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Silence {
    #[error("cannot be reached")]
    Unreachable,
    #[error("took too long to answer")]
    Slow,
    #[error("sent more than {} MB at once", MAX_ANSWER_BYTES >> 20)]
    TooLarge,
}

impl Endpoint {
    pub fn new(url: &str) -> Result<Self> {
        let url = Url::parse(url.trim()).ok().filter(|url| ["http", "https"].contains(&url.scheme()));
        let http = reqwest::Client::builder()
            .connect_timeout(CONNECT_TIMEOUT)
            .timeout(ANSWER_TIMEOUT)
            .redirect(Policy::none())
            .build()
            .expect("the settings are valid");
        Ok(Self { http, url: url.ok_or(Error::BadServerUrl)?, chain: OnceCell::new() })
    }

    /// All of the URL that is safe to show.
    pub fn host(&self) -> String {
        host_of(self.url.as_str())
    }

    /// The status and the body at `path`, which is added to the URL's own.
    pub async fn get(
        &self,
        path: &str,
        query: &[(&str, String)],
    ) -> std::result::Result<(StatusCode, Vec<u8>), Silence> {
        let mut url = self.url.clone();
        url.set_path(&format!("{}{path}", self.url.path().trim_end_matches('/')));
        let mut patience = LONGEST_WAIT;
        loop {
            let response = self.http.get(url.clone()).query(query).send().await?;
            match wait_asked_by(&response).filter(|wait| *wait <= patience) {
                Some(wait) => {
                    patience -= wait;
                    tokio::time::sleep(wait).await;
                }
                None => return Ok((response.status(), body_of(response).await?)),
            }
        }
    }
}

impl From<reqwest::Error> for Silence {
    fn from(error: reqwest::Error) -> Self {
        if error.is_timeout() && !error.is_connect() { Self::Slow } else { Self::Unreachable }
    }
}

fn wait_asked_by(response: &Response) -> Option<Duration> {
    let seconds: u64 = response.headers().get(RETRY_AFTER)?.to_str().ok()?.parse().ok()?;
    (response.status() == StatusCode::TOO_MANY_REQUESTS).then(|| Duration::from_secs(seconds.max(1)))
}

/// The limit counts bytes after they are decompressed.
async fn body_of(mut response: Response) -> std::result::Result<Vec<u8>, Silence> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await? {
        if body.len() + chunk.len() > MAX_ANSWER_BYTES {
            return Err(Silence::TooLarge);
        }
        body.extend_from_slice(&chunk);
    }
    Ok(body)
}
