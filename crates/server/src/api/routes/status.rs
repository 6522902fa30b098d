//! How the server is.

use axum::{
    Json,
    extract::State,
    http::{StatusCode, header},
    response::IntoResponse,
};
use lastcall_client::server::wire::Source;
use prometheus_client::encoding::text::encode;
use serde::Serialize;
use utoipa::ToSchema;

use crate::api::{context::Api, refusal::Refusal};

const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

#[derive(Serialize, ToSchema)]
pub struct Health {
    status: Condition,
    source: Option<Source>,
}

#[derive(PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Condition {
    Ok,
    Behind,
    NotReady,
    /// The database cannot be read.
    Database,
}

/// Whether the answers are current
#[utoipa::path(
    get,
    path = "/health",
    responses(
        (status = OK, description = "They are", body = Health),
        (status = SERVICE_UNAVAILABLE, description = "They are not, and `status` says why", body = Health)
    )
)]
pub async fn health(State(api): Api) -> (StatusCode, Json<Health>) {
    let (status, source) = match api.reader.begin().await.map(|reading| reading.source) {
        Ok(source) if source.is_behind => (Condition::Behind, Some(source)),
        Ok(source) => (Condition::Ok, Some(source)),
        Err(Refusal::NotReady) => (Condition::NotReady, None),
        Err(_) => (Condition::Database, None),
    };
    let code = if status == Condition::Ok { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE };
    (code, Json(Health { status, source }))
}

/// Metrics for Prometheus
#[utoipa::path(
    get,
    path = "/metrics",
    responses((status = OK, description = "Counts", body = String, content_type = "application/openmetrics-text"))
)]
pub async fn metrics(State(api): Api) -> impl IntoResponse {
    let mut text = String::new();
    encode(&mut text, &api.registry).expect("a string can be written to");
    ([(header::CONTENT_TYPE, OPEN_METRICS)], text)
}
