//! Reads a market's record from a node.

use std::collections::HashSet;

use futures::{StreamExt, stream};
use solana_sdk::{pubkey::Pubkey, signature::Signature};

use super::{Fact, Gap, GapCause, Gathering, Logged, MarketFacts, Record, Trade};
use crate::{
    Client, Error, History, Result,
    rpc::{MAX_LISTED, PARALLEL_READS},
};

/// The most transactions that one reading fetches. Older ones are then a gap, and a server has them.
pub const MAX_TRANSACTIONS: usize = 100_000;
/// A node lists a transaction a moment after its accounts show it, and the next request may meet another server.
const READINGS: u32 = 4;

impl Client {
    /// A market's whole record, as far as the node has it. It works after the market has closed too.
    pub async fn record(&self, market: &Pubkey) -> Result<Record> {
        self.record_after(market, 0).await
    }

    /// The record of the events after the one numbered `after`, for which it reads no older transaction. A bot keeps
    /// each record's `sequence` and passes it here, and so catches up after any time offline.
    pub async fn record_after(&self, market: &Pubkey, after: u64) -> Result<Record> {
        let live = match self.snapshot(market).await {
            Err(Error::NoMarket { .. }) => None,
            fetched => Some(fetched?),
        };
        let latest = live.as_ref().map(|(snapshot, _)| snapshot.account.sequence);
        let mut reading = Reading {
            gathering: Gathering::new(self.program_id, self.box_office, *market),
            read: HashSet::new(),
            creation: None,
        };
        // An idle market costs a follower this one request. A whole record may end in a sale's payments.
        let mut readings =
            if after > 0 && latest.is_some_and(|latest| latest <= after) { 0 } else { READINGS };
        while readings > 0 {
            self.read_back(market, after, &mut reading).await?;
            readings = if reading.has_reached(latest) { 0 } else { readings - 1 };
            if readings > 0 {
                tokio::time::sleep(self.connection.settings().poll_interval).await;
            }
        }

        let facts = match (&live, reading.gathering.described()) {
            (Some((snapshot, _)), _) => Some(MarketFacts::of_account(market, &snapshot.account)),
            (_, Some(described)) => Some(described.clone()),
            // Only its creation describes a market that closed before the program logged descriptions.
            _ => {
                self.read_back(market, 0, &mut reading).await?;
                match reading.creation {
                    Some(creation) => self.facts_from_creation(market, &creation).await?,
                    None => None,
                }
            }
        };
        let facts = facts.ok_or(Error::NoRecord { address: *market, program_id: self.program_id })?;
        Ok(reading.gathering.finish(
            facts,
            after,
            live.map(|(snapshot, clock)| (snapshot, clock.unix_timestamp)),
        ))
    }

    /// A page of [`Self::history`], and the fills of its events.
    pub async fn history_with_trades(
        &self,
        market: &Pubkey,
        before: Option<Signature>,
        limit: usize,
    ) -> Result<(History, Vec<Trade>)> {
        let (history, transactions) = self.history_and_transactions(market, before, limit).await?;
        let steps =
            transactions.iter().flat_map(|it| Logged::decode(&self.program_id, &self.box_office, it).steps);
        Ok((history, steps.filter(|step| step.market == *market).flat_map(|step| step.trades).collect()))
    }

    /// Adds the transactions that have not been read yet, back to the event numbered `after`.
    async fn read_back(&self, market: &Pubkey, after: u64, reading: &mut Reading) -> Result<()> {
        // The slot of the event numbered `after`. A node may list one slot's transactions in any order.
        let mut first_slot = 0;
        let mut before = None;
        for _ in 0..MAX_TRANSACTIONS / MAX_LISTED {
            let mut page = self.connection.listed_transactions(market, before, MAX_LISTED).await?;
            before = page.get(MAX_LISTED - 1).map(|last| last.signature);
            page.retain(|it| it.succeeded && !reading.read.contains(&it.signature));
            let reads: Vec<_> =
                page.iter().map(|it| self.connection.landed_transaction(&it.signature)).collect();
            let mut landed = stream::iter(reads).buffered(PARALLEL_READS);
            for listed in &page {
                if listed.slot < first_slot {
                    return Ok(());
                }
                let Some(transaction) = landed.next().await.transpose()? else { break };
                reading.read.insert(listed.signature);
                let Some(transaction) = transaction else {
                    reading.gathering.add_gap(Gap::in_transaction(GapCause::Missing, listed.signature));
                    continue;
                };
                let known = reading.gathering.steps().len();
                reading.gathering.add(&transaction);
                for step in &reading.gathering.steps()[known..] {
                    reading.creation = (step.sequence == 1).then_some(step.signature).or(reading.creation);
                    first_slot = if step.sequence <= after { listed.slot } else { first_slot };
                }
            }
            if before.is_none() {
                break;
            }
        }
        Ok(())
    }
}

struct Reading {
    gathering: Gathering,
    read: HashSet<Signature>,
    /// The transaction that created the market.
    creation: Option<Signature>,
}

impl Reading {
    /// Whether the market's latest event has been read: the one with this number or, without one, its closing.
    fn has_reached(&self, latest: Option<u64>) -> bool {
        let steps = self.gathering.steps();
        match latest {
            Some(latest) => steps.iter().any(|step| step.sequence >= latest),
            None => {
                let mut facts = steps.iter().flat_map(|step| &step.facts);
                self.read.is_empty() || facts.any(|fact| matches!(fact, Fact::Closed { .. }))
            }
        }
    }
}
