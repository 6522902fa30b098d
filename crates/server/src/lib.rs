//! A server that remembers what Lastcall's programs did, and answers over HTTP. It holds no key.

// The layers, lowest first. A module uses only its own layer and those below, which tests/layers checks.

// Layer: the database
pub mod store;

// Layer: what fills it, and what serves it
pub mod api;
mod follower;

// Layer: the command
pub mod options;
pub mod service;
