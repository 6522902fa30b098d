//! Asks a server, and decides whether its answer will do.

use std::time::Duration;

use serde::de::DeserializeOwned;
use solana_sdk::{clock::Slot, hash::Hash, pubkey::Pubkey};
use tokio::time::{Instant, sleep, timeout};

use super::wire::{Answer, Failure, Source};
use crate::{
    Client, Error, Result,
    endpoint::{Endpoint, Silence},
    rpc::printable,
};

/// A server that keeps up is a poll or two behind the node, so it gets this long to show what the node has shown.
const GRACE: Duration = Duration::from_secs(3);
const BETWEEN_LOOKS: Duration = Duration::from_millis(150);
const MAX_PAGES: usize = 2_000;
const LONGEST_READING: Duration = Duration::from_secs(300);

pub(super) type Query = Vec<(&'static str, String)>;
pub(super) type Asked<T> = std::result::Result<T, Unusable>;

/// Why the node must be read after all. Each message follows "the server".
#[derive(Debug, thiserror::Error)]
pub(super) enum Unusable {
    #[error(transparent)]
    Silent(#[from] Silence),
    #[error("refused: {0}")]
    Refused(String),
    #[error("follows another chain, or other programs")]
    Foreign,
    #[error("is behind the node")]
    Behind,
    #[error("has no record of that market")]
    LacksMarket,
    #[error("gave an answer that cannot be right ({0})")]
    Nonsense(String),
    /// The node itself failed, so there is nothing to fall back to.
    #[error(transparent)]
    Node(#[from] Error),
}

/// One reading from a server.
#[derive(Clone, Copy)]
pub(super) struct Asking<'a> {
    pub client: &'a Client,
    endpoint: &'a Endpoint,
    chain: Hash,
}

impl Client {
    /// What `read` gets from the server. `None` if there is no server, or its answer will not do.
    pub(super) async fn ask<'a, T, F>(&'a self, read: impl FnOnce(Asking<'a>) -> F) -> Result<Option<T>>
    where
        F: Future<Output = Asked<T>>,
    {
        let Some(endpoint) = self.server.as_deref() else { return Ok(None) };
        let genesis = || self.connection.retry(|| self.connection.rpc().get_genesis_hash());
        let chain = *endpoint.chain.get_or_try_init(genesis).await?;
        let reading = timeout(LONGEST_READING, read(Asking { client: self, endpoint, chain }));
        match reading.await.unwrap_or(Err(Silence::Slow.into())) {
            Ok(found) => Ok(Some(found)),
            Err(Unusable::Node(error)) => Err(error),
            Err(cause) => {
                let host = endpoint.host();
                self.connection.tell(&format!("the server at {host} {cause}; reading from the node instead"));
                Ok(None)
            }
        }
    }
}

impl Asking<'_> {
    /// The first answer that `is_current`, if one comes soon.
    pub async fn current<T: DeserializeOwned>(
        self,
        path: &str,
        query: &Query,
        is_current: impl Fn(&Answer<T>) -> bool,
    ) -> Asked<Answer<T>> {
        let deadline = Instant::now() + GRACE;
        loop {
            let cause = match self.get(path, query).await {
                Ok(answer) if is_current(&answer) => return Ok(answer),
                Ok(_) => Unusable::Behind,
                Err(Unusable::LacksMarket) => Unusable::LacksMarket,
                Err(cause) => return Err(cause),
            };
            if Instant::now() >= deadline {
                return Err(cause);
            }
            sleep(BETWEEN_LOOKS).await;
        }
    }

    /// Gives `take` the data of `first`, and then of each page after it.
    pub async fn pages<T: DeserializeOwned>(
        self,
        path: &str,
        query: &Query,
        first: Answer<T>,
        mut take: impl FnMut(T) -> Asked<()>,
    ) -> Asked<()> {
        let mut page = first;
        for _ in 0..MAX_PAGES {
            let source = page.source;
            take(page.data)?;
            let Some(cursor) = page.next else { return Ok(()) };
            let query = [query.as_slice(), &[("cursor", cursor)]].concat();
            // The next page may come from a replica of the database, which can lag.
            page = self.current(path, &query, |next| next.source.slot >= source.slot).await?;
        }
        Err(Unusable::Nonsense(format!("over {MAX_PAGES} pages")))
    }

    /// The slot of the latest transaction that names an account, or 0 if the node has none.
    pub async fn last_use_of(self, address: &Pubkey) -> Result<Slot> {
        let listed = self.client.connection.listed_transactions(address, None, 1).await?;
        Ok(listed.first().map_or(0, |latest| latest.slot))
    }

    async fn get<T: DeserializeOwned>(self, path: &str, query: &Query) -> Asked<Answer<T>> {
        let (status, body) = self.endpoint.get(path, query).await?;
        if status.is_success() {
            let answer: Answer<T> = serde_json::from_slice(&body)
                .map_err(|error| Unusable::Nonsense(printable(&error.to_string())))?;
            return self.check(&answer.source).map(|()| answer);
        }
        let Ok(Failure { source, error }) = serde_json::from_slice(&body) else {
            return Err(Unusable::Refused(status.to_string()));
        };
        source.map_or(Ok(()), |source| self.check(&source))?;
        Err(match error.code.as_str() {
            "no_market" => Unusable::LacksMarket,
            _ => Unusable::Refused(printable(&error.message)),
        })
    }

    fn check(self, source: &Source) -> Asked<()> {
        let ours = (self.chain, self.client.program_id, self.client.box_office);
        if (source.chain, source.exchange, source.box_office) != ours {
            Err(Unusable::Foreign)
        } else if source.is_behind {
            Err(Unusable::Behind)
        } else {
            Ok(())
        }
    }
}

/// Refuses an answer that has `flaw`, unless it `is_sound`.
pub(super) fn require(is_sound: bool, flaw: &str) -> Asked<()> {
    if is_sound { Ok(()) } else { Err(Unusable::Nonsense(flaw.to_owned())) }
}
