//! What a caller sends: a path, parameters, lists and cursors.

use std::{fmt::Display, ops::Deref};

use axum::{
    extract::{self, FromRequestParts},
    http::request::Parts,
};
use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use serde::{
    Deserialize, Deserializer, Serialize,
    de::{DeserializeOwned, Error},
};
use serde_json::Value;

use super::refusal::{Refusal, Result};

const MAX_VALUES_IN_A_LIST: usize = 100;

/// As axum's, and it refuses in the API's own shape.
pub struct Path<T>(pub T);

/// As axum's, and it refuses in the API's own shape.
pub struct Query<T>(pub T);

/// The parameters of a route that takes none.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Nothing {}

/// Values with commas between them.
#[derive(Clone, Debug)]
pub struct List<T>(Vec<T>);

/// The key of a page's last row, after which the next page begins.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<Key>(pub Key);

/// The rows that a page may have.
#[derive(Clone, Copy, Debug)]
pub struct Limit(u32);

impl<S: Send + Sync, T: DeserializeOwned + Send> FromRequestParts<S> for Path<T> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self> {
        let path = extract::Path::from_request_parts(parts, state).await;
        path.map(|path| Self(path.0))
            .map_err(|_| bad("an address in the path", "it is not 32 bytes in base58"))
    }
}

impl<S: Send + Sync, T: DeserializeOwned> FromRequestParts<S> for Query<T> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self> {
        let query = extract::Query::try_from_uri(&parts.uri);
        query.map(|query| Self(query.0)).map_err(|rejection| {
            let cause = std::error::Error::source(&rejection).unwrap_or(&rejection);
            bad("a parameter", cause)
        })
    }
}

fn bad(part: &str, cause: impl Display) -> Refusal {
    Refusal::BadRequest(format!("{part} cannot be read: {cause}"))
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        let text = String::deserialize(from)?;
        let values: Vec<_> = text.split_terminator(',').collect();
        if values.len() > MAX_VALUES_IN_A_LIST {
            return Err(Error::custom(format!("a list may have at most {MAX_VALUES_IN_A_LIST} values")));
        }
        let values =
            values.into_iter().map(|value| T::deserialize(Value::from(value)).map_err(Error::custom));
        values.collect::<std::result::Result<_, _>>().map(Self)
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<'de, Key: DeserializeOwned> Deserialize<'de> for Cursor<Key> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(String::deserialize(from)?).ok();
        let key = bytes.and_then(|bytes| serde_json::from_slice(&bytes).ok());
        key.map(Self).ok_or_else(|| Error::custom("it is not the `next` of one of this route's answers"))
    }
}

impl Limit {
    pub fn new(name: &str, asked: Option<u32>, default: u32, greatest: u32) -> Result<Self> {
        match asked.unwrap_or(default) {
            rows if (1..=greatest).contains(&rows) => Ok(Self(rows)),
            rows => Err(Refusal::BadRequest(format!("`{name}` must be from 1 to {greatest}, and is {rows}"))),
        }
    }

    pub fn rows(self) -> usize {
        self.0 as usize
    }

    /// The rows to ask the database for. One more than fit tells whether there is another page.
    pub fn to_fetch(self) -> i64 {
        i64::from(self.0) + 1
    }

    /// Cuts `rows` to a page, and gives the next one's cursor if any were cut.
    pub fn cut<T, Key: Serialize>(self, rows: &mut Vec<T>, key_of: impl Fn(&T) -> Key) -> Option<String> {
        let has_more = rows.len() > self.rows();
        rows.truncate(self.rows());
        let key = key_of(rows.last().filter(|_| has_more)?);
        Some(BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(&key).expect("a key is plain data")))
    }
}
