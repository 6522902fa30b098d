//! The real server, following the compiled programs' history into real databases.

#[macro_use]
#[path = "../support/mod.rs"]
mod support;

mod faults;
mod record;
mod refusals;
mod saved;
mod unbroken;
mod writers;
