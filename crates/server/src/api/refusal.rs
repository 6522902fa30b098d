//! Why a request gets no answer.

use std::sync::Arc;

use axum::{
    Json,
    http::{
        HeaderValue, StatusCode,
        header::{ALLOW, RETRY_AFTER},
    },
    response::{IntoResponse, Response},
};
use lastcall_client::server::wire::{Cause, Failure, Source};
use solana_sdk::pubkey::Pubkey;

pub const MAX_URL_BYTES: usize = 8_192;

pub type Result<T> = std::result::Result<T, Refusal>;

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{0}")]
    BadRequest(String),
    #[error("this server has no record of a market at {0}")]
    NoMarket(Pubkey),
    #[error("market {0} has never had an entrance")]
    NoEntrance(Pubkey),
    #[error("there is nothing at this path. /openapi.json lists the routes")]
    NoRoute,
    #[error("this server only reads: use GET")]
    MethodNotAllowed,
    #[error("no request takes a body")]
    Body,
    #[error("a URL may have at most {MAX_URL_BYTES} bytes")]
    UrlTooLong,
    #[error("too many requests: try again in {seconds} s")]
    RateLimited { seconds: u64 },
    #[error("the server is still reading the chain for the first time")]
    NotReady,
    #[error("the server is busy: {0}")]
    Busy(&'static str),
    /// The cause goes to the log alone, since it can name the database's host and user.
    #[error("the server cannot read its database")]
    Database(anyhow::Error),
}

impl Refusal {
    pub fn status_and_code(&self) -> (StatusCode, &'static str) {
        match self {
            Self::BadRequest(_) => (StatusCode::BAD_REQUEST, "bad_request"),
            Self::NoMarket(_) => (StatusCode::NOT_FOUND, "no_market"),
            Self::NoEntrance(_) => (StatusCode::NOT_FOUND, "no_entrance"),
            Self::NoRoute => (StatusCode::NOT_FOUND, "no_route"),
            Self::MethodNotAllowed => (StatusCode::METHOD_NOT_ALLOWED, "method_not_allowed"),
            Self::Body => (StatusCode::PAYLOAD_TOO_LARGE, "body_too_large"),
            Self::UrlTooLong => (StatusCode::URI_TOO_LONG, "url_too_long"),
            Self::RateLimited { .. } => (StatusCode::TOO_MANY_REQUESTS, "rate_limited"),
            Self::NotReady => (StatusCode::SERVICE_UNAVAILABLE, "not_ready"),
            Self::Busy(_) => (StatusCode::SERVICE_UNAVAILABLE, "busy"),
            Self::Database(_) => (StatusCode::SERVICE_UNAVAILABLE, "database"),
        }
    }

    pub fn to_response(&self, source: Option<Source>) -> Response {
        if let Self::Database(cause) = self {
            tracing::error!("a request could not read the database: {cause:#}");
        }
        let (status, code) = self.status_and_code();
        let error = Cause { code: code.to_owned(), message: self.to_string() };
        let mut response = (status, Json(Failure { source, error })).into_response();
        response.headers_mut().extend(match self {
            Self::RateLimited { seconds } => Some((RETRY_AFTER, HeaderValue::from(*seconds))),
            Self::NotReady | Self::Busy(_) => Some((RETRY_AFTER, HeaderValue::from(1))),
            Self::MethodNotAllowed => Some((ALLOW, HeaderValue::from_static("GET, HEAD, OPTIONS"))),
            _ => None,
        });
        response
    }
}

/// A route does not know the server's [`Source`], so it hands its refusal to the guard, which writes the body.
impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        (self.status_and_code().0, axum::Extension(Arc::new(self))).into_response()
    }
}

impl From<sqlx::Error> for Refusal {
    fn from(error: sqlx::Error) -> Self {
        Self::Database(error.into())
    }
}

impl From<anyhow::Error> for Refusal {
    fn from(error: anyhow::Error) -> Self {
        Self::Database(error)
    }
}
