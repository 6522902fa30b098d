//! Reads one HTTP answer within limits of size and time. A large one may take long, but must keep arriving.

use std::time::Duration;

use solana_rpc_client_api::client_error::{
    Result,
    reqwest::{RequestBuilder, Response},
};
use tokio::time::Instant;

use super::fault::{BadAnswer, Flaw};

/// The most bytes in a node's answer. A market with every table full takes under 48 MB, and 100,000 passes fit too.
pub const MAX_ANSWER_BYTES: usize = 64 << 20;
/// The most that is read of an answer with an error status, which holds only a reason.
const MAX_REFUSAL_BYTES: usize = 16 << 10;
/// In bytes a second. An answer earns more time at this rate, so a trickle earns almost none.
const SLOWEST_RATE: u32 = 4_000;
/// The largest answer takes nine minutes at 1 Mbit/s.
const LONGEST_ANSWER: Duration = Duration::from_secs(600);
/// Parsed, each JSON value takes tens of bytes and an object hundreds. An account in a list counts for 25.
const MAX_VALUES: usize = 3_000_000;
const VALUES_IN_AN_OBJECT: usize = 8;

pub(super) struct Answer {
    pub response: Response,
    pub origin: String,
    began: Instant,
    /// How long the node may be silent.
    timeout: Duration,
}

impl Answer {
    /// Waits for the status and the headers.
    pub async fn to(request: RequestBuilder, timeout: Duration) -> Result<Self> {
        let (client, request) = request.build_split();
        let (request, began) = (request?, Instant::now());
        let origin = request.url().origin().ascii_serialization();
        match tokio::time::timeout(timeout, client.execute(request)).await {
            Ok(response) => Ok(Self { response: response?, origin, began, timeout }),
            Err(_) => Err(BadAnswer { origin, flaw: Flaw::Silence }.into()),
        }
    }

    /// The whole body, if it is small enough to parse.
    pub async fn body(&mut self) -> Result<Vec<u8>> {
        if self.response.content_length().is_some_and(|bytes| bytes > MAX_ANSWER_BYTES as u64) {
            return Err(self.flawed(Flaw::TooLarge).into());
        }
        let body = self.read_past(MAX_ANSWER_BYTES).await?;
        if body.len() > MAX_ANSWER_BYTES {
            Err(self.flawed(Flaw::TooLarge).into())
        } else if body.len() * VALUES_IN_AN_OBJECT > MAX_VALUES && most_values_in(&body) > MAX_VALUES {
            Err(self.flawed(Flaw::TooManyValues).into())
        } else {
            Ok(body)
        }
    }

    /// The start of the body, or nothing if that does not come.
    pub async fn excerpt(&mut self) -> String {
        String::from_utf8_lossy(&self.read_past(MAX_REFUSAL_BYTES).await.unwrap_or_default()).into_owned()
    }

    pub fn flawed(&self, flaw: Flaw) -> BadAnswer {
        BadAnswer { origin: self.origin.clone(), flaw }
    }

    /// Reads to the end, or until it has one byte more than `limit`.
    async fn read_past(&mut self, limit: usize) -> Result<Vec<u8>> {
        let mut body = Vec::new();
        while body.len() <= limit {
            let earned = Duration::from_secs(body.len() as u64) / SLOWEST_RATE;
            let allowed = self.timeout.saturating_add(earned.min(LONGEST_ANSWER));
            let wait = allowed.saturating_sub(self.began.elapsed()).min(self.timeout);
            let Ok(chunk) = tokio::time::timeout(wait, self.response.chunk()).await else {
                let flaw = if earned >= LONGEST_ANSWER && wait < self.timeout {
                    Flaw::Endless
                } else {
                    Flaw::Silence
                };
                return Err(self.flawed(flaw).into());
            };
            let Some(chunk) = chunk? else { break };
            body.extend_from_slice(&chunk[..chunk.len().min(limit + 1 - body.len())]);
        }
        Ok(body)
    }
}

fn most_values_in(json: &[u8]) -> usize {
    let mut values = 0;
    for byte in json {
        match byte {
            b',' => values += 1,
            b'[' => values += 2,
            b'{' => values += VALUES_IN_AN_OBJECT,
            _ => {}
        }
    }
    values
}
