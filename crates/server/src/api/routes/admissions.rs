//! Who came through the door.

use axum::extract::State;
use lastcall_client::{
    record::{
        MarketFacts,
        schema::{Address, Signature},
    },
    server::wire::Answer,
};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::{
    api::{
        context::Api,
        refusal::Refusal,
        request::{Cursor, Limit, Path, Query},
        shapes::Reply,
    },
    store::rows::{AdmissionRow, EntranceCounts},
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
#[serde(deny_unknown_fields)]
pub struct Which {
    /// Only those of this wallet's pass.
    #[param(inline)]
    holder: Option<Address>,
    #[param(minimum = 1, maximum = 1000, default = 100)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    cursor: Option<Cursor<(i64, Signature, u32)>>,
}

#[derive(Serialize, ToSchema)]
pub struct Attendance {
    market: MarketFacts,
    entrance: Address,
    /// The seats on all passes.
    seats: u64,
    /// How many of them have been admitted, less those restored.
    admitted: u64,
    /// The people beyond their passes' seats whom offline doors let in.
    excess: u64,
    /// Whether the server lacks some of the entrance's transactions, so that admissions may be missing.
    has_gaps: bool,
    admissions: Vec<Admission>,
}

#[derive(Serialize, ToSchema)]
struct Admission {
    kind: AdmissionKind,
    holder: Address,
    /// The door's number.
    door: u32,
    door_name: Option<String>,
    seats: u32,
    /// How many of `seats` the pass no longer had.
    excess: u32,
    time: i64,
    signature: Signature,
}

/// Seats are `restored` when the organiser undoes an admission.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum AdmissionKind {
    Admitted,
    Restored,
}

/// Who came through the door
///
/// The newest come first. They outlast the entrance and its passes.
#[utoipa::path(
    get,
    path = "/v1/markets/{market}/admissions",
    params(("market" = inline(Address), Path), Which),
    responses((status = OK, description = "The answer", body = Answer<Attendance>))
)]
pub async fn admissions(
    State(api): Api,
    Path(Address(market)): Path<Address>,
    Query(which): Query<Which>,
) -> Reply<Attendance> {
    let limit = Limit::new("limit", which.limit, 100, 1_000)?;
    let mut reading = api.reader.begin().await?;
    let stored = reading.market(&market).await?;
    let address = stored.entrance.unwrap_or_default();
    let entrance = reading.entrance(&address).await?.ok_or(Refusal::NoEntrance(market))?;
    let before = which.cursor.map(|Cursor((time, Signature(signature), place))| (time, signature, place));
    let mut rows =
        reading.admissions(&address, which.holder.map(|it| it.0), before, limit.to_fetch()).await?;
    let next = limit.cut(&mut rows, |(last, _)| (last.time, Signature(last.signature), last.place));
    let counted = EntranceCounts {
        seats: entrance.redeemed,
        admitted: entrance.taken.try_into().unwrap_or(0),
        excess: 0,
    };
    let EntranceCounts { seats, admitted, excess } = entrance.counts().unwrap_or(counted);
    let attendance = Attendance {
        market: stored.facts,
        entrance: Address(address),
        seats,
        admitted,
        excess,
        has_gaps: !entrance.is_whole(),
        admissions: rows.into_iter().map(Admission::new).collect(),
    };
    reading.page(attendance, next)
}

impl Admission {
    fn new((row, door_name): (AdmissionRow, Option<String>)) -> Self {
        Self {
            kind: if row.is_restoration { AdmissionKind::Restored } else { AdmissionKind::Admitted },
            holder: Address(row.holder),
            door: row.door_number,
            door_name,
            seats: row.seats,
            excess: row.excess,
            time: row.time,
            signature: Signature(row.signature),
        }
    }
}
