//! What the API counts, for Prometheus.

use std::time::Duration;

use axum::http::StatusCode;
use prometheus_client::{
    encoding::EncodeLabelSet,
    metrics::{counter::Counter, family::Family, gauge::Gauge, histogram::Histogram},
    registry::{Registry, Unit},
};

const SECONDS: [f64; 8] = [0.001, 0.005, 0.01, 0.025, 0.05, 0.25, 1.0, 5.0];

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Route {
    route: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Outcome {
    route: String,
    status: u16,
}

#[derive(Clone)]
pub struct Metrics {
    requests: Family<Outcome, Counter>,
    durations: Family<Route, Histogram, fn() -> Histogram>,
    pub connections: Gauge,
    pub streams: Gauge,
    pub behind: Gauge,
}

impl Metrics {
    pub fn register(registry: &mut Registry) -> Self {
        let metrics = Self {
            requests: Family::default(),
            durations: Family::new_with_constructor(|| Histogram::new(SECONDS)),
            connections: Gauge::default(),
            streams: Gauge::default(),
            behind: Gauge::default(),
        };
        let Self { requests, durations, connections, streams, behind } = metrics.clone();
        let registry = registry.sub_registry_with_prefix("lastcall_api");
        registry.register("requests", "Requests, by route and status", requests);
        registry.register_with_unit("request", "The time to answer", Unit::Seconds, durations);
        registry.register("connections", "Open connections", connections);
        registry.register("streams", "Live streams", streams);
        registry.register("behind", "1 unless the answers are current", behind);
        metrics
    }

    /// `route` must be a pattern and not a path, so that callers cannot add labels.
    pub fn count(&self, route: String, status: StatusCode, taken: Duration) {
        self.durations.get_or_create(&Route { route: route.clone() }).observe(taken.as_secs_f64());
        self.requests.get_or_create(&Outcome { route, status: status.as_u16() }).inc();
    }
}
