//! JSON-RPC over HTTP. Solana's own sender repeats a refused request behind the limiter's back, and drops the
//! body that says why it was refused.

use std::time::{Duration, SystemTime};

use async_trait::async_trait;
use serde::Deserialize;
use serde_json::Value;
use solana_rpc_client::{
    http_sender::HttpSender,
    rpc_sender::{RpcSender, RpcTransportStats},
};
use solana_rpc_client_api::{
    client_error::{
        Result,
        reqwest::{Client, header::RETRY_AFTER},
    },
    custom_error as codes,
    request::{RpcError, RpcRequest, RpcResponseErrorData},
};

use super::{
    answer::Answer,
    fault::{Flaw, HttpRefusal},
    limiter::MAX_IN_FLIGHT,
};

pub(super) struct Http {
    client: Client,
    url: String,
    timeout: Duration,
}

impl Http {
    pub fn new(url: &str, timeout: Duration) -> Self {
        let client = Client::builder()
            .default_headers(HttpSender::default_headers())
            .pool_idle_timeout(timeout)
            .pool_max_idle_per_host(MAX_IN_FLIGHT)
            // After a redirect, it would tell another host the URL's key.
            .referer(false)
            .build();
        Self { client: client.expect("the settings are valid"), url: url.to_owned(), timeout }
    }
}

#[async_trait]
impl RpcSender for Http {
    async fn send(&self, request: RpcRequest, params: Value) -> Result<Value> {
        let post = self.client.post(&self.url).json(&request.build_request_json(1, params));
        let mut answer = Answer::to(post, self.timeout).await?;
        if !answer.response.status().is_success() {
            return Err(refusal(answer).await.into());
        }
        let json = serde_json::from_slice(&answer.body().await?).map_err(|_| answer.flawed(Flaw::NotJson))?;
        let Value::Object(mut answer) = json else {
            return Err(RpcError::RpcRequestError("the answer is not JSON-RPC".to_owned()).into());
        };
        match answer.get("error") {
            None | Some(Value::Null) => Ok(answer.remove("result").unwrap_or_default()),
            Some(error) => Err(rpc_error(error).into()),
        }
    }

    /// The gate counts.
    fn get_transport_stats(&self) -> RpcTransportStats {
        RpcTransportStats::default()
    }

    fn url(&self) -> String {
        self.url.clone()
    }
}

async fn refusal(mut answer: Answer) -> HttpRefusal {
    let (status, headers) = (answer.response.status(), answer.response.headers());
    let retry_after = headers.get(RETRY_AFTER).and_then(|value| wait_of(value.to_str().ok()?));
    let body = answer.excerpt().await;
    let reason = match serde_json::from_str::<Value>(&body) {
        Ok(json) => reason_in(json.get("error").unwrap_or(&json)),
        // A gateway's page of HTML says no more than its status.
        Err(_) if body.trim_start().starts_with('<') => String::new(),
        Err(_) => body,
    };
    HttpRefusal { origin: answer.origin, status, reason, retry_after }
}

/// `Retry-After` is either seconds or a date.
fn wait_of(header: &str) -> Option<Duration> {
    match header.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => httpdate::parse_http_date(header).ok()?.duration_since(SystemTime::now()).ok(),
    }
}

fn reason_in(error: &Value) -> String {
    error["message"].as_str().or(error.as_str()).map_or_else(|| error.to_string(), str::to_owned)
}

fn rpc_error(error: &Value) -> RpcError {
    let (code, data) = (error["code"].as_i64().unwrap_or_default(), &error["data"]);
    let data = match code {
        codes::JSON_RPC_SERVER_ERROR_SEND_TRANSACTION_PREFLIGHT_FAILURE => Deserialize::deserialize(data)
            .map_or(RpcResponseErrorData::Empty, RpcResponseErrorData::SendTransactionPreflightFailure),
        codes::JSON_RPC_SERVER_ERROR_NODE_UNHEALTHY => {
            RpcResponseErrorData::NodeUnhealthy { num_slots_behind: data["numSlotsBehind"].as_u64() }
        }
        _ => RpcResponseErrorData::Empty,
    };
    RpcError::RpcResponseError { code, message: reason_in(error), data }
}
