//! Sending a transaction, and reading what it did from the exchange's logs.

use std::time::Duration;

use lastcall::events::OrdersUpdated;
use lastcall_engine::{Amounts, Cash, Fill, Lots, OrderRef};
use solana_sdk::{clock::Slot, instruction::Instruction, signature::Signature};

use super::{Event, Events};
use crate::{Client, Receipt, Result, Warning, rpc::Needs, token::saturating_sum};

/// A node vaults a transaction's logs a moment after it confirms it.
const LOG_TIMEOUT: Duration = Duration::from_secs(10);

/// An action that happened. Its details come from its logs, which a node may fail to give.
///
/// One that was sent in parts has the signature and the slot of the last, and the fees and events of them all.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub signature: Signature,
    pub slot: Slot,
    /// The transaction's fee, in lamports.
    pub fee: Option<u64>,
    pub events: Events,
}

impl Outcome {
    /// What a trade or a new order filled, in all its parts. Those are the ones in the first one's market and on its
    /// side.
    pub fn fill(&self) -> Option<Fill> {
        let mut parts = self.events.list.iter().filter_map(|event| match event {
            Event::Traded(traded) => Some(((traded.stamp.market, traded.side), traded.fill)),
            Event::OrderPlaced(placed) => Some(((placed.stamp.market, placed.side), placed.fill)),
            _ => None,
        });
        let (taker, first) = parts.next()?;
        Some(parts.filter(|(other, _)| *other == taker).fold(first, |sum, (_, part)| Fill {
            lots: Lots(sum.lots.0.saturating_add(part.lots.0)),
            cash: Cash(sum.cash.0.saturating_add(part.cash.0)),
            book_lots: Lots(sum.book_lots.0.saturating_add(part.book_lots.0)),
            cut_short: part.cut_short,
        }))
    }

    /// The new order, if any of it rests.
    pub fn resting_order(&self) -> Option<OrderRef> {
        self.events.list.iter().find_map(|event| match event {
            Event::OrderPlaced(placed) => placed.resting,
            _ => None,
        })
    }

    /// What an update of orders did. `None` too if it found nothing to do.
    pub fn updated(&self) -> Option<&OrdersUpdated> {
        self.events.list.iter().find_map(|event| match event {
            Event::OrdersUpdated(updated) => Some(updated),
            _ => None,
        })
    }

    /// How many lapsed orders `clear_lapsed` took off the books. Those that a crank took are not counted.
    pub fn cleared(&self) -> Option<u32> {
        let counts = self.events.list.iter().map(|event| match event {
            Event::LapsedCleared(cleared) => cleared.orders,
            _ => 0,
        });
        self.events.is_complete.then(|| counts.fold(0, u32::saturating_add))
    }

    /// What deposits took, or what claims, cancels, updates and closing paid out.
    pub fn paid(&self) -> Option<Amounts> {
        let mut total = Amounts::ZERO;
        for event in &self.events.list {
            let paid = match event {
                Event::Deposited(event) => event.paid,
                Event::Claimed(event) => event.paid,
                Event::OrderClaimed(event) => event.paid,
                Event::OrderCancelled(event) => event.paid,
                Event::OrdersUpdated(event) => event.paid_out,
                Event::MarketClosed(event) => event.swept,
                _ => Amounts::ZERO,
            };
            total = saturating_sum(total, paid);
        }
        self.events.is_complete.then_some(total)
    }

    /// This part of an action and the next, as one. If either's events are unknown all are, since a sum would be wrong.
    pub(crate) fn followed_by(self, next: Self) -> Self {
        let is_known = !self.events.list.is_empty() && !next.events.list.is_empty();
        let events = is_known.then(|| Events {
            is_complete: self.events.is_complete && next.events.is_complete,
            list: [self.events.list, next.events.list].concat(),
        });
        let fee = self.fee.zip(next.fee).map(|(paid, more)| paid.saturating_add(more));
        Self { signature: next.signature, slot: next.slot, fee, events: events.unwrap_or_default() }
    }
}

impl Client {
    /// Sends instructions of your own, with the wallet as the only signer.
    pub async fn send(&self, instructions: &[Instruction]) -> Result<Outcome> {
        self.send_with(instructions, Needs::default()).await
    }

    pub(super) async fn send_with(&self, instructions: &[Instruction], needs: Needs) -> Result<Outcome> {
        let sent = self.connection.send_with(instructions, &[self.wallet()?], needs).await;
        let Receipt { signature, slot } = sent.map_err(|error| self.explain(error, instructions))?;
        // The transaction has landed, so nothing from here on may fail.
        let look_up = tokio::time::timeout(LOG_TIMEOUT, self.connection.landed_transaction(&signature));
        let landed = look_up.await.ok().and_then(Result::ok).flatten();
        let events = landed.as_ref().map(|landed| Events::from_logs(&self.program_id, &landed.logs));
        let events = events.unwrap_or_default();
        if events.were_cut() {
            Warning::GapInRecord.log();
        }
        Ok(Outcome { signature, slot, fee: landed.map(|landed| landed.fee), events })
    }
}
