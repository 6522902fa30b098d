//! The live stream. A viewer is only a position in the shared feed, so it costs the database nothing.

use std::{convert::Infallible, time::Duration};

use axum::{
    Extension,
    extract::State,
    http::HeaderMap,
    response::{IntoResponse, Sse, sse::Event},
};
use lastcall_client::{record::schema::Address, sales::SaleKeys};
use serde::Deserialize;
use serde_json::json;
use solana_sdk::pubkey::Pubkey;
use tokio::time::{Instant, timeout_at};
use utoipa::{IntoParams, ToSchema};

use crate::api::{
    callers::{Caller, Place},
    context::Api,
    feed::{Entry, Feed, Step},
    refusal::{Refusal, Result},
    request::Query,
    shapes::Fill,
};

const HEARTBEAT: Duration = Duration::from_secs(15);

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct Which {
    /// Only this market's steps.
    #[param(inline)]
    market: Option<Address>,
    /// Only the fills of this wallet and of its sales, and only the steps that have some.
    #[param(inline)]
    owner: Option<Address>,
    /// Resumes after the event with this id. The `Last-Event-ID` header overrides it.
    last_event_id: Option<String>,
}

/// One event of the stream.
#[derive(ToSchema)]
#[expect(dead_code, reason = "it only describes what `Event` writes")]
struct SentEvent {
    #[schema(pattern = "^(step|source|reset)$")]
    event: String,
    id: Option<String>,
    #[schema(content_media_type = "application/json")]
    data: String,
}

struct Viewer {
    which: Which,
    feed: Feed,
    box_office: Pubkey,
    /// The last step that has been looked at, and its id. `None` if the viewer has lost its place.
    seen: Option<(i64, String)>,
    heartbeat: Instant,
    _place: Place,
}

/// The live stream
///
/// Server-sent events. `step` has a `Step`. `source` has a `Source`, first and then every 15 seconds. `reset` says that
/// steps were missed, and the stream goes on: catch up from a market's trades, with `after`.
#[utoipa::path(
    get,
    path = "/v1/stream",
    params(Which),
    responses((status = OK, description = "Events", body = SentEvent, content_type = "text/event-stream"))
)]
pub async fn stream(
    State(api): Api,
    Extension(caller): Extension<Caller>,
    headers: HeaderMap,
    Query(mut which): Query<Which>,
) -> Result<impl IntoResponse> {
    let box_office = api.feed.source.borrow().ok_or(Refusal::NotReady)?.box_office;
    let place = api.streams.enter(Some(caller)).ok_or(Refusal::Busy("too many streams are open"))?;
    let sent = headers.get("last-event-id").map(|id| String::from_utf8_lossy(id.as_bytes()).into_owned());
    let seen = {
        let recent = api.feed.recent.borrow();
        let id = sent.or(which.last_event_id.take()).unwrap_or_else(|| recent.latest_id());
        recent.position_of(&id).map(|position| (position, id))
    };
    let viewer =
        Viewer { which, feed: api.feed.clone(), box_office, seen, heartbeat: Instant::now(), _place: place };
    let events = futures::stream::unfold(viewer, |mut viewer| async {
        viewer.next().await.map(|event| (Ok::<_, Infallible>(event), viewer))
    });
    // Without this header, nginx would hold events back until its buffer filled.
    Ok(([("x-accel-buffering", "no")], Sse::new(events)))
}

impl Viewer {
    async fn next(&mut self) -> Option<Event> {
        loop {
            if Instant::now() >= self.heartbeat {
                self.heartbeat = Instant::now() + HEARTBEAT;
                let event = Event::default().event("source").json_data(*self.feed.source.borrow()).ok()?;
                // With an id, a viewer of a quiet market keeps its place while the feed moves on.
                return Some(self.seen.iter().fold(event, |event, (_, id)| event.id(id)));
            }
            if let Some(event) = self.unseen() {
                return Some(event);
            }
            timeout_at(self.heartbeat, self.feed.recent.changed()).await.unwrap_or(Ok(())).ok()?;
        }
    }

    /// The next step that this viewer wants, or the news that it has missed some.
    fn unseen(&mut self) -> Option<Event> {
        let recent = self.feed.recent.borrow_and_update();
        let Some(entries) = self.seen.as_ref().and_then(|(position, _)| recent.after(*position)) else {
            self.seen = Some((recent.head(), recent.latest_id()));
            let data = json!({ "message": "steps were missed: catch up from each market's trades" });
            return Some(Event::default().event("reset").id(recent.latest_id()).data(data.to_string()));
        };
        for entry in entries {
            self.seen = Some((entry.position, entry.id.clone()));
            if let Some(event) = self.which.event_of(entry, &self.box_office) {
                return Some(event.event("step").id(&entry.id));
            }
        }
        None
    }
}

impl Which {
    fn event_of(&self, entry: &Entry, box_office: &Pubkey) -> Option<Event> {
        let Step { market, sequence, ref trades } = entry.step;
        if self.market.is_some_and(|wanted| wanted != market) {
            return None;
        }
        let Some(Address(owner)) = self.owner else { return Some(Event::default().data(&entry.json)) };
        let sale = (!trades.is_empty()).then(|| SaleKeys::address(box_office, &market.0, &owner))?;
        let is_own = |fill: &&Fill| fill.trade.involves(&owner) || fill.trade.involves(&sale);
        let trades: Vec<_> = trades.iter().filter(is_own).cloned().collect();
        (!trades.is_empty()).then(|| Event::default().json_data(Step { market, sequence, trades }).ok())?
    }
}
