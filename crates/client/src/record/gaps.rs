//! What a record lacks.

use std::fmt;

use serde::{Deserialize, Serialize};
use solana_sdk::signature::Signature;

#[cfg(feature = "openapi")]
use super::schema;
use super::text;

/// A part of a market's past that is not in the record. Figures beside a gap may be wrong.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
pub struct Gap {
    pub cause: GapCause,
    /// The first of the market's events that are affected, if known.
    pub from: Option<u64>,
    /// The last of them, if known.
    pub to: Option<u64>,
    /// The transaction, if it is just one.
    #[serde(with = "text::optional")]
    #[cfg_attr(feature = "openapi", schema(value_type = Option<schema::Signature>))]
    pub signature: Option<Signature>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "openapi", derive(utoipa::ToSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum GapCause {
    /// The node has pruned these events or does not have them yet, or they were in a log that was cut.
    Missing,
    /// A transaction did more than its log holds.
    Cut,
    /// The market is older than the program's logging of fills.
    Unlogged,
}

impl Gap {
    pub fn missing(from: u64, to: Option<u64>) -> Self {
        Self { cause: GapCause::Missing, from: Some(from), to, signature: None }
    }

    pub fn in_transaction(cause: GapCause, signature: Signature) -> Self {
        Self { cause, from: None, to: None, signature: Some(signature) }
    }

    pub fn unlogged() -> Self {
        Self { cause: GapCause::Unlogged, from: None, to: None, signature: None }
    }

    /// The runs of events after `after` that are not among the sorted `seen`. `latest` is the market's last event,
    /// or `None` if it has closed and its closing was not seen.
    pub fn between(after: u64, seen: impl IntoIterator<Item = u64>, latest: Option<u64>) -> Vec<Self> {
        let (mut gaps, mut next) = (Vec::new(), after.saturating_add(1));
        for sequence in seen {
            if sequence > next {
                gaps.push(Self::missing(next, Some(sequence - 1)));
            }
            next = next.max(sequence.saturating_add(1));
        }
        if latest.is_none_or(|latest| latest >= next) {
            gaps.push(Self::missing(next, latest));
        }
        gaps
    }
}

impl GapCause {
    /// As in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Cut => "cut",
            Self::Unlogged => "unlogged",
        }
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let place = match (self.signature, self.from, self.to) {
            (Some(signature), ..) => format!("transaction {signature}"),
            (_, Some(from), Some(to)) if from == to => format!("event {from}"),
            (_, Some(from), Some(to)) => format!("events {from} to {to}"),
            (_, Some(from), None) => format!("events from {from} on"),
            (_, None, _) => "some events".to_owned(),
        };
        match self.cause {
            GapCause::Missing => write!(formatter, "the node does not have {place}"),
            GapCause::Cut => write!(formatter, "the log of {place} was cut short"),
            GapCause::Unlogged => formatter.write_str(
                "this market began before the program logged fills, so some of its orders' fills may be missing",
            ),
        }
    }
}

#[test]
fn missing_events_are_found_at_the_start_in_the_middle_and_at_the_end() {
    assert_eq!(Gap::between(0, [1, 2, 3], Some(3)), []);
    assert_eq!(Gap::between(3, [], Some(3)), []);
    let expected = [Gap::missing(1, Some(2)), Gap::missing(5, Some(5)), Gap::missing(7, Some(9))];
    assert_eq!(Gap::between(0, [3, 4, 6], Some(9)), expected);
    assert_eq!(Gap::between(2, [3], None), [Gap::missing(4, None)]);
}
