//! The routes, from which the OpenAPI description is derived. None of them calls the node.

mod admissions;
mod books;
mod markets;
mod offers;
mod prices;
mod status;
mod stream;
mod tickets;
mod trades;

use std::sync::Arc;

use axum::Router;
use lastcall_client::server::wire::Failure;
use utoipa::{
    OpenApi,
    openapi::{self, Content, Ref, ResponseBuilder},
};
use utoipa_axum::{router::OpenApiRouter, routes};

use super::{context::Context, feed::Step};

/// Any route can refuse in these ways.
const REFUSALS: [(&str, &str); 5] = [
    ("400", "`bad_request`: the message names the parameter, and what is wrong with it"),
    ("404", "`no_market`, `no_entrance` or `no_route`"),
    ("414", "`url_too_long`"),
    ("429", "`rate_limited`: wait for the seconds in `Retry-After`"),
    ("503", "`not_ready`, `busy` or `database`"),
];

#[derive(OpenApi)]
#[openapi(
    info(
        title = "Lastcall",
        version = "1",
        description = "What Lastcall's programs did, as a server remembers it. Times are Unix seconds, and amounts \
                       are strings of atoms. Expect new fields and new values of enums. Sign nothing on this \
                       server's word: quotes and bounds come from a node."
    ),
    components(schemas(Failure, Step))
)]
struct Description;

pub fn all() -> (Router<Arc<Context>>, openapi::OpenApi) {
    let (router, mut description) = OpenApiRouter::with_openapi(Description::openapi())
        .routes(routes!(markets::markets))
        .routes(routes!(markets::events))
        .routes(routes!(markets::market))
        .routes(routes!(markets::sales))
        .routes(routes!(trades::trades))
        .routes(routes!(prices::candles))
        .routes(routes!(prices::depth))
        .routes(routes!(books::statement))
        .routes(routes!(books::takings))
        .routes(routes!(admissions::admissions))
        .routes(routes!(offers::offers))
        .routes(routes!(tickets::tickets))
        .routes(routes!(stream::stream))
        .routes(routes!(status::health))
        .routes(routes!(status::metrics))
        .split_for_parts();
    for operation in description.paths.paths.values_mut().filter_map(|path| path.get.as_mut()) {
        operation.tags = None;
        for (status, meaning) in REFUSALS {
            let body = Content::new(Some(Ref::from_schema_name("Failure")));
            let response = ResponseBuilder::new().description(meaning).content("application/json", body);
            operation.responses.responses.entry(status.to_owned()).or_insert(response.build().into());
        }
    }
    (router, description)
}
