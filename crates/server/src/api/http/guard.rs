//! What every request passes through: its limits, its caller's rate, the metrics, and the writing of any refusal.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use axum::{
    Extension,
    body::HttpBody,
    extract::{MatchedPath, Request, State},
    http::{HeaderName, HeaderValue, Method, header},
    middleware::Next,
    response::Response,
};
use lastcall_client::server::wire::Source;
use tokio::{sync::watch, time::timeout};

use crate::api::{
    callers::{Caller, Rate},
    metrics::Metrics,
    refusal::{MAX_URL_BYTES, Refusal, Result},
};

const LONGEST_ANSWER: Duration = Duration::from_secs(5);

pub struct Guard {
    pub rate: Rate,
    pub proxy_header: Option<HeaderName>,
    pub source: watch::Receiver<Option<Source>>,
    pub metrics: Metrics,
}

pub async fn guard(
    State(guard): State<Arc<Guard>>,
    Extension(peer): Extension<Caller>,
    mut request: Request,
    next: Next,
) -> Response {
    let began = Instant::now();
    let route = request.extensions().get().map_or("other", MatchedPath::as_str).to_owned();
    let named = guard.proxy_header.as_ref().and_then(|name| Caller::named_in(request.headers(), name));
    let caller = named.unwrap_or(peer);
    request.extensions_mut().insert(caller);

    let outcome = match guard.rate.admit(caller).and_then(|()| check(&request)) {
        Ok(()) => match timeout(LONGEST_ANSWER, next.run(request)).await {
            Ok(mut response) => response.extensions_mut().remove().map_or(Ok(response), Err),
            Err(_) => Err(Arc::new(Refusal::Busy("it could not answer in time"))),
        },
        Err(refusal) => Err(Arc::new(refusal)),
    };
    let mut response = outcome.unwrap_or_else(|refusal| refusal.to_response(*guard.source.borrow()));
    let headers = response.headers_mut();
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-cache"));
    guard.metrics.count(route, response.status(), began.elapsed());
    response
}

fn check(request: &Request) -> Result<()> {
    if ![Method::GET, Method::HEAD].contains(request.method()) {
        Err(Refusal::MethodNotAllowed)
    } else if request.uri().path_and_query().is_some_and(|url| url.as_str().len() > MAX_URL_BYTES) {
        Err(Refusal::UrlTooLong)
    } else if !request.body().is_end_stream() {
        Err(Refusal::Body)
    } else {
        Ok(())
    }
}
