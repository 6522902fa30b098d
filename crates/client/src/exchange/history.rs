use futures::{StreamExt, TryStreamExt, stream};
use solana_sdk::{clock::Slot, pubkey::Pubkey, signature::Signature};

use super::Events;
use crate::{
    Client, Result,
    rpc::{LandedTransaction, MAX_LISTED, PARALLEL_READS},
};

/// A page of a market's past, newest first.
#[derive(Clone, Debug)]
pub struct History {
    pub entries: Vec<HistoryEntry>,
    /// Pass this as `before` for the next page. `None` where the node's records end.
    pub next: Option<Signature>,
}

/// A transaction that changed the market, or whose logs do not say or are not to be had.
#[derive(Clone, Debug)]
pub struct HistoryEntry {
    pub signature: Signature,
    pub slot: Slot,
    pub events: Events,
}

impl Client {
    /// Reads the market's last `limit` transactions (at most 1,000) before a given one, whatever their version.
    pub async fn history(&self, market: &Pubkey, before: Option<Signature>, limit: usize) -> Result<History> {
        Ok(self.history_and_transactions(market, before, limit).await?.0)
    }

    pub(crate) async fn history_and_transactions(
        &self,
        market: &Pubkey,
        before: Option<Signature>,
        limit: usize,
    ) -> Result<(History, Vec<LandedTransaction>)> {
        let limit = limit.clamp(1, MAX_LISTED);
        let mut listed = self.connection.listed_transactions(market, before, limit).await?;
        let next = listed.get(limit - 1).map(|last| last.signature);
        // A failed transaction keeps the logs of what it then undid.
        listed.retain(|listed| listed.succeeded);
        let reads: Vec<_> =
            listed.iter().map(|listed| self.connection.landed_transaction(&listed.signature)).collect();
        let transactions: Vec<_> = stream::iter(reads).buffered(PARALLEL_READS).try_collect().await?;

        let mut entries = Vec::new();
        for (listed, landed) in listed.iter().zip(&transactions) {
            let events = landed.as_ref().map(|landed| Events::from_logs(&self.program_id, &landed.logs));
            let mut events = events.unwrap_or_default();
            events.list.retain(|event| event.stamp().market == *market);
            if !events.list.is_empty() || !events.is_complete {
                entries.push(HistoryEntry { signature: listed.signature, slot: listed.slot, events });
            }
        }
        Ok((History { entries, next }, transactions.into_iter().flatten().collect()))
    }
}
