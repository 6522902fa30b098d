//! Reports claims that took several transactions, of which some may have failed.

use anyhow::{Context, Result};
use lastcall_client::{Claim, ClaimSource, Error, Event, Outcome, Payout, engine::Amounts};

use super::context::MarketContext;
use crate::{output::Record, session::Session};

pub fn order_id(claim: &Claim) -> Option<u64> {
    match claim.source {
        ClaimSource::Position => None,
        ClaimSource::Order(order) => Some(order.id),
    }
}

/// Which address a row of text shows. There is no room for both.
pub enum Rows {
    ByMarket,
    ByOwner,
}

pub struct Report {
    rows: Rows,
    paid: Vec<Record>,
    unpaid: Vec<Record>,
    errors: Vec<Error>,
}

impl Report {
    pub fn new(rows: Rows) -> Self {
        Self { rows, paid: Vec::new(), unpaid: Vec::new(), errors: Vec::new() }
    }

    pub fn add(&mut self, context: &MarketContext, payouts: Vec<Payout>) {
        for Payout { claims, result, .. } in payouts {
            for claim in claims {
                let amounts =
                    result.as_ref().ok().and_then(|outcome| paid(outcome, &claim)).unwrap_or(claim.amounts);
                let row = match self.rows {
                    Rows::ByMarket => {
                        Record::new().with("market", context.address).detail("owner", claim.owner)
                    }
                    Rows::ByOwner => {
                        Record::new().detail("market", context.address).with("owner", claim.owner)
                    }
                };
                let row = row
                    .with("order", order_id(&claim))
                    .with("tokens", context.units.tokens(amounts.tokens))
                    .with("cash", context.units.cash(amounts.cash));
                match &result {
                    Ok(outcome) => self.paid.push(row.with("signature", outcome.signature)),
                    Err(error) => self.unpaid.push(row.with("error", error.to_string())),
                }
            }
            self.errors.extend(result.err());
        }
    }

    /// Reports what has landed so far, and then fails with `error`.
    pub fn stop(self, session: &Session, error: anyhow::Error) -> Result<()> {
        if !self.paid.is_empty() || !self.unpaid.is_empty() {
            self.finish(session)?;
        }
        Err(error)
    }

    pub fn finish(self, session: &Session) -> Result<()> {
        let (failed, total) = (self.unpaid.len(), self.unpaid.len() + self.paid.len());
        let record = Record::new().with("paid", self.paid);
        session.print(&if failed == 0 {
            record.detail("unpaid", self.unpaid)
        } else {
            record.with("unpaid", self.unpaid)
        })?;
        // A payment that may have landed decides the exit status.
        match self.errors.into_iter().min_by_key(|error| !matches!(error, Error::Unknown { .. })) {
            Some(error) => Err(error).context(format!("{failed} of {total} payments failed")),
            None => Ok(()),
        }
    }
}

/// What a claim really paid, which can differ from what was read a moment before.
fn paid(outcome: &Outcome, claim: &Claim) -> Option<Amounts> {
    let logged = outcome.events.list.iter().find_map(|event| match (event, claim.source) {
        (Event::Claimed(event), ClaimSource::Position) if event.owner == claim.owner => Some(event.paid),
        (Event::OrderClaimed(event), ClaimSource::Order(order)) if event.order == order => Some(event.paid),
        (Event::OrderCancelled(event), ClaimSource::Order(order)) if event.order == order => Some(event.paid),
        (Event::OrdersUpdated(event), ClaimSource::Order(order)) => {
            Some(event.collected.iter().find(|collected| collected.order == order)?.amounts)
        }
        _ => None,
    });
    // An update passes over an order that someone has delivered meanwhile.
    logged.or(outcome.events.is_complete.then_some(Amounts::ZERO))
}
