//! What every route shares.

use std::sync::Arc;

use prometheus_client::registry::Registry;

use super::{callers::Room, cards::Cards, feed::Feed, queries::Reader};

pub type Api = axum::extract::State<Arc<Context>>;

pub struct Context {
    pub reader: Reader,
    pub cards: Cards,
    pub feed: Feed,
    pub streams: Arc<Room>,
    pub registry: Registry,
}
