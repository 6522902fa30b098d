//! The follower's part of `/metrics`.

use prometheus_client::{
    metrics::{counter::Counter, gauge::Gauge},
    registry::Registry,
};

#[derive(Clone, Default)]
pub struct Metrics {
    pub(super) is_writer: Gauge,
    pub(super) transactions: Counter,
    pub(super) failed_rounds: Counter,
    pub(super) pending: Gauge,
    pub(super) repairs: Gauge,
}

impl Metrics {
    pub fn register(registry: &mut Registry) -> Self {
        let metrics = Self::default();
        let Self { is_writer, transactions, failed_rounds, pending, repairs } = metrics.clone();
        let registry = registry.sub_registry_with_prefix("lastcall_follower");
        registry.register("is_writer", "Whether this process is the one that writes", is_writer);
        registry.register("transactions", "Transactions that this process has stored", transactions);
        registry.register("failed_rounds", "Rounds that the node or the database cut short", failed_rounds);
        registry.register("pending", "Transactions that are listed and not yet stored", pending);
        registry.register("repairs", "Markets, sales and entrances whose events do not add up", repairs);
        metrics
    }
}
