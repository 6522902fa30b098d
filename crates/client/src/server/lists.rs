//! Lists of markets and sales. The server passes on their accounts, which are checked as a node's are.

use std::collections::BTreeMap;

use base64::{Engine, prelude::BASE64_STANDARD};
use serde::{Deserialize, de::DeserializeOwned};
use solana_sdk::pubkey::Pubkey;

use super::{
    asking::{Asked, Asking, Query, Unusable, require},
    wire::{Answer, MAX_LISTINGS},
};
use crate::{
    Client, DecodeError, ListedMarket, MarketKeys, Result, decode_market,
    record::text,
    sales::{ListedSale, SaleKeys, decode_sale},
};

#[derive(Deserialize)]
struct Listing {
    market: Located,
    account: String,
}

#[derive(Deserialize)]
struct Located {
    #[serde(with = "text")]
    address: Pubkey,
}

#[derive(Deserialize)]
struct Sale {
    #[serde(with = "text")]
    address: Pubkey,
    account: String,
}

impl Client {
    /// As [`Self::markets`], from the server if there is one. It is for showing, and not for choosing what to sign.
    pub async fn list_markets(&self) -> Result<Vec<ListedMarket>> {
        match self.ask(markets).await? {
            Some(markets) => Ok(markets),
            None => self.markets().await,
        }
    }

    /// As [`Self::sales`], from the server if there is one. It is for showing, and not for choosing what to sign.
    pub async fn list_sales(&self, organiser: Option<&Pubkey>) -> Result<Vec<ListedSale>> {
        match self.ask(|asking| sales(asking, organiser)).await? {
            Some(sales) => Ok(sales),
            None => self.sales(organiser).await,
        }
    }
}

async fn markets(asking: Asking<'_>) -> Asked<Vec<ListedMarket>> {
    let read = |Listing { market: Located { address }, account }| {
        let account = decode(&account, decode_market)?;
        let keys = MarketKeys::of(asking.client.program_id, address, &account);
        Ok(((account.state.params.retrieval, address), ListedMarket { keys, account }))
    };
    list(asking, "/v1/markets", Vec::new(), read).await
}

async fn sales(asking: Asking<'_>, organiser: Option<&Pubkey>) -> Asked<Vec<ListedSale>> {
    let read = |Sale { address, account }| {
        let account = decode(&account, decode_sale)?;
        require(organiser.is_none_or(|it| *it == account.organiser), "someone else's sale")?;
        let keys = SaleKeys::of(asking.client.box_office, asking.client.program_id, address, &account);
        Ok(((account.retrieval, address), ListedSale { keys, account }))
    };
    list(asking, "/v1/sales", Vec::from_iter(organiser.map(|it| ("organisers", it.to_string()))), read).await
}

/// A whole list that is no older than the node's present, in the order of the keys that `read` gives.
async fn list<Item: DeserializeOwned, Key: Ord, T>(
    asking: Asking<'_>,
    path: &str,
    mut query: Query,
    read: impl Fn(Item) -> Asked<(Key, T)>,
) -> Asked<Vec<T>> {
    query.extend([("accounts", "true".to_owned()), ("limit", MAX_LISTINGS.to_string())]);
    let slot = asking.client.connection.clock().await?.slot;
    let first = asking.current(path, &query, |it: &Answer<Vec<Item>>| it.source.slot >= slot).await?;
    let mut found = BTreeMap::new();
    let take = |page: Vec<Item>| {
        require(page.len() <= MAX_LISTINGS as usize, "too long a page")?;
        for item in page {
            let (key, listed) = read(item)?;
            require(found.insert(key, listed).is_none(), "one account twice")?;
        }
        Ok(())
    };
    asking.pages(path, &query, first, take).await?;
    Ok(found.into_values().collect())
}

fn decode<T>(base64: &str, decode: fn(&[u8]) -> std::result::Result<T, DecodeError>) -> Asked<T> {
    let account = BASE64_STANDARD.decode(base64).ok().and_then(|bytes| decode(&bytes).ok());
    account.ok_or_else(|| Unusable::Nonsense("an account that cannot be read".to_owned()))
}
