//! Lists and history from a `lastcall-server`, or else from the node.
//!
//! After [`Client::with_server`], these calls ask the server first: [`Client::trades`], [`Client::statement`],
//! [`Client::offers`], [`Client::takings`], [`Client::list_markets`] and [`Client::list_sales`]. If it is down or
//! behind, follows something else, or gives an answer that cannot be true, they read from the node, and say why
//! through [`Connection::with_wait_notice`](crate::Connection::with_wait_notice).
//! No other call uses it, so nothing that is signed rests on its word.

mod asking;
mod history;
mod lists;
#[doc(hidden)]
pub mod wire;

use std::sync::Arc;

pub use history::Offers;

use crate::{Client, Result, endpoint::Endpoint};

impl Client {
    /// Reads lists and history from the server at this http(s) URL. It makes no request yet.
    pub fn with_server(mut self, url: &str) -> Result<Self> {
        self.server = Some(Arc::new(Endpoint::new(url)?));
        Ok(self)
    }
}
