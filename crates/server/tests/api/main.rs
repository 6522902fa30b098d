//! The real server's API, and the Rust client of it, on the compiled programs' history in real databases.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod fallback;
mod fuzzing;
mod history;
mod limits;
mod lists;
mod site;
mod stream;
