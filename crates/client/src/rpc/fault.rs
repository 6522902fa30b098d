//! What went wrong with a request: whether it may pass, and how to say it without showing a secret.

use std::{mem, time::Duration};

use solana_rpc_client_api::{
    client_error::{
        Error as ClientError, ErrorKind,
        reqwest::{StatusCode, Url},
    },
    custom_error as codes,
    request::RpcError,
};

use super::MAX_ANSWER_BYTES;

const INTERNAL_ERROR: i64 = -32603;
/// Some providers report their rate limit in the JSON body, under one of these codes.
const RATE_LIMITED: [i64; 2] = [429, -32429];
const LONGEST_REASON: usize = 300;
const WRONG_SHAPE: &str = "the RPC node's answer is empty, or not in the form that the request has";

/// An answer with an error status. Unlike reqwest's error, it keeps the body and `Retry-After`.
#[derive(Debug, thiserror::Error)]
#[error("the RPC node at {origin} answered {status}{}", self.details())]
pub(super) struct HttpRefusal {
    pub origin: String,
    pub status: StatusCode,
    pub reason: String,
    pub retry_after: Option<Duration>,
}

impl HttpRefusal {
    fn details(&self) -> String {
        let reason = (!self.reason.is_empty()).then(|| format!(": {}", self.reason));
        let wait = self.retry_after.map(|wait| format!(" (it asks for a wait of {} s)", wait.as_secs()));
        reason.into_iter().chain(wait).collect()
    }
}

impl From<HttpRefusal> for ClientError {
    fn from(refusal: HttpRefusal) -> Self {
        ErrorKind::Middleware(refusal.into()).into()
    }
}

/// An answer that was given up on.
#[derive(Debug, thiserror::Error)]
#[error("the RPC node at {origin} {flaw}")]
pub(super) struct BadAnswer {
    pub origin: String,
    pub flaw: Flaw,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Flaw {
    #[error("did not answer in time")]
    Silence,
    #[error("did not finish its answer in ten minutes")]
    Endless,
    #[error("sent an answer that is larger than the limit of {} MiB", MAX_ANSWER_BYTES >> 20)]
    TooLarge,
    #[error("sent an answer with more values than a client reads")]
    TooManyValues,
    #[error("did not answer in JSON")]
    NotJson,
}

impl From<BadAnswer> for ClientError {
    fn from(answer: BadAnswer) -> Self {
        ErrorKind::Middleware(answer.into()).into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    TooManyRequests,
    /// A smaller request may be served.
    TooLarge,
    /// The server has not reached the slot that was asked for.
    Behind,
    CannotConnect,
    /// It may pass, and each attempt takes a whole time-out.
    Silent,
    MayPass,
    Lasting,
}

impl Fault {
    pub fn of(error: &ClientError) -> Self {
        if let Some(refusal) = http_refusal(error) {
            return Self::of_status(refusal.status, &refusal.reason);
        }
        if let Some(answer) = bad_answer(error) {
            return match answer.flaw {
                Flaw::Silence => Self::Silent,
                Flaw::NotJson => Self::MayPass,
                Flaw::Endless | Flaw::TooLarge | Flaw::TooManyValues => Self::Lasting,
            };
        }
        match error.kind() {
            ErrorKind::Reqwest(http) => match http.status() {
                Some(status) => Self::of_status(status, ""),
                None if http.is_builder() => Self::Lasting,
                None if http.is_timeout() => Self::Silent,
                None if http.is_connect() => Self::CannotConnect,
                None => Self::MayPass,
            },
            ErrorKind::RpcError(RpcError::RpcResponseError { code, message, .. }) => match *code {
                code if RATE_LIMITED.contains(&code) => Self::TooManyRequests,
                code if code == 413 || is_about_size(message) => Self::TooLarge,
                codes::JSON_RPC_SERVER_ERROR_MIN_CONTEXT_SLOT_NOT_REACHED => Self::Behind,
                INTERNAL_ERROR
                | codes::JSON_RPC_SERVER_ERROR_NODE_UNHEALTHY
                | codes::JSON_RPC_SERVER_ERROR_BLOCK_NOT_AVAILABLE
                | codes::JSON_RPC_SERVER_ERROR_LONG_TERM_STORAGE_UNREACHABLE => Self::MayPass,
                _ => Self::Lasting,
            },
            ErrorKind::Io(_)
            | ErrorKind::Middleware(_)
            | ErrorKind::RpcError(RpcError::RpcRequestError(_)) => Self::MayPass,
            _ => Self::Lasting,
        }
    }

    fn of_status(status: StatusCode, reason: &str) -> Self {
        match status.as_u16() {
            429 => Self::TooManyRequests,
            code if code == 413 || is_about_size(reason) => Self::TooLarge,
            408 | 500.. => Self::MayPass,
            _ => Self::Lasting,
        }
    }
}

fn is_about_size(reason: &str) -> bool {
    reason.to_lowercase().contains("too many inputs")
}

fn http_refusal(error: &ClientError) -> Option<&HttpRefusal> {
    match error.kind() {
        ErrorKind::Middleware(inner) => inner.downcast_ref(),
        _ => None,
    }
}

fn bad_answer(error: &ClientError) -> Option<&BadAnswer> {
    match error.kind() {
        ErrorKind::Middleware(inner) => inner.downcast_ref(),
        _ => None,
    }
}

/// Whether the answer was more than a client reads.
pub(crate) fn is_too_large(error: &ClientError) -> bool {
    bad_answer(error).is_some_and(|answer| matches!(answer.flaw, Flaw::TooLarge | Flaw::TooManyValues))
}

pub(super) fn retry_after(error: &ClientError) -> Option<Duration> {
    http_refusal(error)?.retry_after
}

pub(super) fn error_code(error: &ClientError) -> Option<i64> {
    match error.kind() {
        ErrorKind::RpcError(RpcError::RpcResponseError { code, .. }) => Some(*code),
        _ => None,
    }
}

/// Takes the URL's secrets out of the error itself, so that no `Debug` form or chain of causes can show them.
pub(super) fn scrub(error: &mut ClientError, secrets: &[String]) {
    let text = match &mut *error.kind {
        ErrorKind::Reqwest(http) => {
            if let Some(url) = http.url_mut() {
                let origin = Url::parse(&url.origin().ascii_serialization());
                *url = origin.unwrap_or_else(|_| Url::parse("unknown:").expect("it is a URL"));
            }
            return;
        }
        ErrorKind::Middleware(inner) => match inner.downcast_mut::<HttpRefusal>() {
            Some(refusal) => &mut refusal.reason,
            None => return,
        },
        ErrorKind::RpcError(
            RpcError::RpcResponseError { message, .. } | RpcError::RpcRequestError(message),
        ) => message,
        // Its message quotes the value that did not fit, however long that is.
        ErrorKind::SerdeJson(cause) => return *cause = serde::de::Error::custom(WRONG_SHAPE),
        _ => return,
    };
    // A secret that this cut parts lies far beyond what is shown.
    text.truncate(text.floor_char_boundary(LONGEST_REASON * 100));
    *text = printable(&secrets.iter().fold(mem::take(text), |text, secret| text.replace(secret, "***")));
}

/// One short line that cannot steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut line = String::new();
    for character in text.trim().chars().take(LONGEST_REASON) {
        match character {
            '"' | '\'' | '\\' => line.push(character),
            _ => line.extend(character.escape_debug()),
        }
    }
    line
}

pub(crate) fn describe_rpc_error(error: &ClientError) -> String {
    if let Some(refusal) = http_refusal(error) {
        return refusal.to_string();
    }
    if let Some(answer) = bad_answer(error) {
        return answer.to_string();
    }
    let http = match error.kind() {
        ErrorKind::Reqwest(http) => http,
        ErrorKind::SerdeJson(_) => return WRONG_SHAPE.to_owned(),
        _ => return format!("the RPC node failed: {}", error.to_string().trim_end_matches("; ")),
    };
    let node = match http.url() {
        Some(url) => format!("the RPC node at {}", url.origin().ascii_serialization()),
        None => "the RPC node".to_owned(),
    };
    match http.status() {
        Some(status) => format!("{node} answered {status}"),
        None if http.is_builder() => "the RPC URL is not a valid http or https URL".to_owned(),
        None if http.is_timeout() => format!("{node} did not answer in time"),
        None if http.is_connect() => format!("cannot connect to {node}"),
        None if http.is_decode() => format!("{node} did not answer in JSON"),
        None => format!("{node} dropped the connection"),
    }
}
