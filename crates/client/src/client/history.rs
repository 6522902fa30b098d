use futures::{StreamExt, TryStreamExt, stream};
use solana_sdk::{clock::Slot, pubkey::Pubkey, signature::Signature};

use super::Client;
use crate::{Events, Result};

const MAX_PAGE: usize = 1_000;
const PARALLEL_READS: usize = 8;

/// A page of a market's past, newest first.
#[derive(Clone, Debug)]
pub struct History {
    pub entries: Vec<HistoryEntry>,
    /// Pass this as `before` for the next page. `None` where the node's records end.
    pub next: Option<Signature>,
}

/// A transaction that changed the market, or whose logs do not say.
#[derive(Clone, Debug)]
pub struct HistoryEntry {
    pub signature: Signature,
    pub slot: Slot,
    pub events: Events,
}

impl Client {
    /// Reads the market's last `limit` transactions (at most 1,000) before a given one, whatever their version.
    pub async fn history(&self, market: &Pubkey, before: Option<Signature>, limit: usize) -> Result<History> {
        let limit = limit.clamp(1, MAX_PAGE);
        let signatures = self.connection.signatures(market, before, limit).await?;
        let reads: Vec<_> =
            signatures.iter().map(|signature| self.connection.landed_transaction(signature)).collect();
        let transactions: Vec<_> = stream::iter(reads).buffered(PARALLEL_READS).try_collect().await?;

        let mut entries = Vec::new();
        // A failed transaction keeps the logs of what it then undid.
        for landed in transactions.into_iter().flatten().filter(|landed| landed.succeeded) {
            let mut events = Events::from_logs(&self.program_id, &landed.logs);
            events.list.retain(|event| event.stamp().market == *market);
            if !events.list.is_empty() || !events.is_complete {
                entries.push(HistoryEntry { signature: landed.signature, slot: landed.slot, events });
            }
        }
        Ok(History { entries, next: signatures.get(limit - 1).copied() })
    }
}
