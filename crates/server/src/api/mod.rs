//! The read-only HTTP API. It reads the database, and never calls a node.

// Layer: values, and what a caller sends
mod callers;
mod metrics;
mod options;
mod refusal;
mod request;
mod shapes;

// Layer: the database
mod queries;

// Layer: what is worked out from it, and kept in memory
mod cards;
mod context;
mod feed;
mod listing;

// Layer: HTTP
mod http;
mod routes;

use std::{sync::Arc, time::Duration};

use anyhow::{Context as _, Result};
use axum::{
    Router,
    http::{Method, header},
    middleware::from_fn_with_state,
    routing::get,
};
pub use options::Options;
use prometheus_client::registry::Registry;
use tokio::net::TcpListener;
use tower_http::{
    CompressionLevel,
    compression::CompressionLayer,
    cors::{Any, CorsLayer},
};

use self::{
    callers::{Rate, Room},
    context::Context,
    feed::Feed,
    http::{
        app::App,
        connections,
        guard::{Guard, guard},
    },
    metrics::Metrics,
    queries::Reader,
    refusal::Refusal,
};
use crate::store::Database;

/// The API with its port open, and not yet answering.
pub struct Listener {
    socket: TcpListener,
    app: Option<App>,
    options: Options,
}

/// The OpenAPI description, as `/openapi.json` gives it.
pub fn description() -> String {
    routes::all().1.to_pretty_json().expect("a description is plain data") + "\n"
}

impl Listener {
    pub async fn bind(options: Options) -> Result<Self> {
        let app = options.app.as_deref().map(App::open).transpose()?;
        let socket = TcpListener::bind(options.listen).await;
        let socket = socket.with_context(|| format!("cannot listen on {}: see --listen", options.listen))?;
        Ok(Self { socket, app, options })
    }

    pub fn url(&self) -> Result<String> {
        Ok(format!("http://{}", self.socket.local_addr()?))
    }

    /// Answers until it is dropped. `/metrics` gives what is in `registry`, and the API's own.
    pub async fn serve(self, database: Database, mut registry: Registry) {
        let Self { socket, app, options } = self;
        let metrics = Metrics::register(&mut registry);
        let reader = Reader { database, behind_after: Duration::from_secs(options.behind_after) };
        let (feed, polling) = Feed::new(reader.clone(), metrics.behind.clone());
        let connections = Room::new(options.max_connections, metrics.connections.clone());
        let streams = Room::new(options.max_streams, metrics.streams.clone());
        let is_behind_proxy = options.trusted_proxy_header.is_some();
        let guarding = Guard {
            rate: Rate::new(options.rate, options.burst),
            proxy_header: options.trusted_proxy_header,
            source: feed.source.clone(),
            metrics,
        };
        let router =
            router(Context { reader, cards: Default::default(), feed, streams, registry }, app, guarding);
        tokio::join!(polling, connections::accept(socket, router, connections, is_behind_proxy));
    }
}

fn router(context: Context, app: Option<App>, guarding: Guard) -> Router {
    let description = ([(header::CONTENT_TYPE, "application/json")], description());
    // No answer depends on who asks, so any page may read them all.
    let cors = CorsLayer::new()
        .allow_origin(Any)
        .allow_methods([Method::GET, Method::HEAD])
        .allow_headers(Any)
        .expose_headers([header::RETRY_AFTER])
        .max_age(Duration::from_secs(86_400));
    let (routes, _) = routes::all();
    routes
        .route("/openapi.json", get(async || description))
        .fallback(async |request| app.ok_or(Refusal::NoRoute)?.serve(request).await)
        .layer(from_fn_with_state(Arc::new(guarding), guard))
        .layer(cors)
        .layer(CompressionLayer::new().quality(CompressionLevel::Fastest))
        .with_state(Arc::new(context))
}
